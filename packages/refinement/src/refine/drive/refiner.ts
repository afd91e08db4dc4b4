import { NONE } from '@meshpipe/core/internal';
import { faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { ANY_EFFORT, FINE, LARGE, NO_EFFORT, SKINNY } from '../draft.js';
import type { Judge } from '../judge.js';
import { INSERTED, REFUSED, type Patch } from '../patch/patch.js';
import type { Selector } from '../select/selector.js';
import { FaceQueue, FaceStack } from './face-queue.js';

/** Which triangles are to go, and how. */
export interface Goal {
  /** SKINNY and LARGE ask for work. A LARGE triangle gets it at any depth. */
  flawOf(face: number): number;
  readonly select: Selector;
  /** How many generations of new bad triangles follow one that is taken from the list. */
  readonly depth: number;
  /** Whether new bad triangles come before the rest of the list. */
  readonly isRecursive: boolean;
  /** Set when only the largest triangles are wanted: their parts are still too large. */
  readonly isCoarse?: boolean;
}

/** When to stop short. */
export interface Quota {
  /** The most triangles that the patch may grow to. */
  readonly triangles: number;
  /** How many vertices may be added. */
  readonly vertices: number;
  /** How many more each vertex earns that a bound on area asks for. */
  readonly credit: number;
}

export function effortAt(depth: number): number {
  return Math.min(ANY_EFFORT, depth + 1);
}

/**
 * The iterative and the recursive driver. What is left to do is all in the patch's efforts, so work
 * that a wall or the quota stops goes on in a later round, at its depth.
 */
export class Refiner {
  /** What is left of the quota's vertices. */
  allowance: number;
  private readonly patch: Patch;
  private readonly judge: Judge;
  private readonly goal: Goal;
  private readonly quota: Quota;
  private readonly queue: FaceQueue;
  private readonly stack: FaceStack;
  /** For the triangles that the current insertion makes. */
  private effortLeft = NO_EFFORT;
  private cost = 1;

  constructor(patch: Patch, judge: Judge, goal: Goal, quota: Quota) {
    this.patch = patch;
    this.judge = judge;
    this.goal = goal;
    this.quota = quota;
    this.allowance = quota.vertices;
    this.queue = new FaceQueue(patch.mesh);
    this.stack = new FaceStack(patch.mesh);
    patch.onInsertion = () => this.reviewNewFaces();
  }

  get isSpent(): boolean {
    return this.allowance < 1 || this.patch.mesh.faceSlots >= this.quota.triangles;
  }

  isWaiting(face: number): boolean {
    return this.patch.efforts[face] !== NO_EFFORT && this.goal.flawOf(face) >= SKINNY;
  }

  /** Removes every bad triangle that has effort left, the largest first. */
  refineAll(): void {
    for (let face = 0; face < this.patch.mesh.faceSlots; face++) {
      if (this.isWaiting(face)) this.queue.push(face);
    }
    this.drain();
  }

  /** Removes one triangle if it is bad, and then those that this makes, to the goal's depth. */
  refineOne(face: number): void {
    if (this.goal.flawOf(face) === FINE) return;
    this.patch.efforts[face] = effortAt(this.goal.depth);
    if (this.isWaiting(face)) this.stack.push(face);
    this.drain();
  }

  private drain(): void {
    while (!this.isSpent) {
      let face = this.stack.pop();
      if (face === NONE) face = this.queue.pop();
      if (face === NONE) return;
      this.attack(face);
    }
  }

  private attack(face: number): void {
    const { patch, goal } = this;
    const effort = patch.efforts[face];
    this.effortLeft = effort === ANY_EFFORT || goal.isCoarse ? effort : effort - 1;
    this.cost = goal.flawOf(face) === LARGE ? 1 - this.quota.credit : 1;
    // It goes under its successors, and comes up again unless it has died by then.
    this.stack.push(face);
    const attempt = goal.select(patch, face, this.judge);
    if (attempt !== INSERTED) this.stack.pop();
    if (attempt === REFUSED) patch.efforts[face] = NO_EFFORT;
  }

  private reviewNewFaces(): void {
    const { goal } = this;
    const { inserter, efforts } = this.patch;
    this.allowance -= this.cost;
    for (let i = 0; i < inserter.rimLength; i++) {
      const face = faceOf(inserter.rim[i] as Halfedge);
      const flaw = goal.flawOf(face);
      efforts[face] = flaw === LARGE ? effortAt(goal.depth) : this.effortLeft;
      if (flaw < SKINNY || efforts[face] === NO_EFFORT) continue;
      if (goal.isRecursive && flaw !== LARGE) this.stack.push(face);
      else this.queue.push(face);
    }
  }
}
