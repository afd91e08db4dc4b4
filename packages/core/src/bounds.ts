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

export function boundsOf(positions: Positions): Bounds {
  // Not destructured: V8 would then box them, which is six times as slow.
  let minX = Infinity;
  let minY = Infinity;
  let minZ = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  let maxZ = -Infinity;
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i];
    const y = positions[i + 1];
    const z = positions[i + 2];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
    if (z < minZ) minZ = z;
    if (z > maxZ) maxZ = z;
  }
  // Adding 0 turns -0 into 0, so the order of the points does not show.
  return { min: [minX + 0, minY + 0, minZ + 0], max: [maxX + 0, maxY + 0, maxZ + 0] };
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
