import { placeOf, type Grid } from './grid.js';
import type { Patch } from './patch.js';
import { LEAST_SHARE } from './points.js';

const FLOAT32_STEP = 2 ** -23;

/** A patch in float32, unless that could bring vertices together anywhere in the grid. */
export function narrowPatch(grid: Grid, patch: Patch | undefined): Patch | undefined {
  const isFine = grid.size.every((nodes, axis) => {
    const farthest = Math.max(Math.abs(grid.origin[axis]), Math.abs(placeOf(grid, axis, nodes)));
    return FLOAT32_STEP * farthest < LEAST_SHARE * grid.spacing[axis];
  });
  if (!patch || !isFine) return patch;
  return { ...patch, mesh: { ...patch.mesh, positions: new Float32Array(patch.mesh.positions) } };
}
