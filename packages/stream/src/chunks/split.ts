import {
  KeyIndex,
  MeshCutter,
  NONE,
  blockLength,
  countBelow,
  countCells,
  countVertices,
  eachGroup,
  gatherRows,
  groupIndices,
  indicesWhere,
  membersOf,
  setFlags,
  shiftIndices,
  unusedVertices,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { keyOfEachVertex, pieceOf, type Chunk, type Piece } from './chunk.js';
import { biasOf, elementCentres, flattenPoints, turnPoints } from './elements.js';
import { mixesDimensions, partitionWithHosts } from './hosts.js';
import { partitionPoints } from './partition.js';
import { clearSums, isScratch } from './scratch.js';

/** Which part each element of a mesh goes to. */
export interface Division {
  /** The vertices that no cell uses: the last elements. */
  readonly unused: Uint32Array;
  readonly partOf: Uint32Array;
  readonly partCount: number;
}

export interface Part extends Piece {
  readonly part: number;
  readonly elements: number;
}

/** @param elements Ascending. */
function cutElements(mesh: Mesh, cutter: MeshCutter, unused: Uint32Array, elements: Uint32Array) {
  let first = 0;
  const takeNext = (count: number): Uint32Array => {
    const taken = elements.subarray(
      countBelow(elements, first),
      countBelow(elements, first + count),
    );
    const local = shiftIndices(taken, -first);
    first += count;
    return local;
  };
  const chosen = mesh.cells.map((block) => takeNext(blockLength(block)));
  return cutter.cut(chosen, gatherRows(unused, 1, takeNext(unused.length)));
}

/** Keys each vertex that several parts hold, and leaves its sums to the first of them. */
function shareVertices(parts: readonly Submesh[], keyOf: Float64Array, firstFreeKey: number): void {
  const isHeld = new Uint8Array(keyOf.length);
  for (const { mesh, sources } of parts) {
    const sums = mesh.vertexAttributes.filter(isScratch);
    for (const vertex of indicesWhere(gatherRows(isHeld, 1, sources))) {
      if (keyOf[sources[vertex]] === NONE) keyOf[sources[vertex]] = firstFreeKey + sources[vertex];
      clearSums(sums, vertex);
    }
    setFlags(isHeld, sources);
  }
}

/**
 * The parts that get any element, in order.
 * @param firstFreeKey Starts a run of unused keys, one for each vertex of the piece.
 */
export function splitPiece(piece: Piece, division: Division, firstFreeKey: number): Part[] {
  const cutter = new MeshCutter(piece.mesh);
  const parts = Array.from(eachGroup(division.partOf, division.partCount), ([part, elements]) => ({
    part,
    elements: elements.length,
    ...cutElements(piece.mesh, cutter, division.unused, elements),
  }));
  const keyOf = keyOfEachVertex(piece);
  shareVertices(parts, keyOf, firstFreeKey);
  return parts.map(({ part, elements, mesh, sources }) => ({
    part,
    elements,
    ...pieceOf(mesh, gatherRows(keyOf, 1, sources)),
  }));
}

function addNewKeys(keys: Float64Array, older: KeyIndex, closing: KeyIndex): void {
  for (let i = 0; i < keys.length; i++) if (!older.has(keys[i])) closing.add(keys[i]);
}

function noteHolder(keys: Float64Array, closing: KeyIndex, holders: Uint32Array, holder: number) {
  for (let i = 0; i < keys.length; i++) {
    const index = closing.find(keys[i]);
    if (index !== NONE) holders[index] = holder;
  }
}

/** Closes each key in the last piece that holds it, if the whole closed it or did not have it. */
function closeKeys(whole: Chunk, pieces: readonly Piece[]): Chunk[] {
  const closing = KeyIndex.of(whole.closes);
  const older = KeyIndex.of(whole.keys);
  for (const { keys } of pieces) addNewKeys(keys, older, closing);
  const lastHolder = new Uint32Array(closing.size).fill(pieces.length - 1);
  pieces.forEach(({ keys }, holder) => noteHolder(keys, closing, lastHolder, holder));
  const groups = groupIndices(lastHolder, pieces.length);
  return pieces.map(({ mesh, shared, keys }, holder) => ({
    mesh: holder === 0 ? mesh : { ...mesh, metadata: undefined },
    shared,
    keys,
    closes: gatherRows(closing.keys(), 1, membersOf(groups, holder)),
  }));
}

export interface SplitOptions {
  readonly chunkSize: number;
  /** Starts a run of unused keys, one for each vertex of the chunk. */
  readonly firstFreeKey: number;
  /** As in `turnPoints`. */
  readonly turn?: number;
  /** 2 to cut by x and y alone. Default: 3. */
  readonly dimensions?: number;
}

/** Cuts a chunk into compact ones of at most `chunkSize` elements, which can take its place. */
export function splitChunk(
  chunk: Chunk,
  { chunkSize, firstFreeKey, turn = 0, dimensions = 3 }: SplitOptions,
): Chunk[] {
  const { mesh } = chunk;
  if (countCells(mesh) + countVertices(mesh) <= chunkSize) return [chunk];
  const unused = unusedVertices(mesh);
  const partCount = Math.ceil((countCells(mesh) + unused.length) / chunkSize);
  if (partCount === 1) return [chunk];
  const centres = turnPoints(flattenPoints(elementCentres(mesh, unused), dimensions), turn);
  const options = { parts: partCount, capacity: chunkSize, bias: biasOf(turn) };
  const division = mixesDimensions(mesh.cells.map(({ type }) => type))
    ? partitionWithHosts(mesh, centres, options)
    : { partOf: partitionPoints(centres, options).partOf, partCount };
  return closeKeys(chunk, splitPiece(chunk, { unused, ...division }, firstFreeKey));
}
