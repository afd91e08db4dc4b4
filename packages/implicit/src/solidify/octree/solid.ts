import type { Mesh, Point } from '@meshpipe/core';
import { mapAxes, placeOf } from '../../contour/grid.js';
import { MeshDistance, tilesOf } from '../../fields/mesh-distance.js';
import { treesOf } from '../../solids/surface.js';
import type { SolidifyPlan } from '../plan.js';
import type { RaySheaf } from '../ray-sheaf.js';
import { TILE_RAYS, TILE_SIDE, hitOnEdge, type RayTile } from '../ray-tile.js';
import type { Solid } from '../solid.js';
import type { Steps, Storage } from '../storage.js';
import { Flood } from './flood.js';

export interface SurveyedSoup {
  readonly surfaces: readonly Mesh[];
  /** Along the three axes. */
  readonly sheaves: readonly RaySheaf[];
  readonly rims: readonly Point[][];
}

function addWalls(flood: Flood, { u, v, starts, depths }: RayTile, axis: number): void {
  const node = [0, 0, 0];
  for (let ray = 0; ray < TILE_RAYS; ray++) {
    node[(axis + 1) % 3] = u + (ray % TILE_SIDE);
    node[(axis + 2) % 3] = v + Math.floor(ray / TILE_SIDE);
    for (let at = starts[ray]; at < starts[ray + 1]; at++) {
      node[axis] = Math.floor(depths[at]);
      flood.addWall(node, axis);
    }
  }
}

export function* solidByFlood(
  { grid, gap }: SolidifyPlan,
  { surfaces, sheaves, rims }: SurveyedSoup,
  storage: Storage,
): Steps<Solid> {
  const flood = new Flood(grid.size, gap);
  for (const [axis, sheaf] of sheaves.entries()) {
    for (const tile of sheaf.allTiles()) {
      addWalls(flood, tile, axis);
      yield;
    }
  }
  yield* flood.plug(rims.flat(), storage);
  yield* flood.fill();
  const diagonal = Math.hypot(...grid.size) * grid.spacing[0];
  const settings = { offset: 0, isSigned: false, diagonal };
  const distance = new MeshDistance(tilesOf(treesOf(surfaces)), settings);
  let tiles: RayTile[][] = [];
  return {
    insideOf(cube) {
      const inside = flood.insideOf(cube);
      // The crossings that are asked for next are those of this cube.
      if (inside?.includes(0)) tiles = sheaves.map((sheaf) => sheaf.tilesOf(cube));
      return inside;
    },
    crossing(node, axis, leaves, normal) {
      const share = hitOnEdge(tiles[axis], node, axis, leaves);
      if (Number.isNaN(share)) return NaN;
      const point = mapAxes((k) => placeOf(grid, k, node[k] + (k === axis ? share : 0)));
      distance.normalAt(...point, normal);
      return share;
    },
  };
}
