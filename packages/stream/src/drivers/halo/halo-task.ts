// What a kernel of the halo driver sees and returns, and the task that stands round it.
import {
  GHOST,
  KeyIndex,
  blockLength,
  cellScratchFlags,
  countVertices,
  gatherRows,
  indicesWhere,
  keepVertices,
  range,
  selectCells,
  usedVertexFlags,
  withoutCellScratch,
  type Mesh,
} from '@meshpipe/core/internal';
import { keyOfEachVertex, pieceOf, type Chunk, type Piece } from '../../chunks/chunk.js';
import { joinPieces } from '../../chunks/join.js';
import { splitByBlock } from '../../chunks/stars.js';
import { unpack, unpackAll, type Packed } from '../../parcel.js';
import { defineTask, type Task } from '../../tasks/task.js';
import type { Ghosts } from './rims.js';

/**
 * A kernel gets a chunk's mesh with the cells that other chunks have at its vertices. Those carry
 * the scratch flag `GHOST`. It must treat them as their own chunks do.
 */
export interface HaloResult<Summary> {
  /** Absent if nothing changed. */
  readonly edited?: {
    readonly mesh: Mesh;
    /**
     * The vertex of the input that each vertex is, or is a copy of. Every chunk that holds a
     * vertex must make the same copies of it, in the same order. Absent if nothing is copied.
     */
    readonly sources?: Uint32Array;
  };
  readonly summary: Summary;
}

/** A piece whose keys are still those of the sources. */
export interface SplitPiece extends Piece {
  /** For each shared vertex, which copy of its source it is, and how many there are. */
  readonly ranks: Uint32Array;
  readonly copies: Uint32Array;
}

export interface HaloInput<Options> {
  readonly chunk: Packed<Chunk>;
  readonly ghosts: Packed<Ghosts>;
  readonly options: Options;
}

export type HaloTask<Options, Summary> = Task<
  HaloInput<Options>,
  { readonly piece?: SplitPiece; readonly summary: Summary }
>;

/** The joined mesh, its edges and the result. */
const HALO_EXPANSION = 12;

function ownedVertices({ mesh, shared, keys }: Piece, ghosts: readonly Ghosts[]): Uint8Array {
  const earlier = new KeyIndex();
  for (const piece of ghosts) if (piece.isEarlier) earlier.addAll(piece.keys);
  const owned = new Uint8Array(countVertices(mesh)).fill(1);
  for (let i = 0; i < keys.length; i++) if (earlier.has(keys[i])) owned[shared[i]] = 0;
  return owned;
}

/** The cells that are no ghosts, with their vertices and the chunk's unused ones. */
function withoutGhosts(mesh: Mesh, sources: Uint32Array, heldCount: number) {
  const flags = splitByBlock(mesh, cellScratchFlags(mesh, GHOST));
  const cells = withoutCellScratch(mesh, GHOST)
    .cells.map((block, i) => selectCells(block, indicesWhere(flags[i], 0)))
    .filter((block) => blockLength(block) > 0);
  const isKept = usedVertexFlags({ ...mesh, cells });
  for (const vertex of indicesWhere(usedVertexFlags(mesh), 0)) {
    if (sources[vertex] < heldCount) isKept[vertex] = 1;
  }
  return keepVertices({ ...mesh, cells }, isKept);
}

function countCopies(sources: Uint32Array, heldCount: number) {
  const ranks = new Uint32Array(sources.length);
  const copies = new Uint32Array(heldCount);
  for (let vertex = 0; vertex < sources.length; vertex++) {
    if (sources[vertex] < heldCount) ranks[vertex] = copies[sources[vertex]]++;
  }
  return { ranks, copies };
}

function editedPiece(chunk: Piece, mesh: Mesh, sources: Uint32Array): SplitPiece {
  const heldCount = countVertices(chunk.mesh);
  const own = withoutGhosts(mesh, sources, heldCount);
  const held = gatherRows(sources, 1, own.sources);
  const piece = pieceOf(own.mesh, gatherRows(keyOfEachVertex(chunk), 1, held));
  const { ranks, copies } = countCopies(sources, heldCount);
  return {
    ...piece,
    ranks: gatherRows(ranks, 1, gatherRows(own.sources, 1, piece.shared)),
    copies: gatherRows(copies, 1, gatherRows(held, 1, piece.shared)),
  };
}

/**
 * Makes a task for `mapWithHalos`; see `defineTask`.
 * @param kernel Its `owned` has a flag for each of the chunk's vertices, which come first and have
 * all their cells. It is 1 in one chunk only, for counting.
 */
export function defineHaloTask<Options, Summary>(
  module: string,
  name: string,
  kernel: (mesh: Mesh, owned: Uint8Array, options: Options) => HaloResult<Summary>,
): HaloTask<Options, Summary> {
  function run(input: HaloInput<Options>) {
    const chunk = unpack(input.chunk);
    const ghosts = unpackAll(input.ghosts);
    const { mesh } = ghosts.length > 0 ? joinPieces([chunk, ...ghosts], () => false) : chunk;
    const { edited, summary } = kernel(mesh, ownedVertices(chunk, ghosts), input.options);
    if (!edited) return { summary };
    const { sources = range(0, countVertices(mesh)) } = edited;
    return { piece: editedPiece(chunk, edited.mesh, sources), summary };
  }
  return defineTask(module, name, run, (_, bytes) => HALO_EXPANSION * bytes);
}
