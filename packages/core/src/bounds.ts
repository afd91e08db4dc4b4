import type { Positions } from './mesh.js';

export type Point = readonly [x: number, y: number, z: number];

/** A closed box along the axes. The box of nothing has `min` above `max`. */
export interface Bounds {
  readonly min: Point;
  readonly max: Point;
}

export const EMPTY_BOUNDS: Bounds = {
  min: [Infinity, Infinity, Infinity],
  max: [-Infinity, -Infinity, -Infinity],
};

export function isEmptyBounds({ min, max }: Bounds): boolean {
  return min[0] > max[0];
}

/**
 * Nothing follows the loop: V8 would compile it before that had run, and bail out on every call.
 * @param box The three least coordinates, and then the three greatest.
 */
function growBox(box: Float64Array, positions: Positions): void {
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i];
    const y = positions[i + 1];
    const z = positions[i + 2];
    if (x < box[0]) box[0] = x;
    if (y < box[1]) box[1] = y;
    if (z < box[2]) box[2] = z;
    if (x > box[3]) box[3] = x;
    if (y > box[4]) box[4] = y;
    if (z > box[5]) box[5] = z;
  }
}

export function boundsOf(positions: Positions): Bounds {
  const box = Float64Array.of(...EMPTY_BOUNDS.min, ...EMPTY_BOUNDS.max);
  growBox(box, positions);
  // Adding 0 turns -0 into 0, so the order of the points does not show.
  return { min: [box[0] + 0, box[1] + 0, box[2] + 0], max: [box[3] + 0, box[4] + 0, box[5] + 0] };
}

export function uniteBounds(a: Bounds, b: Bounds): Bounds {
  const pick = (choose: typeof Math.min, p: Point, q: Point): Point => [
    choose(p[0], q[0]),
    choose(p[1], q[1]),
    choose(p[2], q[2]),
  ];
  return { min: pick(Math.min, a.min, b.min), max: pick(Math.max, a.max, b.max) };
}

export function diagonalOf(bounds: Bounds): number {
  if (isEmptyBounds(bounds)) return 0;
  const { min, max } = bounds;
  return Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
}

/** The least distance between two boxes: 0 when they meet, Infinity when one is empty. */
export function gapBetween(a: Bounds, b: Bounds): number {
  const gap = (axis: number): number =>
    Math.max(0, a.min[axis] - b.max[axis], b.min[axis] - a.max[axis]);
  return Math.hypot(gap(0), gap(1), gap(2));
}
