// Rays that go straight up. A ray starts a hair towards +x of its point, and a lesser hair towards
// +y, so it meets no edge and no vertex: of two faces side by side, it crosses exactly one.
import { type Positions } from '@meshpipe/core/internal';
import { orient2d, orient3d } from '@meshpipe/geometry/internal';

/** 1 if the ray passes left of the edge from a to b, -1 if right, 0 if the edge is upright. */
function sideOf(positions: Positions, a: number, b: number, x: number, y: number): number {
  const ax = positions[3 * a];
  const ay = positions[3 * a + 1];
  const bx = positions[3 * b];
  const by = positions[3 * b + 1];
  return Math.sign(orient2d(ax, ay, bx, by, x, y) || ay - by || bx - ax);
}

/**
 * 1 if the ray from x, y, z leaves the triangle a, b, c by its front, -1 if by its back, and 0 if
 * it misses or starts on it. Over a closed surface, the sum is its winding number about the point.
 */
// prettier-ignore
export function crossingOfRay(
  p: Positions, a: number, b: number, c: number,
  x: number, y: number, z: number,
): number {
  const side = sideOf(p, a, b, x, y);
  if (side === 0 || sideOf(p, b, c, x, y) !== side || sideOf(p, c, a, x, y) !== side) return 0;
  const below = orient3d(
    p[3 * a], p[3 * a + 1], p[3 * a + 2],
    p[3 * b], p[3 * b + 1], p[3 * b + 2],
    p[3 * c], p[3 * c + 1], p[3 * c + 2],
    x, y, z,
  );
  return below * side > 0 ? side : 0;
}
