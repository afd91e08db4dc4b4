// Exact signs, as Shewchuk defines them. The library turns two of them round and can return -0;
// subtracting from 0 or adding 0 mends both. Only the sign of a result is exact.
import * as robust from 'robust-predicates';

/** Positive when a, b, c run counter-clockwise (y up), and 0 when they are on one line. */
// prettier-ignore
export function orient2d(
  ax: number, ay: number,
  bx: number, by: number,
  cx: number, cy: number,
): number {
  return 0 - robust.orient2d(ax, ay, bx, by, cx, cy);
}

/** Positive when d is below the plane in which a, b, c run counter-clockwise seen from above. */
// prettier-ignore
export function orient3d(
  ax: number, ay: number, az: number,
  bx: number, by: number, bz: number,
  cx: number, cy: number, cz: number,
  dx: number, dy: number, dz: number,
): number {
  return robust.orient3d(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz) + 0;
}

/** Positive when d is inside the circle through a, b, c, if they run counter-clockwise. */
// prettier-ignore
export function incircle(
  ax: number, ay: number,
  bx: number, by: number,
  cx: number, cy: number,
  dx: number, dy: number,
): number {
  return robust.incircle(ax, ay, bx, by, cx, cy, dx, dy) + 0;
}

/** Positive when e is inside the sphere through a, b, c, d, if their `orient3d` is positive. */
// prettier-ignore
export function insphere(
  ax: number, ay: number, az: number,
  bx: number, by: number, bz: number,
  cx: number, cy: number, cz: number,
  dx: number, dy: number, dz: number,
  ex: number, ey: number, ez: number,
): number {
  return 0 - robust.insphere(ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz, ex, ey, ez);
}
