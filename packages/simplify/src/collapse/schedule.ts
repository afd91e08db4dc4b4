// Shares a count of triangles out among chunks as one queue over the whole mesh would.
//
// That queue stops at some cost, the same everywhere. A collapse costs (curvature × length²)² ×
// area, which goes with the inverse cube of the density. So at cost t, a vertex that now costs
// c < t survives with a chance proportional to (c / t)^(1/3). Each round solves this model for the
// t that gives its goal, and goes only part of the way, so that later rounds mend its errors and
// thin out the borders that it had to leave.
import type { Survey } from './decimate.js';
import type { Limits } from './orders.js';

/** The share of the surplus triangles that a round leaves, and the least share that a chunk keeps. */
const SURPLUS_LEFT = 1 / 8;
const LEAST_KEPT = 1 / 12;
/** Within this factor of the target, one more round ends the work. */
const NEAR_TARGET = 1.15;
/** A vertex just under the cost goes together with a neighbour, and one of the two remains. */
const SURVIVAL_AT_COST = Number(process.env.BETA ?? 0.7);
/** How far past the model's cost a chunk may go to meet its quota. */
const COST_SLACK = Number(process.env.SLACK ?? 3);

/** The share of a chunk's vertices that go below the cost whose cube root is `root`. */
function removedShare(roots: Float64Array, root: number): number {
  let removed = 0;
  for (let i = 0; i < roots.length; i++) {
    if (roots[i] < root) removed += 1 - (SURVIVAL_AT_COST * roots[i]) / root;
  }
  return removed / roots.length;
}

/** The cube root of the cost at which `wanted` triangles go; Infinity if they never do. */
function solveRoot(surveys: readonly Survey[], roots: readonly Float64Array[], wanted: number) {
  const removedAt = (root: number): number =>
    surveys.reduce((sum, { triangles }, i) => sum + triangles * removedShare(roots[i], root), 0);
  // Bisection of the exponent, over every root that a Float64 cost can have.
  let [low, high] = [2 ** -360, 2 ** 340];
  if (removedAt(high) < wanted) return Infinity;
  for (let step = 0; step < 24; step++) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (removedAt(middle) < wanted) low = middle;
    else high = middle;
  }
  return high;
}

/** Even counts, since a collapse removes two faces, whose running sum keeps up with the shares'. */
function evenQuotas(shares: readonly number[]): number[] {
  let owed = 0;
  return shares.map((share) => {
    owed += share;
    const quota = share > 0 ? Math.max(0, 2 * Math.ceil(owed / 2 - 1e-6)) : 0;
    owed -= quota;
    return quota;
  });
}

export interface RoundPlan {
  readonly limits: readonly Limits[];
  /** How many triangles should go. */
  readonly planned: number;
}

export interface RoundFacts {
  readonly index: number;
  readonly target: number;
  /** How many rounds have fallen far short of their plans. Each one trusts the model less. */
  readonly shortfalls: number;
}

function goalOf(count: number, { index, target }: RoundFacts): number {
  const isLast = index > 0 && count <= NEAR_TARGET * target;
  return isLast ? target : target + SURPLUS_LEFT * (count - target);
}

export function planByCost(surveys: readonly Survey[], facts: RoundFacts): RoundPlan {
  const count = surveys.reduce((sum, { triangles }) => sum + triangles, 0);
  const goal = goalOf(count, facts);
  const wanted = Math.max(0, count - goal);
  const roots = surveys.map(({ costs }) => costs.map(Math.cbrt));
  const root = solveRoot(surveys, roots, wanted);
  if (root === Infinity) return planEvenly(surveys.map(({ triangles }) => triangles), facts);

  // What lies on the borders is left to the next round, if there is one.
  const free = surveys.map(
    ({ triangles, freeShare }, i) =>
      triangles * freeShare * Math.min(1 - LEAST_KEPT, removedShare(roots[i], root)),
  );
  const freeSum = free.reduce((sum, share) => sum + share, 0);
  const scale = goal === facts.target || freeSum > wanted ? wanted / freeSum : 1;
  const quotas = evenQuotas(free.map((share) => share * scale));
  // Far from the target, any cost well below the final one does no harm.
  const slack = Math.max(COST_SLACK, (goal / (1.5 * facts.target)) ** 3) * 16 ** facts.shortfalls;
  return {
    limits: surveys.map(({ triangles }, i) => ({
      count: triangles - quotas[i],
      cost: slack * root ** 3,
    })),
    planned: scale * freeSum,
  };
}

/** Every chunk loses the same share, at any cost. */
export function planEvenly(triangles: readonly number[], facts: RoundFacts): RoundPlan {
  const count = triangles.reduce((sum, one) => sum + one, 0);
  const planned = Math.max(0, count - goalOf(count, facts));
  const quotas = evenQuotas(triangles.map((one) => (one * planned) / count));
  return { limits: triangles.map((one, i) => ({ count: one - quotas[i], cost: Infinity })), planned };
}
