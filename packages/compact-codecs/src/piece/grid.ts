import type { Bounds, Point, Positions } from '@meshpipe/core';

/** One lattice for all the pieces of a mesh, so that they round a shared vertex alike. */
export interface Grid {
  readonly origin: Point;
  readonly step: number;
}

/** The grid with 2^bits points along the longest side of a box. */
export function gridOver({ min, max }: Bounds, bits: number): Grid {
  const longest = Math.max(...max.map((high, axis) => high - min[axis]));
  return longest > 0 ? { origin: min, step: longest / (2 ** bits - 1) } : { origin: min, step: 1 };
}

/** How many steps from the origin the nearest point of the grid is. */
export function roundToGrid(positions: Positions, { origin, step }: Grid): Uint32Array {
  const steps = new Uint32Array(positions.length);
  for (let i = 0; i < steps.length; i++) steps[i] = (positions[i] - origin[i % 3]) / step + 0.5;
  return steps;
}

export function placeOnGrid(
  steps: Uint32Array,
  { origin, step }: Grid,
  positions: Positions,
): void {
  const [x, y, z] = origin;
  for (let i = 0; i < steps.length; i += 3) {
    positions[i] = x + step * steps[i];
    positions[i + 1] = y + step * steps[i + 1];
    positions[i + 2] = z + step * steps[i + 2];
  }
}
