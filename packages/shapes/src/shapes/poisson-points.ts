import { Growable, type Positions } from '@meshpipe/core/internal';
import { allocatePositions, type Blueprint } from '../blueprint.js';
import { DENSITY, Darts, ROUNDS } from '../darts.js';
import { tileCloud } from '../lattice/lattice-points.js';
import type { Block } from '../lattice/tile-grid.js';

function eachCell({ start, size }: Block, visit: (i: number, j: number, k: number) => void): void {
  for (let k = start[2]; k < start[2] + size[2]; k++) {
    for (let j = start[1]; j < start[1] + size[1]; j++) {
      for (let i = start[0]; i < start[0] + size[0]; i++) visit(i, j, k);
    }
  }
}

/**
 * About `count` random points in the unit square or cube, no two of them close. They are cut from
 * an endless pattern, so the sides are no more crowded than the middle.
 */
export function poissonPoints(count: number, seed: number, dimensions: 2 | 3): Blueprint {
  const extent = (count / DENSITY[dimensions]) ** (1 / dimensions);
  const side = Math.ceil(extent);

  function pointsIn(block: Block): Positions {
    const darts = new Darts(seed, dimensions, side);
    for (let round = 0; round < ROUNDS; round++) {
      eachCell(block, (i, j, k) => darts.throwAt(i, j, k, round));
    }
    const found = new Growable(allocatePositions(count, 256));
    function add(x: number, y: number, z: number): void {
      if (Math.max(x, y, z) > extent) return;
      found.push(x / extent);
      found.push(y / extent);
      found.push(z / extent);
    }
    eachCell(block, (i, j, k) => darts.eachIn(i, j, k, add));
    return found.view();
  }

  // A tile has far fewer points than cells.
  return { elements: count, cut: (size) => tileCloud(side, dimensions, size, pointsIn) };
}
