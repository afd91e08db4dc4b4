import {
  Growable,
  KeyIndex,
  NONE,
  concatMeshes,
  countVertices,
  gatherRows,
  renameVertices,
  selectVertices,
} from '@meshpipe/core/internal';
import { pieceOf, type Piece } from './chunk.js';
import { addSums } from './scratch.js';

/**
 * One piece from several, in which equal keys are one vertex.
 * @param isStillShared Whether a piece that is not among these holds a key too.
 */
export function joinPieces(
  pieces: readonly Piece[],
  isStillShared: (key: number) => boolean,
): Piece {
  const all = concatMeshes(pieces.map(({ mesh }) => mesh));
  const vertexCount = countVertices(all);
  const keyOf = new Float64Array(vertexCount).fill(NONE);
  const firstCopy = new Int32Array(vertexCount).fill(NONE);
  const seen = new KeyIndex();
  const vertexOfKey = new Growable(new Uint32Array(64));
  let base = 0;
  for (const { mesh, shared, keys } of pieces) {
    for (let i = 0; i < keys.length; i++) {
      const vertex = base + shared[i];
      const index = seen.add(keys[i]);
      if (index < vertexOfKey.length) firstCopy[vertex] = vertexOfKey.values[index];
      else vertexOfKey.push(vertex);
      if (isStillShared(keys[i])) keyOf[vertex] = keys[i];
    }
    base += countVertices(mesh);
  }
  addSums(all, firstCopy);

  const renamed = new Uint32Array(vertexCount);
  const sources = new Uint32Array(vertexCount);
  let keptCount = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (firstCopy[vertex] === NONE) sources[keptCount] = vertex;
    renamed[vertex] = firstCopy[vertex] === NONE ? keptCount++ : renamed[firstCopy[vertex]];
  }
  const kept = sources.subarray(0, keptCount);
  const cells = all.cells.map((block) => renameVertices(block, renamed));
  return pieceOf({ ...all, ...selectVertices(all, kept), cells }, gatherRows(keyOf, 1, kept));
}
