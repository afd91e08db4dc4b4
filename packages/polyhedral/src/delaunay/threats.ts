// The tetrahedra that a point elsewhere may remove. Such a point is outside the hull, and its cavity
// is connected, so they are all reached from the hull through others of their kind. The bulk of a
// piece is never measured.
import { Growable, NONE } from '@meshpipe/core/internal';
import type { Surroundings } from '@meshpipe/stream/internal';
import { isSphereClear } from './clearance.js';
import { Circumsphere } from './sphere.js';
import type { PointTetrahedra } from './tetrahedra-of-points.js';

export function hullFaces(twins: Int32Array): Uint32Array {
  const faces = new Growable(new Uint32Array(64));
  for (let face = twins.indexOf(NONE); face >= 0; face = twins.indexOf(NONE, face + 1)) {
    faces.push(face);
  }
  return faces.view();
}

/** @param hull From `hullFaces`. */
export function findThreatened(
  { xyz, corners, twins }: PointTetrahedra,
  hull: Uint32Array,
  around: Surroundings,
): Uint32Array {
  const sphere = new Circumsphere();
  const isTested = new Uint8Array(corners.length / 4);
  const threatened = new Growable(new Uint32Array(64));
  const entries = new Growable(new Uint32Array(64));
  entries.append(hull);
  while (entries.length > 0) {
    const tetrahedron = entries.values[--entries.length] >> 2;
    if (isTested[tetrahedron]) continue;
    isTested[tetrahedron] = 1;
    const at = 4 * tetrahedron;
    sphere.measure(xyz, corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
    if (isSphereClear(xyz, corners[at], sphere, around)) continue;
    threatened.push(tetrahedron);
    for (let face = at; face < at + 4; face++) {
      if (twins[face] !== NONE) entries.push(twins[face]);
    }
  }
  return threatened.view();
}
