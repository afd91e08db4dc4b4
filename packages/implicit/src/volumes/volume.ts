// A scalar image in three dimensions: sampling one, interpolating it, and checking a user's.
import { MeshpipeError, type Bounds, type Length, type TypedArray } from '@meshpipe/core';
import { countNodes, gridOver, placeOf, type Grid } from '../contour/grid.js';
import type { ScalarField } from '../fields/field.js';
import { parseCell } from '../solids/plan.js';

export interface Volume extends Grid {
  /** One for each node, with x fastest and z slowest. */
  readonly values: TypedArray;
}

export interface SamplingOptions {
  readonly bounds: Bounds;
  /** The side of the grid's cells. Default: 0.5%. */
  readonly cell?: Length;
}

const MOST_SAMPLES = 2 ** 30;

export function checkVolume({ size, origin, spacing }: Grid, valueCount: number): void {
  const refuse = (cause: string): never => {
    throw new MeshpipeError('input', cause);
  };
  if (!size.every((nodes) => Number.isInteger(nodes) && nodes >= 2)) {
    refuse(`a volume needs two or more samples along each axis, and this has ${size.join(' x ')}`);
  }
  if (!spacing.every((step) => step > 0 && step < Infinity) || !origin.every(Number.isFinite)) {
    refuse(`the origin ${origin.join()} must be finite, and the spacing ${spacing.join()} above 0`);
  }
  if (valueCount !== countNodes({ size })) {
    refuse(
      `a volume of ${size.join(' x ')} needs ${countNodes({ size })} values, not ${valueCount}`,
    );
  }
}

export function checkBounds({ min, max }: Bounds): void {
  if (min.every((least, axis) => least < max[axis] && Number.isFinite(max[axis] - least))) return;
  throw new MeshpipeError('usage', 'the bounds must be finite, with min below max on each axis');
}

/** A field at the nodes of a grid from the least corner of a box. It is held in memory. */
export function sampleField(field: ScalarField, { bounds, cell }: SamplingOptions): Volume {
  checkBounds(bounds);
  const grid = gridOver(bounds, parseCell(cell)(bounds));
  if (countNodes(grid) > MOST_SAMPLES) {
    const fault = `a grid of ${grid.size.join(' x ')} has over 2^30 nodes`;
    throw new MeshpipeError('usage', `${fault}; use a larger cell`);
  }
  const values = new Float64Array(countNodes(grid));
  for (let k = 0, node = 0; k < grid.size[2]; k++) {
    for (let j = 0; j < grid.size[1]; j++) {
      for (let i = 0; i < grid.size[0]; i++) {
        values[node++] = field(placeOf(grid, 0, i), placeOf(grid, 1, j), placeOf(grid, 2, k));
      }
    }
  }
  return { ...grid, values };
}

function between(values: TypedArray, at: number, share: number): number {
  return values[at] + share * (values[at + 1] - values[at]);
}

/** In the cell whose least corner is `values[at]`, with its next rows `dy` and `dz` further on. */
// prettier-ignore
export function interpolate(
  values: TypedArray, at: number, dy: number, dz: number,
  u: number, v: number, w: number,
): number {
  const low = (1 - v) * between(values, at, u) + v * between(values, at + dy, u);
  const high = (1 - v) * between(values, at + dz, u) + v * between(values, at + dy + dz, u);
  return (1 - w) * low + w * high;
}

/** Trilinear between the nodes. Beyond the grid it has the value at the grid's nearest point. */
export function trilinearField(volume: Volume): ScalarField {
  const { size, origin, spacing, values } = volume;
  checkVolume(volume, values.length);
  const along = (axis: number, place: number): number =>
    Math.min(Math.max((place - origin[axis]) / spacing[axis], 0), size[axis] - 1);
  return (x, y, z) => {
    const u = along(0, x);
    const v = along(1, y);
    const w = along(2, z);
    const i = Math.min(Math.floor(u), size[0] - 2);
    const j = Math.min(Math.floor(v), size[1] - 2);
    const k = Math.min(Math.floor(w), size[2] - 2);
    const at = i + size[0] * (j + size[1] * k);
    return interpolate(values, at, size[0], size[0] * size[1], u - i, v - j, w - k);
  };
}
