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

function roundAxis(
  positions: Positions,
  axis: number,
  origin: number,
  step: number,
  steps: Uint32Array,
): void {
  for (let i = axis; i < steps.length; i += 3) steps[i] = (positions[i] - origin) / step + 0.5;
}

function placeAxis(
  steps: Uint32Array,
  axis: number,
  origin: number,
  step: number,
  positions: Positions,
): void {
  for (let i = axis; i < steps.length; i += 3) positions[i] = origin + step * steps[i];
}

/** How many steps from the origin the nearest point of the grid is. */
export function roundToGrid(positions: Positions, { origin, step }: Grid): Uint32Array {
  const steps = new Uint32Array(positions.length);
  origin.forEach((least, axis) => roundAxis(positions, axis, least, step, steps));
  return steps;
}

export function placeOnGrid(
  steps: Uint32Array,
  { origin, step }: Grid,
  positions: Positions,
): void {
  origin.forEach((least, axis) => placeAxis(steps, axis, least, step, positions));
}
