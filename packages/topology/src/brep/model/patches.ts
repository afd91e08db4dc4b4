// A patch is a set of faces that edges with two uses connect. It is wound as one, if it can be.
import { createParityLinks, splitParities, uniteWithParity } from '@meshpipe/core/internal';
import type { Curves } from './curves.js';
import { faceOfSide, type Face } from './faces.js';

export interface Patches {
  /** For each face: the first of its patch, 1 if it is wound against that, 1 if none can agree. */
  readonly roots: Uint32Array;
  readonly parities: Uint8Array;
  readonly isTwisted: Uint8Array;
}

export function patchesOf(faces: readonly Face[], { edges, sideOfUse }: Curves): Patches {
  const links = createParityLinks(faces.length);
  const hasTwist = Uint8Array.from(faces, ({ isTwisted }) => Number(isTwisted));
  for (const { firstUse, uses } of edges) {
    if (uses !== 2) continue;
    const [a, b] = [sideOfUse[firstUse], sideOfUse[firstUse + 1] ^ 1];
    const [first, second] = [faceOfSide(a), faceOfSide(b)];
    // A twisted face has no winding that another could follow.
    const hasWinding = !faces[first].isTwisted && !faces[second].isTwisted;
    const agrees = uniteWithParity(links, first, second, hasWinding ? (a ^ b) & 1 : 0);
    if (!agrees) hasTwist[first] = 1;
  }
  const { roots, parities } = splitParities(links);
  roots.forEach((root, face) => (hasTwist[root] |= hasTwist[face]));
  return { roots, parities, isTwisted: hasTwist.map((_, face) => hasTwist[roots[face]]) };
}

/**
 * 1 for each face to turn over. A patch looks from an odd depth into an even one, that is out of
 * the solid. If it parts equal depths, it is wound like its first face.
 * @param depthAt The depth of the space at a side of a face.
 */
export function turnedFaces(patches: Patches, depthAt: (side: number) => number): Uint8Array {
  return patches.parities.map((parity, face) => {
    if (patches.isTwisted[face]) return 0;
    const [front, back] = [depthAt(2 * face) % 2, depthAt(2 * face + 1) % 2];
    return front === back ? parity : front;
  });
}
