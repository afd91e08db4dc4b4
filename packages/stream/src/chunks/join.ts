import {
  KeyIndex,
  NONE,
  concatArrays,
  concatMeshes,
  countVertices,
  gatherRows,
  joinBlocks,
  renameVertices,
  selectVertices,
  shiftIndices,
  type CellBlock,
} from '@meshpipe/core/internal';
import { pieceOf, type Piece } from './chunk.js';
import { addSums } from './scratch.js';

/** For each vertex of the pieces end to end: its key, and an earlier vertex with that key, or NONE. */
function findCopies(pieces: readonly Piece[], vertexCount: number) {
  const keyOf = new Float64Array(vertexCount).fill(NONE);
  const firstCopy = new Int32Array(vertexCount).fill(NONE);
  const keys = concatArrays([new Float64Array(0), ...pieces.map((piece) => piece.keys)]);
  const holders = new Uint32Array(keys.length);
  let [base, at] = [0, 0];
  for (const { mesh, shared } of pieces) {
    holders.set(shiftIndices(shared, base), at);
    base += countVertices(mesh);
    at += shared.length;
  }
  linkCopies(keys, holders, keyOf, firstCopy);
  return { keyOf, firstCopy };
}

function linkCopies(
  keys: Float64Array,
  holders: Uint32Array,
  keyOf: Float64Array,
  firstCopy: Int32Array,
): void {
  const seen = new KeyIndex(keys.length);
  const firstHolder = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const known = seen.size;
    const index = seen.add(keys[i]);
    if (index < known) firstCopy[holders[i]] = firstHolder[index];
    else firstHolder[index] = holders[i];
    keyOf[holders[i]] = keys[i];
  }
}

/** Counts the first copies off, and gives each later copy the number of its first. */
function renumber(firstCopy: Int32Array): Uint32Array {
  const renamed = new Uint32Array(firstCopy.length);
  for (let vertex = 0, count = 0; vertex < firstCopy.length; vertex++) {
    renamed[vertex] = firstCopy[vertex] === NONE ? count++ : renamed[firstCopy[vertex]];
  }
  return renamed;
}

function forgetKeys(keyOf: Float64Array, isStillShared: (key: number) => boolean): void {
  for (let vertex = 0; vertex < keyOf.length; vertex++) {
    if (keyOf[vertex] !== NONE && !isStillShared(keyOf[vertex])) keyOf[vertex] = NONE;
  }
}

function firstCopies(firstCopy: Int32Array): Uint32Array {
  const kept = new Uint32Array(firstCopy.length);
  let count = 0;
  for (let vertex = 0; vertex < firstCopy.length; vertex++) {
    if (firstCopy[vertex] === NONE) kept[count++] = vertex;
  }
  return kept.subarray(0, count);
}

/** @param renamed For each vertex of the pieces end to end. */
function joinCells(pieces: readonly Piece[], renamed: Uint32Array): CellBlock[] {
  let end = 0;
  const blocks = pieces.flatMap(({ mesh }) => {
    const names = renamed.subarray(end, (end += countVertices(mesh)));
    // That holds for the first piece, which is often most of the whole.
    const keepsNames = names.every((name, vertex) => name === vertex);
    return keepsNames ? mesh.cells : mesh.cells.map((block) => renameVertices(block, names));
  });
  return joinBlocks(blocks);
}

/**
 * One piece from several, in which equal keys are one vertex.
 * @param isStillShared Whether a piece that is not among these holds a key too.
 */
export function joinPieces(
  pieces: readonly Piece[],
  isStillShared: (key: number) => boolean,
): Piece {
  const all = concatMeshes(pieces.map(({ mesh }) => ({ ...mesh, cells: [] })));
  const { keyOf, firstCopy } = findCopies(pieces, countVertices(all));
  forgetKeys(keyOf, isStillShared);
  addSums(all, firstCopy);
  const kept = firstCopies(firstCopy);
  const cells = joinCells(pieces, renumber(firstCopy));
  return pieceOf({ ...all, ...selectVertices(all, kept), cells }, gatherRows(keyOf, 1, kept));
}
