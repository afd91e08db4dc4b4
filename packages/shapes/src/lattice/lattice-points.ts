import type { Positions } from '@meshpipe/core';
import { allocatePositions, cloudTile, type Tiling } from '../blueprint.js';
import { TileGrid, type Block } from './tile-grid.js';

/** A block of the points of a lattice that takes `steps` steps from 0 to 1, with x running first. */
export function latticePoints({ start, size }: Block, steps: number, elements: number): Positions {
  const positions = allocatePositions(elements, size[0] * size[1] * size[2]);
  for (let k = 0, at = 0; k < size[2]; k++) {
    for (let j = 0; j < size[1]; j++) {
      for (let i = 0; i < size[0]; i++) {
        positions[at++] = (start[0] + i) / steps;
        positions[at++] = (start[1] + j) / steps;
        positions[at++] = (start[2] + k) / steps;
      }
    }
  }
  return positions;
}

/** A cloud over a lattice of `side` cells a side, in tiles of at most `mostCells`. */
export function tileCloud(
  side: number,
  dimensions: 2 | 3,
  mostCells: number,
  pointsIn: (block: Block) => Positions,
): Tiling {
  const tileSide = Math.floor(dimensions === 2 ? Math.sqrt(mostCells) : Math.cbrt(mostCells));
  const grid = new TileGrid([side, side, dimensions === 2 ? 1 : side], tileSide);
  return { length: grid.length, tile: (index) => cloudTile(pointsIn(grid.blockOf(index))) };
}
