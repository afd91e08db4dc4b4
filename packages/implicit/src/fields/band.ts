// The narrow band: a three-colour octree over the nodes, which is walked and never stored.
//
// A node takes the colour of the largest cube around it that the surface cannot reach. That is a
// function of the node alone, and every border between two colours is contoured. So the result is
// closed even where a field jumps, as the signed distance to a faulty mesh does.
import type { Point } from '@meshpipe/core';
import { BLOCK_CELLS, FIRST_NODE, mapAxes, placeOf, type Grid } from '../contour/grid.js';
import type { Field } from './field.js';

// In this order, a union is the greater of two colours and an intersection the lesser.
export const OUTSIDE = 0;
export const GREY = 1;
export const INSIDE = 2;

export type BooleanOperation = 'union' | 'intersect' | 'subtract';

export function combineColors(operation: BooleanOperation, a: number, b: number): number {
  if (operation === 'union') return Math.max(a, b);
  return Math.min(a, operation === 'subtract' ? INSIDE - b : b);
}

/** The colour of the cube of `side` nodes, at least two, from node (i, j, k). */
// prettier-ignore
export function colorOf(
  field: Field, grid: Grid, i: number, j: number, k: number, side: number,
): number {
  if (i >= grid.size[0] || j >= grid.size[1] || k >= grid.size[2]) return OUTSIDE;
  if (field.slope === Infinity) return GREY;
  const half = (side - 1) / 2;
  const x = placeOf(grid, 0, i + half);
  const value = field.valueAt(x, placeOf(grid, 1, j + half), placeOf(grid, 2, k + half));
  if (!(Math.abs(value) > field.slope * half * Math.sqrt(3) * grid.spacing[0])) return GREY;
  return value < 0 ? INSIDE : OUTSIDE;
}

export interface BandCube {
  readonly first: Point;
  /** For each field, the colours of the cube and of the seven after it, as corners of a cell. */
  readonly colors: readonly (readonly number[])[];
}

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7];
const bitOf = (corner: number, axis: number): number => (corner >> axis) & 1;
/** The place of a corner among 3 x 3 x 3 cubes. */
export const placeIn27 = (corner: number): number =>
  bitOf(corner, 0) + 3 * bitOf(corner, 1) + 9 * bitOf(corner, 2);

/** The colours of the 3 x 3 x 3 half cubes from `first`. */
function halveColors(field: Field, grid: Grid, first: Point, half: number, of: readonly number[]) {
  return Array.from({ length: 27 }, (_, place) => {
    const steps = mapAxes((axis) => Math.floor(place / 3 ** axis) % 3);
    const parent = of[(steps[0] >> 1) + 2 * (steps[1] >> 1) + 4 * (steps[2] >> 1)];
    const [i, j, k] = mapAxes((axis) => first[axis] + half * steps[axis]);
    return parent === GREY ? colorOf(field, grid, i, j, k, half) : parent;
  });
}

/** The blocks that the contour of one field, or of two that are combined, may cross; in Z order. */
export function* bandOf(
  grid: Grid,
  fields: readonly Field[],
  operation: BooleanOperation,
): Generator<BandCube> {
  function isClear({ first, colors: [a, b = a] }: BandCube, side: number): boolean {
    const colors = CORNERS.map((corner) => combineColors(operation, a[corner], b[corner]));
    if (colors.every((color) => color === OUTSIDE)) return true;
    const hasLid = first.some((node, axis) => node < 0 || node + side + 2 >= grid.size[axis]);
    return !hasLid && colors.every((color) => color === INSIDE);
  }
  function* visit(cube: BandCube, side: number): Generator<BandCube> {
    if (isClear(cube, side)) return;
    if (side === BLOCK_CELLS) {
      yield cube;
      return;
    }
    const half = side / 2;
    const halves = fields.map((field, i) =>
      halveColors(field, grid, cube.first, half, cube.colors[i]),
    );
    for (const child of CORNERS) {
      const first = mapAxes((axis) => cube.first[axis] + half * bitOf(child, axis));
      const colors = halves.map((all) =>
        CORNERS.map((corner) => all[placeIn27(child) + placeIn27(corner)]),
      );
      yield* visit({ first, colors }, half);
    }
  }
  let side = BLOCK_CELLS;
  while (side < Math.max(...grid.size) - FIRST_NODE) side *= 2;
  const colors = fields.map(() => CORNERS.map((corner) => (corner === 0 ? GREY : OUTSIDE)));
  yield* visit({ first: [FIRST_NODE, FIRST_NODE, FIRST_NODE], colors }, side);
}
