// Whether a point elsewhere could remove a triangle. A wrong "it could" only costs time, since the
// triangle is tried again with more points; a wrong "it cannot" would spoil the mesh.
import { orient2d } from '@meshpipe/geometry';
import type { Surroundings } from '@meshpipe/stream/internal';

const BOX = 6;
/** Some 30 times the rounding error of a circle over its radius and its triangle's flatness. */
const ROUNDING = 2 ** -42;
/** The circle of a flatter triangle is mostly rounding error. */
const GREATEST_FLATNESS = 2 ** 40;

/** Whether the circle through a, b, c is certain to touch no box elsewhere. */
// prettier-ignore
export function isCircleClear(
  xy: Float64Array, a: number, b: number, c: number, { room, elsewhere }: Surroundings,
): boolean {
  // All is measured from a, so that far-off coordinates lose no digits.
  const ax = xy[2 * a];
  const ay = xy[2 * a + 1];
  const bx = xy[2 * b] - ax;
  const by = xy[2 * b + 1] - ay;
  const cx = xy[2 * c] - ax;
  const cy = xy[2 * c + 1] - ay;
  const bLift = bx * bx + by * by;
  const cLift = cx * cx + cy * cy;
  const scale = 0.5 / (bx * cy - by * cx);
  const flatness = Math.abs(scale) * (bLift + cLift);
  if (flatness > GREATEST_FLATNESS) return elsewhere.length === 0;
  const x = scale * (cy * bLift - by * cLift);
  const y = scale * (bx * cLift - cx * bLift);
  const reach = Math.sqrt(x * x + y * y) * (1 + ROUNDING * flatness);

  const fitsAcross = room[0] - ax < x - reach && x + reach < room[3] - ax;
  if (fitsAcross && room[1] - ay < y - reach && y + reach < room[4] - ay) return true;
  for (let box = 0; box < elsewhere.length; box += BOX) {
    const gapX = Math.max(0, elsewhere[box] - ax - x, x - (elsewhere[box + 3] - ax));
    const gapY = Math.max(0, elsewhere[box + 1] - ay - y, y - (elsewhere[box + 4] - ay));
    if (gapX * gapX + gapY * gapY <= reach * reach) return false;
  }
  return true;
}

/** Whether no box elsewhere reaches to the right of the hull edge from a to b. Exact. */
// prettier-ignore
export function isOutsideClear(
  xy: Float64Array, a: number, b: number, { elsewhere }: Surroundings,
): boolean {
  const ax = xy[2 * a];
  const ay = xy[2 * a + 1];
  const bx = xy[2 * b];
  const by = xy[2 * b + 1];
  for (let box = 0; box < elsewhere.length; box += BOX) {
    const outermostX = elsewhere[by > ay ? box + 3 : box];
    const outermostY = elsewhere[bx > ax ? box + 1 : box + 4];
    if (orient2d(ax, ay, bx, by, outermostX, outermostY) < 0) return false;
  }
  return true;
}
