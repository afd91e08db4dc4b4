import { Growable, NONE, withCapacity, type Positions } from '@meshpipe/core/internal';
import { bridgeHoles } from './bridges.js';
import { Obstacles } from './obstacles.js';
import { Outline } from './outline.js';

/** How often a rule that still finds ears is tried again. It bounds the time on any input. */
const PASSES_PER_RULE = 8;
/** An angle with a smaller tangent may be a straight one that was rounded. */
const NEARLY_STRAIGHT = 1e-3;

const IDLE = 0;
const QUEUED = 1;
/** Queued, and to go round once more. This spreads the clipping, and keeps triangles small. */
const POSTPONED = 2;

/** Triangulates one polygon after another, in the same memory. */
export class EarClipper {
  private readonly outline = new Outline();
  private readonly obstacles = new Obstacles(this.outline);
  private readonly holes = new Growable(new Uint32Array(4));
  private readonly queue = new Growable(new Int32Array(64));
  private states = new Uint8Array(64);
  private readonly triangles: Growable<Uint32Array>;
  /** A node that is still in the ring, and how many are. */
  private survivor = 0;
  private remaining = 0;
  private avoidsSlivers = true;
  /** A corner whose doubled area is at most this is clipped, ear or not. */
  private forcedArea = -1;
  /** The least such area above it that the last pass met. */
  private smallestRefused = Infinity;

  /** @param triangles Receives three corners for each triangle. */
  constructor(triangles: Growable<Uint32Array>) {
    this.triangles = triangles;
  }

  /** n corners with h holes give n + 2h - 2 triangles, which run as the outer ring does. */
  triangulate(points: Positions, start: number, end: number, loopStarts?: Uint8Array): void {
    this.load(points, start, end, loopStarts);
    this.clipWhilePossible(true, -1);
    this.clipWhilePossible(false, -1);
    // What is left has no width, or crosses itself. Giving up the smallest corners frees new ears.
    for (let forced = 0; this.remaining > 2; forced = 4 * Math.max(forced, this.smallestRefused)) {
      this.clipWhilePossible(false, forced);
    }
  }

  private clipWhilePossible(avoidsSlivers: boolean, forcedArea: number): void {
    this.avoidsSlivers = avoidsSlivers;
    this.forcedArea = forcedArea;
    for (let pass = 0; pass < PASSES_PER_RULE && this.remaining > 2; pass++) {
      if (!this.clipAll()) break;
    }
  }

  private load(points: Positions, start: number, end: number, loopStarts?: Uint8Array): void {
    const { outline, holes } = this;
    holes.length = 0;
    for (let first = start, corner = start + 1; corner <= end; corner++) {
      if (corner < end && !loopStarts?.[corner]) continue;
      if (first === start) outline.reset(points, first, corner);
      else holes.push(outline.addHole(points, first, corner));
      first = corner;
    }
    if (holes.length > 0) bridgeHoles(outline, holes.view());
    this.obstacles.reset();
    this.states = withCapacity(this.states, outline.size);
    this.survivor = 0;
    this.remaining = 1;
    for (let node = outline.next[0]; node !== 0; node = outline.next[node]) this.remaining++;
  }

  /** Tries every corner, and again each whose neighbour goes. Tells whether any was clipped. */
  private clipAll(): boolean {
    const { outline, queue, states } = this;
    const before = this.remaining;
    this.smallestRefused = Infinity;
    queue.length = 0;
    for (let node = this.survivor; queue.length < before; node = outline.next[node]) {
      queue.push(node);
      // Corners of no extent go first, since they would hide the true angle from their neighbours.
      states[node] = this.isRepeated(node) ? QUEUED : POSTPONED;
    }
    for (let head = 0; head < queue.length && this.remaining > 2; head++) {
      const node = queue.values[head];
      if (states[node] === POSTPONED) {
        states[node] = QUEUED;
        queue.push(node);
      } else {
        states[node] = IDLE;
        if (this.remaining === 3 || this.canClip(node)) this.clip(node);
      }
    }
    return this.remaining < before;
  }

  private isRepeated(node: number): boolean {
    return this.outline.compare(node, this.outline.next[node]) === 0;
  }

  private canClip(tip: number): boolean {
    const before = this.outline.previous[tip];
    const after = this.outline.next[tip];
    const turn = this.outline.side(before, tip, after);
    if (this.isRepeated(tip) || !(Math.abs(turn) > this.forcedArea)) return true;
    this.smallestRefused = Math.min(this.smallestRefused, Math.abs(turn));
    if (turn <= 0 || (this.avoidsSlivers && this.makesSliver(before, tip, after))) return false;
    return !this.obstacles.reachInto(before, tip, after);
  }

  /** Whether the ear is a sliver, or its diagonal would leave one beside it. */
  private makesSliver(before: number, tip: number, after: number): boolean {
    const { next, previous } = this.outline;
    return (
      this.isNearlyBetween(before, tip, after) ||
      this.isNearlyBetween(before, previous[before], after) ||
      this.isNearlyBetween(before, next[after], after)
    );
  }

  private isNearlyBetween(a: number, middle: number, b: number): boolean {
    const { x, y } = this.outline;
    const dot = (x[middle] - x[a]) * (x[b] - x[middle]) + (y[middle] - y[a]) * (y[b] - y[middle]);
    return dot > 0 && Math.abs(this.outline.side(a, middle, b)) < NEARLY_STRAIGHT * dot;
  }

  private clip(tip: number): void {
    const { outline, triangles } = this;
    const before = outline.previous[tip];
    const after = outline.next[tip];
    triangles.push(outline.corner[before]);
    triangles.push(outline.corner[tip]);
    triangles.push(outline.corner[after]);
    outline.link(before, after);
    outline.next[tip] = NONE;
    this.survivor = after;
    this.remaining--;
    this.revisit(before);
    this.revisit(after);
  }

  private revisit(node: number): void {
    if (this.states[node] === IDLE) this.queue.push(node);
    this.states[node] = this.states[node] === IDLE ? QUEUED : POSTPONED;
  }
}
