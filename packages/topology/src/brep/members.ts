import { NONE } from '@meshpipe/core/internal';
import { followFragment } from './model/faces.js';
import type { Members } from './survey/piece.js';

/**
 * For each of `count` triangles from number `first` on: twice its face, plus 1 if it is wound
 * against that; or NONE if it was dropped.
 */
export function facesOfTriangles(
  members: Iterable<Members>,
  faceOf: Uint32Array,
  first: number,
  count: number,
): Int32Array {
  const faces = new Int32Array(count).fill(NONE);
  for (const { numbers, fragments } of members) {
    for (let i = 0; i < numbers.length; i++) {
      faces[numbers[i] - first] = followFragment(faceOf, fragments[i]);
    }
  }
  return faces;
}
