import {
  NONE,
  diagonalOf,
  parseLength,
  resolveLength,
  type Bounds,
  type Length,
} from '@meshpipe/core/internal';
import type { Faces } from '../holes/faces.js';
import { distance } from '../holes/vectors.js';

export interface HandleOptions {
  /**
   * The longest way round a handle or a tunnel that is removed. Default: 5% of the diagonal or 30
   * mean edges, whichever is less.
   */
  readonly maxHandle?: Length;
}

export interface HandleReport {
  readonly handlesRemoved: number;
}

/** The share spares the drilled holes of a coarse part, and the edges the detail of a fine scan. */
const DEFAULT_SHARE = 0.05;
const DEFAULT_EDGES = 30;

/** The sides of all faces. */
export interface SideTotals {
  readonly count: number;
  readonly length: number;
}

export function measureSides(faces: Faces): SideTotals {
  const { origins, positions } = faces;
  let length = 0;
  for (let corner = 0; corner < origins.length; corner++) {
    if (origins[corner] !== NONE)
      length += distance(positions, origins[corner], faces.target(corner));
  }
  return { count: origins.length, length };
}

/** In model units. */
export function longestLoop(
  { maxHandle }: HandleOptions,
  bounds: Bounds,
  sides: SideTotals,
): number {
  if (maxHandle !== undefined) return resolveLength(parseLength(maxHandle, '--max-handle'), bounds);
  const meanEdge = sides.length / Math.max(1, sides.count);
  return Math.min(DEFAULT_SHARE * diagonalOf(bounds), DEFAULT_EDGES * meanEdge);
}
