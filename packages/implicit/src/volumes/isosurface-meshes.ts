import { MeshpipeError, type Mesh } from '@meshpipe/core';
import { checkCell, countNodes, gridOver, mapAxes } from '../contour/grid.js';
import { joinPatches, type Patch } from '../contour/patch.js';
import { checkMethod, contourFields, type ContourMethod } from '../fields/contour-fields.js';
import { fieldOf, type ScalarField } from '../fields/field.js';
import { parseCell } from '../solids/plan.js';
import {
  blocksOfVolume,
  contourVolumeBlock,
  resolveLevel,
  type LevelOptions,
} from './volume-blocks.js';
import { checkBounds, checkVolume, type SamplingOptions, type Volume } from './volume.js';

export interface FieldSurfaceOptions extends SamplingOptions {
  /**
   * The most that the field changes over a unit of length: 1 for a distance. With it, only a band
   * around the surface is sampled. Default: unknown, so every node is.
   */
  readonly slope?: number;
  /** Default: `plain`. */
  readonly method?: ContourMethod;
}

/** Of a cell. */
const GRADIENT_STEP = 1e-5;
const MOST_DENSE_NODES = 1e11;

/** Checks the options at once, and contours as the patches are asked for. */
export function patchesOfField(field: ScalarField, options: FieldSurfaceOptions): Iterable<Patch> {
  const { bounds, slope = Infinity, method = 'plain' } = options;
  checkBounds(bounds);
  if (!(slope > 0)) throw new MeshpipeError('usage', `the slope must be above 0, not ${slope}`);
  const cell = parseCell(options.cell)(bounds);
  const [x, y, z] = mapAxes((axis) => bounds.max[axis] - bounds.min[axis]);
  // Half the box's own area stands for that of the unknown surface.
  checkCell(cell, x * y + y * z + z * x);
  const grid = gridOver(bounds, cell);
  if (slope === Infinity && countNodes(grid) > MOST_DENSE_NODES) {
    const fault = `without a slope, all ${countNodes(grid).toPrecision(2)} nodes are sampled`;
    throw new MeshpipeError('usage', `${fault}; give one, or use a larger cell`);
  }
  const fields = [fieldOf(field, slope, GRADIENT_STEP * cell)];
  return contourFields({ grid, method: checkMethod(method), operation: 'union' }, fields);
}

/** The closed, manifold surface around the negative part of a field within a box. */
export function fieldSurfaceMesh(field: ScalarField, options: FieldSurfaceOptions): Mesh {
  return joinPatches(patchesOfField(field, options));
}

/** The closed, manifold surface on which a volume has a level. */
export function isosurfaceMesh(volume: Volume, options: LevelOptions = {}): Mesh {
  const level = resolveLevel(options);
  checkVolume(volume, volume.values.length);
  const slice = (start: number, end: number) => volume.values.subarray(start, end);
  function* patches(): Generator<Patch> {
    for (const block of blocksOfVolume(volume, slice, level)) {
      const patch = block && contourVolumeBlock(volume, block, level);
      if (patch) yield patch;
    }
  }
  return joinPatches(patches());
}
