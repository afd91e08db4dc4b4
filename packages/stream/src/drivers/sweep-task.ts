// What a kernel of the sweep driver sees and returns, and the task that stands round it.
import {
  GHOST,
  Growable,
  NONE,
  cellScratchFlags,
  concatArrays,
  countCells,
  countVertices,
  gatherRows,
  indicesWhere,
  unusedVertices,
  withCellScratch,
  withoutCellScratch,
  withoutNumbers,
  type Mesh,
} from '@meshpipe/core/internal';
import type { NamedPiece, Names } from '../chunks/assembly.js';
import { followEdit, pieceOf, sharedFlags, type Edited, type Piece } from '../chunks/chunk.js';
import { withoutScratch } from '../chunks/scratch.js';
import { inSourceOrder } from '../chunks/source-order.js';
import { defineTask, type Task } from '../tasks/task.js';

export interface SweepPiece {
  /** In the whole mesh's order, unless any will do. It has stream-wide `vertexNumbers`. */
  readonly mesh: Mesh;
  /** 1 for each vertex that another piece holds too. */
  readonly open: Uint8Array;
  /** 1 for each cell, block after block, that is only context: it was settled before. */
  readonly ghosts: Uint8Array;
  /** If the sweep has `boxes`: those of the other pieces that may meet one of this piece's. */
  readonly nearby?: Float64Array;
}

/** A row of `width` numbers for each vertex. The row of one that needs no name starts with NaN. */
export interface VertexNames {
  /** `parents` are vertices of the piece in any order, padded with NONE; `numbers` are anything. */
  readonly by: 'parents' | 'numbers';
  readonly width: number;
  readonly rows: Float64Array;
}

/** A vertex that is in several settled meshes must have the same bits in each. */
export interface Settled extends Edited {
  /** Needed for the new vertices that another piece may make too. */
  readonly names?: VertexNames;
  /** Set it if the scratch attributes of its cells are the caller's, who wants them back. */
  readonly keepsScratch?: boolean;
}

/** Its cells may be new, its vertices may not. Scratch attributes can hold a kernel's state. */
export interface Carried extends Edited {
  readonly ghosts?: Uint8Array;
}

/** With no open vertex, a kernel must carry only ghosts. */
export interface SweepResult<Summary> {
  readonly settled?: Settled;
  readonly carried?: Carried;
  readonly summary?: Summary;
}

export interface SweepInput<Options> {
  readonly piece: Piece;
  readonly nearby?: Float64Array;
  readonly isFirstRound: boolean;
  readonly keepsOrder: boolean;
  readonly takesAnyOrder?: boolean;
  readonly options: Options;
}

export interface SweepOutput<Summary> {
  readonly settled?: NamedPiece;
  readonly carried?: Piece;
  /** The elements of the input, and of `carried`, that are no ghosts. */
  readonly liveBefore: number;
  readonly liveAfter: number;
  readonly summary?: Summary;
}

export type SweepTask<Options, Summary> = Task<SweepInput<Options>, SweepOutput<Summary>>;

/** The order, the stars and both results, before the kernel's own arrays. */
const SWEEP_EXPANSION = 10;

function takeGhosts(mesh: Mesh): { mesh: Mesh; ghosts: Uint8Array } {
  return { mesh: withoutCellScratch(mesh, GHOST), ghosts: cellScratchFlags(mesh, GHOST) };
}

function countLive({ mesh, ghosts = new Uint8Array(0) }: Carried): number {
  return countCells(mesh) - indicesWhere(ghosts).length + unusedVertices(mesh).length;
}

/** For each vertex of an edit, the one of `inputCount` vertices that it is, or NONE. */
export function sourcesOf({ mesh, sources }: Edited, inputCount: number): Int32Array {
  if (sources) return new Int32Array(sources);
  const same = new Int32Array(countVertices(mesh)).fill(NONE);
  for (let vertex = 0; vertex < Math.min(same.length, inputCount); vertex++) same[vertex] = vertex;
  return same;
}

/** A vertex with a parent that has no key is left out: no other piece can name it. */
function streamWideNames({ by, width, rows }: VertexNames, keyOf: Float64Array): Names {
  const vertices = new Growable(new Uint32Array(64));
  const tuples = new Growable(new Float64Array(64));
  const tuple = new Float64Array(width);
  for (let start = 0; start < rows.length; start += width) {
    let isNamed = !Number.isNaN(rows[start]);
    for (let k = 0; k < width && isNamed; k++) {
      const isParent = by === 'parents' && rows[start + k] !== NONE;
      tuple[k] = isParent ? keyOf[rows[start + k]] : rows[start + k];
      isNamed = !isParent || tuple[k] !== NONE;
    }
    if (!isNamed) continue;
    vertices.push(start / width);
    tuples.append(by === 'parents' ? tuple.sort() : tuple);
  }
  return { vertices: vertices.view(), width, tuples: tuples.view() };
}

/** @param keyOf For each vertex of the input that another settled piece may hold. */
function settledPiece(settled: Settled, keyOf: Float64Array, keepsOrder: boolean): NamedPiece {
  const sources = sourcesOf(settled, keyOf.length);
  const keys = new Float64Array(sources.length).fill(NONE);
  for (let i = 0; i < keys.length; i++) if (sources[i] !== NONE) keys[i] = keyOf[sources[i]];
  const ordered = keepsOrder ? settled.mesh : withoutNumbers(settled.mesh);
  const mesh = settled.keepsScratch ? ordered : withoutScratch(ordered);
  return { ...pieceOf(mesh, keys), names: settled.names && streamWideNames(settled.names, keyOf) };
}

function carriedPiece(before: Piece, carried: Carried, numbers: Float64Array): Piece {
  const sources = sourcesOf(carried, numbers.length);
  if (sources.includes(NONE)) throw new Error('a sweep kernel carried a new vertex');
  const mesh = {
    ...(carried.ghosts ? withCellScratch(carried.mesh, GHOST, carried.ghosts) : carried.mesh),
    vertexNumbers: gatherRows(numbers, 1, new Uint32Array(sources)),
  };
  return followEdit(before, { mesh, sources });
}

/** The number of each vertex that is open or carried, and NONE for the rest. */
function exposedNumbers(numbers: Float64Array, piece: Piece, carried?: Carried): Float64Array {
  const keyOf = new Float64Array(numbers.length).fill(NONE);
  const kept = new Uint32Array(carried ? sourcesOf(carried, numbers.length) : []);
  for (const vertex of concatArrays([piece.shared, kept])) keyOf[vertex] = numbers[vertex];
  return keyOf;
}

/**
 * Makes a task for `runSweep`; see `defineTask`. A kernel that needs a fixed number of rings is
 * better served by `defineRingSweep`.
 */
export function defineSweep<Options, Summary = never>(
  module: string,
  name: string,
  kernel: (piece: SweepPiece, options: Options) => SweepResult<Summary>,
  memory: SweepTask<Options, Summary>['memory'] = (_, bytes) => SWEEP_EXPANSION * bytes,
): SweepTask<Options, Summary> {
  function run(input: SweepInput<Options>): SweepOutput<Summary> {
    const piece = input.takesAnyOrder
      ? input.piece
      : followEdit(input.piece, inSourceOrder(input.piece.mesh));
    const numbers = piece.mesh.vertexNumbers ?? new Float64Array(0);
    const seen = { ...takeGhosts(piece.mesh), open: sharedFlags(piece), nearby: input.nearby };
    const liveBefore = countLive(seen);
    const { settled, carried, summary } = kernel(seen, input.options);
    // Later on, any vertex may be in a piece that was settled before.
    const keyOf = input.isFirstRound ? exposedNumbers(numbers, piece, carried) : numbers;
    return {
      settled: settled && settledPiece(settled, keyOf, input.keepsOrder),
      carried: carried && carriedPiece(piece, carried, numbers),
      liveBefore,
      liveAfter: carried ? countLive(carried) : 0,
      summary,
    };
  }
  return defineTask(module, name, run, memory);
}
