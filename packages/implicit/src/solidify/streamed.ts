// The methods that stream, `rays` and `parity`: each block needs only the rays that go through it.
import type { Mesh, Point } from '@meshpipe/core';
import type { Patch } from '../contour/patch.js';
import { reachOf } from './morphology.js';
import { insideByParity, lidsOf } from './parity.js';
import { blocksOf, cubeAround, type SolidifyPlan } from './plan.js';
import { castSheaves, type RaySheaf } from './ray-sheaf.js';
import { hitOnEdge, type RayTile } from './ray-tile.js';
import { AXES, DIRECTIONS, type Cube } from './rays.js';
import { traceRims } from './rims.js';
import { contourSolid, cornersOf, type Solid } from './solid.js';
import type { Storage } from './storage.js';
import { insideByVote, isVoteSettled } from './vote.js';

/** All that it takes to contour one block. */
export interface SolidBlock {
  readonly plan: SolidifyPlan;
  readonly first: Point;
  /** By direction, the rays at the soup. */
  readonly soup: readonly (readonly RayTile[])[];
  /** For `parity`, by axis, the rays at the lids of its holes. */
  readonly lids: readonly (readonly RayTile[])[];
}

export function contourSolidBlock({ plan, first, soup, lids }: SolidBlock): Patch | undefined {
  const tilesAlong = AXES.map(({ axis }) => [...(lids[axis] ?? []), ...soup[axis]]);
  const solid: Solid = {
    insideOf: (cube) =>
      plan.method === 'rays' ? insideByVote(cube, soup) : insideByParity(cube, tilesAlong[0]),
    crossing: (node, axis, leaves) => hitOnEdge(tilesAlong[axis], node, axis, leaves),
  };
  return contourSolid(plan, solid, { first, halo: 0 });
}

function leavesOutside(sheaf: RaySheaf, cube: Cube): boolean {
  const { isClear, isEven } = sheaf.outlookOn(cube);
  return isClear && isEven;
}

/** Yields the blocks that the surface may cross, and undefined wherever its caller may pause. */
export function* surveySoup(
  plan: SolidifyPlan,
  surfaces: Iterable<Mesh>,
  storage: Storage,
): Generator<SolidBlock | undefined> {
  const votes = plan.method === 'rays';
  const batches = cornersOf(surfaces, plan.grid);
  const directions = votes ? DIRECTIONS : AXES;
  const soup = yield* castSheaves(directions, batches, { storage, mergesCopies: true });
  let lids: RaySheaf[] = [];
  if (!votes) {
    const corners = lidsOf(yield* traceRims(plan.grid, soup, storage));
    lids = yield* castSheaves(AXES, [corners], { storage, mergesCopies: false });
  }
  for (const first of blocksOf(plan.grid)) {
    const cube = cubeAround(first, reachOf(plan));
    const isSettled = votes
      ? isVoteSettled(soup.map((sheaf) => sheaf.outlookOn(cube)))
      : leavesOutside(soup[0], cube) && leavesOutside(lids[0], cube);
    const tilesOf = (sheaf: RaySheaf): RayTile[] => sheaf.tilesOf(cube);
    yield isSettled ? undefined : { plan, first, soup: soup.map(tilesOf), lids: lids.map(tilesOf) };
  }
  for (const sheaf of [...soup, ...lids]) sheaf.dispose();
}
