// Whether a point elsewhere could remove a tetrahedron. A wrong "it could" only costs time, since
// the tetrahedron is tried again with more points; a wrong "it cannot" would spoil the mesh.
import { orient2d, orient3d } from '@meshpipe/geometry';
import type { Surroundings } from '@meshpipe/stream/internal';
import type { Circumsphere } from './sphere.js';

const BOX = 6;
/** Some 20 times the rounding error of a sphere over its radius and its flatness. */
const ROUNDING = 2 ** -42;
/** The sphere of a flatter tetrahedron is mostly rounding error. */
const GREATEST_FLATNESS = 2 ** 38;

/**
 * Whether a sphere is certain to touch no box elsewhere.
 * @param a The corner that it was measured from.
 */
export function isSphereClear(
  xyz: Float64Array,
  a: number,
  sphere: Circumsphere,
  { room, elsewhere }: Surroundings,
): boolean {
  const { x, y, z, radius, flatness } = sphere;
  if (!(flatness < GREATEST_FLATNESS)) return elsewhere.length === 0;
  const reach = radius * (1 + ROUNDING * flatness);
  const ax = xyz[3 * a];
  const ay = xyz[3 * a + 1];
  const az = xyz[3 * a + 2];
  // prettier-ignore
  const fitsRoom =
    room[0] - ax < x - reach && x + reach < room[3] - ax &&
    room[1] - ay < y - reach && y + reach < room[4] - ay &&
    room[2] - az < z - reach && z + reach < room[5] - az;
  if (fitsRoom) return true;
  for (let box = 0; box < elsewhere.length; box += BOX) {
    const gapX = Math.max(0, elsewhere[box] - ax - x, x - (elsewhere[box + 3] - ax));
    const gapY = Math.max(0, elsewhere[box + 1] - ay - y, y - (elsewhere[box + 4] - ay));
    const gapZ = Math.max(0, elsewhere[box + 2] - az - z, z - (elsewhere[box + 5] - az));
    if (gapX * gapX + gapY * gapY + gapZ * gapZ <= reach * reach) return false;
  }
  return true;
}

/** Whether no box elsewhere reaches beyond a hull face, counter-clockwise from inside. Exact. */
// prettier-ignore
export function isOutsideClear(
  xyz: Float64Array, a: number, b: number, c: number, { elsewhere }: Surroundings,
): boolean {
  const ax = xyz[3 * a], ay = xyz[3 * a + 1], az = xyz[3 * a + 2];
  const bx = xyz[3 * b], by = xyz[3 * b + 1], bz = xyz[3 * b + 2];
  const cx = xyz[3 * c], cy = xyz[3 * c + 1], cz = xyz[3 * c + 2];
  // The signs of the inward normal tell which corner of a box is the outermost.
  const atX = orient2d(ay, az, by, bz, cy, cz) > 0 ? 0 : 3;
  const atY = orient2d(az, ax, bz, bx, cz, cx) > 0 ? 1 : 4;
  const atZ = orient2d(ax, ay, bx, by, cx, cy) > 0 ? 2 : 5;
  for (let box = 0; box < elsewhere.length; box += BOX) {
    const x = elsewhere[box + atX], y = elsewhere[box + atY], z = elsewhere[box + atZ];
    if (orient3d(ax, ay, az, bx, by, bz, cx, cy, cz, x, y, z) > 0) return false;
  }
  return true;
}
