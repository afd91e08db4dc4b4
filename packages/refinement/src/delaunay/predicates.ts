// The exact tests of planar Delaunay meshes. `xy` has x and y of each point. The forms that take
// indices suit hot loops: V8 boxes every fraction that it passes to a function it does not inline.
import { checkExactRange, incircle, orient2d } from '@meshpipe/geometry/internal';

/** Above Shewchuk's bounds on the rounding error of either determinant, relative to its terms. */
const ROUNDING = 2 ** -49;

/** Refuses coordinates on which the predicates would not be exact. */
export function checkCoordinates(xy: Float64Array): void {
  checkExactRange(xy, 2);
}

function exactOrientation(xy: Float64Array, a: number, b: number, c: number): number {
  const area = orient2d(
    xy[2 * a],
    xy[2 * a + 1],
    xy[2 * b],
    xy[2 * b + 1],
    xy[2 * c],
    xy[2 * c + 1],
  );
  return area > 0 ? 1 : area < 0 ? -1 : 0;
}

/** 1 when a, b, c run counter-clockwise, -1 when clockwise, and 0 when they are on one line. */
export function orientation(xy: Float64Array, a: number, b: number, c: number): number {
  const cx = xy[2 * c];
  const cy = xy[2 * c + 1];
  const left = (xy[2 * a] - cx) * (xy[2 * b + 1] - cy);
  const right = (xy[2 * a + 1] - cy) * (xy[2 * b] - cx);
  const error = ROUNDING * Math.abs(left + right);
  if (left - right > error) return 1;
  return right - left > error ? -1 : exactOrientation(xy, a, b, c);
}

/** Whether a comes before b in the order of x, and then y. */
export function precedes(xy: Float64Array, a: number, b: number): boolean {
  return xy[2 * a] < xy[2 * b] || (xy[2 * a] === xy[2 * b] && xy[2 * a + 1] < xy[2 * b + 1]);
}

export function coincide(xy: Float64Array, a: number, b: number): boolean {
  return xy[2 * a] === xy[2 * b] && xy[2 * a + 1] === xy[2 * b + 1];
}

/**
 * Of four points on one circle, the last in the order of `precedes` counts as just outside the
 * circle of the other three. That is a lift of each point on the paraboloid by an infinitesimal
 * that grows with its rank, so all ties are broken consistently. No point moves in the plane, and
 * no three of a circle are on one line, so no triangle is flat.
 */
function breakTie(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  let last = precedes(xy, a, b) ? b : a;
  if (precedes(xy, last, c)) last = c;
  if (precedes(xy, last, d)) return false;
  return orientation(xy, last === a ? d : a, last === b ? d : b, last === c ? d : c) > 0;
}

/** Whether the numbers at four places have at most two values. */
function haveTwoValues(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const one = xy[a];
  const other = xy[b] !== one ? xy[b] : xy[c];
  return (xy[c] === one || xy[c] === other) && (xy[d] === one || xy[d] === other);
}

function isExactlyInCircle(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  // Most ties are the cells of a grid, and long arithmetic is not needed to see those.
  const isRectangle =
    haveTwoValues(xy, 2 * a, 2 * b, 2 * c, 2 * d) &&
    haveTwoValues(xy, 2 * a + 1, 2 * b + 1, 2 * c + 1, 2 * d + 1);
  if (isRectangle) return breakTie(xy, a, b, c, d);
  // prettier-ignore
  const side = incircle(
    xy[2 * a], xy[2 * a + 1],
    xy[2 * b], xy[2 * b + 1],
    xy[2 * c], xy[2 * c + 1],
    xy[2 * d], xy[2 * d + 1],
  );
  return side === 0 ? breakTie(xy, a, b, c, d) : side > 0;
}

/**
 * Whether d is inside the circle through a, b, c, which run counter-clockwise. The four must be
 * distinct. A tie is broken by coordinates alone, so any set of points has one Delaunay
 * triangulation, whatever their order, and flipping by this test ends.
 */
export function isInCircle(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const dx = xy[2 * d];
  const dy = xy[2 * d + 1];
  const ax = xy[2 * a] - dx;
  const ay = xy[2 * a + 1] - dy;
  const bx = xy[2 * b] - dx;
  const by = xy[2 * b + 1] - dy;
  const cx = xy[2 * c] - dx;
  const cy = xy[2 * c + 1] - dy;
  const aLift = ax * ax + ay * ay;
  const bLift = bx * bx + by * by;
  const cLift = cx * cx + cy * cy;
  const side =
    aLift * (bx * cy - by * cx) + bLift * (cx * ay - cy * ax) + cLift * (ax * by - ay * bx);
  // |bx cy| + |by cx| is at most the mean of bLift and cLift, and so on.
  const error = ROUNDING * (aLift * bLift + cLift * (aLift + bLift));
  return Math.abs(side) > error ? side > 0 : isExactlyInCircle(xy, a, b, c, d);
}
