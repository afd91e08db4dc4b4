import {
  MeshpipeError,
  diagonalOf,
  isEmptyBounds,
  type Bounds,
  type Positions,
} from '@meshpipe/core/internal';
import type { Settings } from '../options.js';

/** Cubes that cover a box and are centred on it. A cube's key counts along x, then y, then z. */
export interface Grid {
  readonly origin: readonly number[];
  readonly counts: readonly number[];
  readonly side: number;
}

/** With this many cubes along the diagonal, keys are certain to stay below 2^53. */
const FINEST_DIVISION = 300_000;
const MOST_PROBES = 14;
const COUNT_TOLERANCE = 0.005;

export function createGrid(bounds: Bounds, side: number): Grid {
  if (isEmptyBounds(bounds)) return { origin: [0, 0, 0], counts: [1, 1, 1], side };
  const { min, max } = bounds;
  const counts = min.map((least, axis) => Math.floor((max[axis] - least) / side) + 1);
  if (!(counts[0] * counts[1] * counts[2] <= Number.MAX_SAFE_INTEGER)) {
    throw new MeshpipeError('usage', '--error is too small for a grid of clusters; use weld');
  }
  const origin = min.map((least, axis) => (least + max[axis] - counts[axis] * side) / 2);
  return { origin, counts, side };
}

export function keysOf({ origin, counts, side }: Grid, positions: Positions): Float64Array {
  const keys = new Float64Array(positions.length / 3);
  for (let vertex = 0; vertex < keys.length; vertex++) {
    let key = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const step = Math.floor((positions[3 * vertex + axis] - origin[axis]) / side);
      key = key * counts[axis] + Math.max(0, Math.min(counts[axis] - 1, step));
    }
    keys[vertex] = key;
  }
  return keys;
}

/** The centre of each cube. */
export function centresOf({ origin, counts, side }: Grid, keys: Float64Array): Float64Array {
  const centres = new Float64Array(3 * keys.length);
  for (let i = 0; i < keys.length; i++) {
    let rest = keys[i];
    for (let axis = 0; axis < 3; axis++) {
      const step = rest % counts[axis];
      centres[3 * i + axis] = origin[axis] + (step + 0.5) * side;
      rest = (rest - step) / counts[axis];
    }
  }
  return centres;
}

/** The diagonal of a cube: no vertex moves farther. */
export function errorOf({ side }: Grid): number {
  return Math.sqrt(3) * side;
}

/**
 * Finds the grid for an error or a count. For a count it yields grids to try, and must be sent
 * how many cells each one leaves.
 */
export function* searchGrid(
  bounds: Bounds,
  { targetCount, maxError }: Pick<Settings, 'targetCount' | 'maxError'>,
): Generator<Grid, Grid, number> {
  const diagonal = diagonalOf(bounds);
  const coarsest = Math.min(maxError / Math.sqrt(3), diagonal);
  if (diagonal === 0) return createGrid(bounds, Number.MIN_VALUE);
  let [fine, coarse] = [diagonal / FINEST_DIVISION, coarsest];
  if (targetCount === 0 || coarse <= fine) return createGrid(bounds, coarsest);

  let side = Math.max(fine, Math.min(coarse, diagonal / Math.sqrt(targetCount)));
  let best = { side, miss: Infinity };
  for (let probe = 0; probe < MOST_PROBES && best.miss > COUNT_TOLERANCE; probe++) {
    const count = yield createGrid(bounds, side);
    const miss = count === 0 ? Number.MAX_VALUE : Math.abs(count / targetCount - 1);
    if (miss < best.miss) best = { side, miss };
    if (count > targetCount) fine = side;
    else coarse = side;
    if (fine === coarse) break;
    // A surface meets cubes in inverse proportion to their side squared.
    const guess = Math.min(coarsest, side * Math.sqrt(count / targetCount));
    const isInside =
      guess > fine && (guess < coarse || (guess === coarsest && count > targetCount));
    side = isInside && probe % 4 !== 3 ? guess : Math.sqrt(fine * coarse);
  }
  return createGrid(bounds, best.side);
}
