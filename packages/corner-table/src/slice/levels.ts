import { MeshpipeError, countBelow, type Precision } from '@meshpipe/core/internal';

/** The most levels between the lowest and the highest vertex. */
const MOST_LEVELS = 1_000_000;

/** Heights in model units. */
export interface Planes {
  readonly z?: number;
  readonly step?: number;
}

/** Ascending. */
export interface Levels {
  /** As they are written. */
  readonly heights: Float64Array;
  /** As they are compared: in the mesh's precision, so that 0.7 meets a float32 vertex at 0.7. */
  readonly thresholds: Float64Array;
}

/** @param step A length or a share. */
export function checkPlanes(z: number | undefined, step: number | string | undefined): void {
  const refuse = (fault: string): MeshpipeError => new MeshpipeError('usage', fault);
  if (z === undefined && step === undefined) throw refuse('give --z, --step or both');
  if (z !== undefined && !Number.isFinite(z)) throw refuse(`--z must be a number, not ${z}`);
  const amount = parseFloat(String(step ?? 1));
  if (!(amount > 0 && amount < Infinity)) throw refuse(`--step must be above 0, not ${step}`);
}

export function checkLevelCount(count: number, step: number): void {
  if (count <= MOST_LEVELS) return;
  throw new MeshpipeError('usage', `--step ${step} gives over a million levels; take a larger one`);
}

function heightsNear({ z = 0, step }: Planes, low: number, high: number): number[] {
  if (!step) return [z];
  const [first, last] = [Math.floor((low - z) / step), Math.ceil((high - z) / step)];
  checkLevelCount(last - first, step);
  // Rounding to 15 digits makes three steps of 0.1 exactly 0.3, and z less its own steps 0.
  const heightOf = (k: number): number => {
    const sum = z + k * step;
    if (k === 0) return z;
    return Math.abs(sum) < 1e-15 * Math.abs(z) ? 0 : +sum.toPrecision(15);
  };
  return [...new Set(Array.from({ length: last - first + 1 }, (_, i) => heightOf(first + i)))];
}

/** The levels that cut between two heights. A vertex on a level counts as above it. */
export function levelsBetween(
  planes: Planes,
  low: number,
  high: number,
  precision: Precision,
): Levels {
  const round = (height: number): number =>
    precision === 'float32' ? Math.fround(height) : height;
  const near = low < high ? heightsNear(planes, low, high) : [];
  const heights = Float64Array.from(near.filter((z) => low < round(z) && round(z) <= high));
  return { heights, thresholds: heights.map(round) };
}

/** How many of the levels a vertex at this height counts as above. */
export function countUnder(thresholds: Float64Array, z: number): number {
  let count = countBelow(thresholds, z);
  while (count < thresholds.length && thresholds[count] === z) count++;
  return count;
}
