// Shares a count of triangles out among chunks as one queue over the whole mesh would.
//
// That queue stops at some cost, the same everywhere. A collapse costs (curvature × length²)² ×
// area, which goes with the inverse cube of the density. So at cost t, a vertex that now costs
// c < t survives with a chance proportional to (c / t)^(1/3). Each round solves this model for the
// t that gives its goal, and goes only part of the way, so that later rounds mend its errors and
// thin out the borders that it had to leave.
import type { ChunkSize, Survey } from './decimate.js';
import type { Limits } from './orders.js';

/** The share of the surplus triangles that a round leaves. */
const SURPLUS_LEFT = 1 / 8;
/** The least share of its free part that a chunk keeps. Less would leave slivers at its border. */
const LEAST_KEPT = 1 / 12;
/** Within this factor of the target, one more round ends the work. */
const NEAR_TARGET = 1.15;
/** Beyond this factor, what a round does hardly shows in the result. */
const FAR_FROM_TARGET = 48;
/** Such a round leaves at least this many times the target, and this share of a chunk. */
const ROUGH_MARGIN = 5;
const LEAST_KEPT_ROUGHLY = 1 / 24;
/** A vertex just under the cost goes together with a neighbour, and one of the two remains. */
const SURVIVAL_AT_COST = 0.7;
/** How far past the model's cost a chunk may go to meet its quota. */
const COST_SLACK = 3;

export interface RoundFacts {
  readonly index: number;
  readonly count: number;
  readonly target: number;
  /** How many rounds have fallen far short of their plans. Each one trusts the model less. */
  readonly shortfalls: number;
}

/** Hands out the limits of a round's chunks, in order. */
export class Quotas {
  /** How many triangles the chunks so far should remove. */
  planned = 0;
  private readonly shareOf: (index: number, size: ChunkSize) => number;
  private readonly common: Omit<Limits, 'count'>;
  private granted = 0;

  constructor(shareOf: (index: number, size: ChunkSize) => number, common: Omit<Limits, 'count'>) {
    this.shareOf = shareOf;
    this.common = common;
  }

  /** A quota is even, since a collapse removes two faces; their sum keeps up with the shares'. */
  next(index: number, size: ChunkSize): Limits {
    const share = this.shareOf(index, size);
    this.planned += share;
    const owed = this.planned - this.granted;
    const quota = share > 0 ? Math.max(0, 2 * Math.ceil(owed / 2 - 1e-6)) : 0;
    this.granted += quota;
    return { count: size.triangles - quota, ...this.common };
  }
}

export function isFar({ count, target, shortfalls }: RoundFacts): boolean {
  return shortfalls === 0 && count > FAR_FROM_TARGET * target;
}

function isLast({ index, count, target }: RoundFacts): boolean {
  return index > 0 && count <= NEAR_TARGET * target;
}

/** The share of all triangles that the round should remove. */
function wantedShare(facts: RoundFacts): number {
  return (isLast(facts) ? 1 : 1 - SURPLUS_LEFT) * Math.max(0, 1 - facts.target / facts.count);
}

/** The share of a chunk's vertices that go below the cost whose cube root is `root`. */
function removedShare({ roots }: Survey, root: number): number {
  let removed = 0;
  for (let i = 0; i < roots.length; i++) {
    if (roots[i] < root) removed += 1 - (SURVIVAL_AT_COST * roots[i]) / root;
  }
  return removed / roots.length;
}

/** The cube root of the cost at which this share of the triangles goes; Infinity if none can. */
function solveRoot(surveys: readonly Survey[], share: number): number {
  const removedAt = (root: number): number =>
    surveys.reduce((sum, one) => sum + one.triangles * removedShare(one, root), 0);
  // Bisection of the exponent, over every root that a Float64 cost can have.
  let [low, high] = [2 ** -360, 2 ** 340];
  const triangles = surveys.reduce((sum, one) => sum + one.triangles, 0);
  // Where features hold much of the mesh, the rest must still go cheapest first.
  const wanted = Math.min(share * triangles, (1 - LEAST_KEPT) * removedAt(high));
  if (wanted === 0) return Infinity;
  for (let step = 0; step < 24; step++) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (removedAt(middle) < wanted) low = middle;
    else high = middle;
  }
  return high;
}

/** Every chunk loses the same share of what is not on its border, at any cost. */
export function shareEvenly(facts: RoundFacts): Quotas {
  const share = wantedShare(facts);
  // No later round makes up for what the last one leaves.
  const isAll = isLast(facts);
  const shareOf = (_: number, size: ChunkSize) =>
    share * size.triangles * (isAll ? 1 : size.freeShare);
  return new Quotas(shareOf, { cost: Infinity });
}

/**
 * Well above the target, a higher cost does no harm. The slack grows only linearly, because on
 * noise a cost goes with the area alone.
 */
function costLimit(root: number, facts: RoundFacts): number {
  const goal = (1 - wantedShare(facts)) * facts.count;
  return (
    Math.max(COST_SLACK, goal / (COST_SLACK * facts.target)) * 16 ** facts.shortfalls * root ** 3
  );
}

/** For a far round, from surveys of only some chunks: the cost alone protects the detail. */
export function shareRoughly(surveys: readonly Survey[], facts: RoundFacts): Quotas | undefined {
  const root = solveRoot(surveys, wantedShare(facts));
  if (root === Infinity) return undefined;
  const kept = Math.max(LEAST_KEPT_ROUGHLY, (ROUGH_MARGIN * facts.target) / facts.count);
  const shareOf = (_: number, size: ChunkSize) => (1 - kept) * size.triangles * size.freeShare;
  return new Quotas(shareOf, { cost: costLimit(root, facts), isRough: true });
}

/** From surveys of all chunks. */
export function shareByCost(surveys: readonly Survey[], facts: RoundFacts): Quotas {
  const { count } = facts;
  const wanted = wantedShare(facts) * count;
  const root = solveRoot(surveys, wanted / count);
  if (root === Infinity) return shareEvenly(facts);

  const shares = surveys.map(
    (one) => one.triangles * one.freeShare * Math.min(1 - LEAST_KEPT, removedShare(one, root)),
  );
  const sum = shares.reduce((total, share) => total + share, 0);
  const scale = isLast(facts) || sum > wanted ? wanted / sum : 1;
  return new Quotas((index) => scale * shares[index], { cost: costLimit(root, facts) });
}
