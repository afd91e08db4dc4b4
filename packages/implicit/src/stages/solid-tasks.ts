import type { Mesh } from '@meshpipe/core';
import type { TriangleTree } from '@meshpipe/geometry/internal';
import { MIB, chunkMesh, defineTask } from '@meshpipe/stream/internal';
import type { BandCube } from '../fields/band.js';
import { contourCube } from '../fields/contour-fields.js';
import { MeshDistance, tilesOf } from '../fields/mesh-distance.js';
import type { Plan } from '../solids/plan.js';
import { surfaceOf, treesOf } from '../solids/surface.js';

/** About 130 KiB with its tree. */
const TILE_TRIANGLES = 2048;
/** The samples of a block, and the patches of a batch. */
const CONTOUR_BYTES = 16 * MIB;

export const tileChunk = defineTask(import.meta.url, 'tileChunk', (mesh: Mesh) => {
  const { surface, outline } = surfaceOf(mesh);
  return { outline, trees: treesOf(chunkMesh(surface, TILE_TRIANGLES).map((tile) => tile.mesh)) };
});

export interface Batch {
  readonly plan: Plan;
  readonly cubes: readonly BandCube[];
  /** For each input, the tiles that may be the closest to a point that the cubes ask about. */
  readonly trees: readonly (readonly TriangleTree[])[];
}

export const contourBatch = defineTask(
  import.meta.url,
  'contourBatch',
  ({ plan, cubes, trees }: Batch) => {
    const fields = trees.map((near, i) => new MeshDistance(tilesOf(near), plan.distances[i]));
    return cubes.flatMap((cube) => contourCube(plan, fields, cube) ?? []);
  },
  (_, bytes) => bytes + CONTOUR_BYTES,
);
