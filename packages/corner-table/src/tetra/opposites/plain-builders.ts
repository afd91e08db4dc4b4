// The builders that compare whole faces. `bbin-sort.ts` has the fast one.
import { NONE, groupIndices, hash32, membersOf, range } from '@meshpipe/core/internal';
import { compareFaces, pair, pairRuns, sortedFaces, type Builder } from './pairing.js';

/** Tries every two corners: quadratic, and too plain to be wrong. */
export const allPairs: Builder = (vertices, _, opposites) => {
  const faces = sortedFaces(vertices);
  for (let second = 0; second < vertices.length; second++) {
    for (let first = 0; first < second; first++) {
      if (compareFaces(faces, first, second) !== 0) continue;
      if (!pair(opposites, first, second)) return second;
    }
  }
  return NONE;
};

/** Sorts all faces. */
export const tupleSort: Builder = (vertices, _, opposites) => {
  const faces = sortedFaces(vertices);
  const corners = range(0, vertices.length).sort((a, b) => compareFaces(faces, a, b));
  return pairRuns(faces, corners, opposites);
};

/** Bins the faces by their lowest vertex, and sorts each bin. */
export const binSort: Builder = (vertices, vertexCount, opposites) => {
  const faces = sortedFaces(vertices);
  const lowest = new Uint32Array(vertices.length);
  for (let corner = 0; corner < lowest.length; corner++) lowest[corner] = faces[3 * corner];
  const bins = groupIndices(lowest, vertexCount);
  const byFace = (a: number, b: number): number => compareFaces(faces, a, b);
  for (let vertex = 0; vertex < vertexCount; vertex++) membersOf(bins, vertex).sort(byFace);
  return pairRuns(faces, bins.members, opposites);
};

/** Looks each face up in one table with open addressing. */
export const hashSort: Builder = (vertices, _, opposites) => {
  const faces = sortedFaces(vertices);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.25 * vertices.length + 1))).fill(NONE);
  const mask = slots.length - 1;
  for (let corner = 0; corner < vertices.length; corner++) {
    const at = 3 * corner;
    let slot = hash32(hash32(hash32(faces[at]) ^ faces[at + 1]) ^ faces[at + 2]) & mask;
    while (slots[slot] !== NONE && compareFaces(faces, slots[slot], corner) !== 0) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] === NONE) slots[slot] = corner;
    else if (!pair(opposites, slots[slot], corner)) return corner;
  }
  return NONE;
};
