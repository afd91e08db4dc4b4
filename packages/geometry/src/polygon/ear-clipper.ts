import { Growable, NONE, withCapacity, type Positions } from '@meshpipe/core/internal';
import { bridgeHoles } from './bridges.js';
import { Obstacles } from './obstacles.js';
import { Outline } from './outline.js';

// What may be clipped. Each standard admits what those before it do, and is used once they fail.
const SHAPELY_EARS = 0;
const ALL_EARS = 1;
const FLAT_CORNERS = 2;
/** From here on, the ring crosses itself. */
const CONVEX_CORNERS = 3;
const ANY_CORNER = 4;

/** Bounds the time spent on a ring that crosses itself. */
const PASSES_PER_STANDARD = 8;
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

  /** @param triangles Receives three corners for each triangle. */
  constructor(triangles: Growable<Uint32Array>) {
    this.triangles = triangles;
  }

  /** n corners with h holes give n + 2h - 2 triangles, which run as the outer ring does. */
  triangulate(points: Positions, start: number, end: number, loopStarts?: Uint8Array): void {
    this.load(points, start, end, loopStarts);
    for (let standard = SHAPELY_EARS; this.remaining > 2; standard++) {
      for (let pass = 0; pass < PASSES_PER_STANDARD && this.remaining > 2; pass++) {
        if (!this.clipAll(standard)) break;
      }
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
  private clipAll(standard: number): boolean {
    const { outline, queue, states } = this;
    const before = this.remaining;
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
        if (this.remaining === 3 || this.canClip(node, standard)) this.clip(node);
      }
    }
    return this.remaining < before;
  }

  private isRepeated(node: number): boolean {
    return this.outline.compare(node, this.outline.next[node]) === 0;
  }

  private canClip(tip: number, standard: number): boolean {
    if (standard >= ANY_CORNER || this.isRepeated(tip)) return true;
    const before = this.outline.previous[tip];
    const after = this.outline.next[tip];
    const turn = this.outline.side(before, tip, after);
    if (turn <= 0) return turn === 0 && standard >= FLAT_CORNERS;
    if (standard >= CONVEX_CORNERS) return true;
    if (standard < ALL_EARS && this.makesSliver(before, tip, after)) return false;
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
