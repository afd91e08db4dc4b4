import type { Blueprint } from '../blueprint.js';
import { latticePoints, tileCloud } from '../lattice/lattice-points.js';
import { sideFor } from '../lattice/sizes.js';

/** Evenly spaced points that fill the unit square or cube to its corners. */
export function gridPoints(count: number, _seed: number, dimensions: 2 | 3): Blueprint {
  const side = Math.max(2, sideFor(count, dimensions));
  const elements = side ** dimensions;
  return {
    elements,
    cut: (size) =>
      tileCloud(side, dimensions, size, (block) => latticePoints(block, side - 1, elements)),
  };
}
