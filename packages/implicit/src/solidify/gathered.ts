// The methods that hold the whole soup, `octree` and `bsp`. They know normals, and keep sharp edges.
import type { Mesh } from '@meshpipe/core';
import type { Patch } from '../contour/patch.js';
import { solidByBsp } from './bsp/solid.js';
import { solidByFlood } from './octree/solid.js';
import { blocksOf, type SolidifyPlan } from './plan.js';
import { castSheaves } from './ray-sheaf.js';
import { AXES } from './rays.js';
import { traceRims } from './rims.js';
import { contourSolid, cornersOf } from './solid.js';
import type { Storage } from './storage.js';

/** Estimates: of the octree, and of the tree and its system. */
const OCTREE_BYTES_PER_SQUARE = 200;
const BSP_BYTES_PER_TRIANGLE = 3000;

/** Yields the patches, and undefined wherever its caller may pause. */
export function* contourGathered(
  plan: SolidifyPlan,
  surfaces: readonly Mesh[],
  storage: Storage,
): Generator<Patch | undefined> {
  const batches = [...cornersOf(surfaces, plan.grid)];
  const triangles = batches.reduce((count, { length }) => count + length / 9, 0);
  const isBsp = plan.method === 'bsp';
  const bytes = isBsp ? BSP_BYTES_PER_TRIANGLE * triangles : OCTREE_BYTES_PER_SQUARE * plan.squares;
  storage.reserve(bytes, `--method ${plan.method}`);
  const sheaves = yield* castSheaves(AXES, batches, { storage, mergesCopies: true });
  const rims = yield* traceRims(plan.grid, sheaves, storage);
  const solid = yield* isBsp
    ? solidByBsp(plan.grid, batches, rims, storage)
    : solidByFlood(plan, { surfaces, sheaves, rims }, storage);
  for (const first of blocksOf(plan.grid)) yield contourSolid(plan, solid, { first, halo: 1 });
  for (const sheaf of sheaves) sheaf.dispose();
}
