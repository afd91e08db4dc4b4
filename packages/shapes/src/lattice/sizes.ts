import type { Patch } from './surface.js';

/** A count this near to the wanted one ends the search for better proportions. */
const NEAR_ENOUGH = 0.005;
/** How far a side may be from its ideal length, as a share of it. */
const LEEWAY = 0.25;

/** Whole numbers from `least` on that are near `ideal`, nearest first. */
export function* sidesNear(ideal: number, least: number): Generator<number> {
  const middle = Math.max(least, Math.round(ideal));
  yield middle;
  for (let step = 1; step <= Math.ceil(LEEWAY * middle); step++) {
    yield middle + step;
    if (middle - step >= least) yield middle - step;
  }
}

/** The first candidate whose count is near enough to `wanted`, or else the nearest. */
export function chooseSize<T>(
  candidates: Iterable<T>,
  countOf: (candidate: T) => number,
  wanted: number,
): T {
  let best: T | undefined;
  let leastMiss = Infinity;
  for (const candidate of candidates) {
    const miss = Math.abs(countOf(candidate) - wanted);
    if (miss < leastMiss) [best, leastMiss] = [candidate, miss];
    if (leastMiss <= NEAR_ENOUGH * wanted) break;
  }
  return best as T;
}

/** A patch of about this many triangles, with about `aspect` columns for each row. */
export function patchFor(triangles: number, aspect = 1, leastSide = 1): Patch {
  function* patches(): Generator<Patch> {
    for (const rows of sidesNear(Math.sqrt(triangles / 2 / aspect), leastSide)) {
      yield { rows, columns: Math.max(leastSide, Math.round(triangles / 2 / rows)) };
    }
  }
  return chooseSize(patches(), ({ columns, rows }) => 2 * columns * rows, triangles);
}

/** The side of the square or cube that has nearest to `count` cells. */
export function sideFor(count: number, dimensions: 2 | 3): number {
  const below = Math.max(1, Math.floor(count ** (1 / dimensions)));
  return count - below ** dimensions <= (below + 1) ** dimensions - count ? below : below + 1;
}
