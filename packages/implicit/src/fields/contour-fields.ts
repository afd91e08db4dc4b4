import { checkChoice } from '@meshpipe/core/internal';
import { contourBlock } from '../contour/contour-block.js';
import type { Grid } from '../contour/grid.js';
import type { Patch } from '../contour/patch.js';
import { narrowPatch } from '../contour/precision.js';
import { bandOf, type BandCube, type BooleanOperation } from './band.js';
import { CombinedSamples, FieldSamples } from './field-samples.js';
import type { Field } from './field.js';

/** Extended marching cubes puts vertices on sharp edges and corners, which plain ones bevel. */
export type ContourMethod = 'plain' | 'extended';

export interface Contouring {
  readonly grid: Grid;
  readonly method: ContourMethod;
  /** `union` for a single field. */
  readonly operation: BooleanOperation;
  /** Whether float32 held the source, and so may hold the result. */
  readonly isFloat32?: boolean;
}

export function checkMethod(method: ContourMethod): ContourMethod {
  checkChoice('--method', method, ['plain', 'extended']);
  return method;
}

export function contourCube(
  { grid, method, operation, isFloat32 }: Contouring,
  fields: readonly Field[],
  { first, colors }: BandCube,
): Patch | undefined {
  const block = { first, halo: method === 'extended' ? 1 : 0 } as const;
  const [a, b] = fields.map((field, i) => new FieldSamples(grid, block, field, colors[i]));
  const samples = fields.length > 1 ? new CombinedSamples(block, operation, a, b) : a;
  const patch = contourBlock(grid, block, samples);
  return isFloat32 ? narrowPatch(grid, patch) : patch;
}

export function* contourFields(contouring: Contouring, fields: readonly Field[]): Generator<Patch> {
  for (const cube of bandOf(contouring.grid, fields, contouring.operation)) {
    const patch = contourCube(contouring, fields, cube);
    if (patch) yield patch;
  }
}
