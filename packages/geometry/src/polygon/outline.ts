import { withCapacity, type Positions } from '@meshpipe/core/internal';
import { orient2d } from '../predicates.js';

/**
 * The rings of one polygon, seen along the axis nearest its normal, as circular lists of nodes
 * with the inside on their left. Dropping a coordinate rounds nothing, so signs stay exact.
 */
export class Outline {
  size = 0;
  x = new Float64Array(64);
  y = new Float64Array(64);
  next = new Int32Array(64);
  previous = new Int32Array(64);
  /** The corner that each node stands for. */
  corner = new Uint32Array(64);
  private xAxis = 0;
  private yAxis = 1;

  /** Starts again with corners `start` up to `end` as the outer ring, whose first node is 0. */
  reset(points: Positions, start: number, end: number): void {
    let largest = -1;
    for (let axis = 0; axis < 3; axis++) {
      const other = (axis + 1) % 3;
      const area = twiceArea(points, start, end, axis, other);
      if (Math.abs(area) <= largest) continue;
      largest = Math.abs(area);
      this.xAxis = area < 0 ? other : axis;
      this.yAxis = area < 0 ? axis : other;
    }
    this.size = 0;
    this.addRing(points, start, end, false);
  }

  /** Adds an inner ring that runs either way, and returns its leftmost node. */
  addHole(points: Positions, start: number, end: number): number {
    let leftmost = this.size;
    this.addRing(points, start, end, twiceArea(points, start, end, this.xAxis, this.yAxis) > 0);
    for (let node = leftmost; node < this.size; node++) {
      if (this.compare(node, leftmost) < 0) leftmost = node;
    }
    return leftmost;
  }

  /** A new node in the same place, not yet linked. */
  duplicate(node: number): number {
    return this.addNode(this.x[node], this.y[node], this.corner[node]);
  }

  link(from: number, to: number): void {
    this.next[from] = to;
    this.previous[to] = from;
  }

  /** Positive when c is to the left of the line from a to b. Exact. */
  side(a: number, b: number, c: number): number {
    const { x, y } = this;
    return orient2d(x[a], y[a], x[b], y[b], x[c], y[c]);
  }

  /** Orders by x, then y; 0 for nodes in the same place. */
  compare(a: number, b: number): number {
    return this.x[a] - this.x[b] || this.y[a] - this.y[b];
  }

  /** The first node along `links` that is in another place, if the ring has one. */
  stepAway(node: number, links: Int32Array): number {
    let other = links[node];
    while (other !== node && this.compare(other, node) === 0) other = links[other];
    return other;
  }

  private addRing(points: Positions, start: number, end: number, isReversed: boolean): void {
    const first = this.size;
    for (let i = start; i < end; i++) {
      const corner = isReversed ? end - 1 - (i - start) : i;
      const x = points[3 * corner + this.xAxis];
      const node = this.addNode(x, points[3 * corner + this.yAxis], corner);
      if (node > first) this.link(node - 1, node);
    }
    this.link(this.size - 1, first);
  }

  private addNode(x: number, y: number, corner: number): number {
    const node = this.size++;
    if (node === this.x.length) {
      this.x = withCapacity(this.x, this.size);
      this.y = withCapacity(this.y, this.size);
      this.next = withCapacity(this.next, this.size);
      this.previous = withCapacity(this.previous, this.size);
      this.corner = withCapacity(this.corner, this.size);
    }
    this.x[node] = x;
    this.y[node] = y;
    this.corner[node] = corner;
    return node;
  }
}

/** Signed, in the plane of axes `u` and `v`. */
function twiceArea(points: Positions, start: number, end: number, u: number, v: number): number {
  const u0 = points[3 * start + u];
  const v0 = points[3 * start + v];
  let sum = 0;
  for (let at = 3 * start + 3; at < 3 * end - 3; at += 3) {
    sum += (points[at + u] - u0) * (points[at + 3 + v] - v0);
    sum -= (points[at + v] - v0) * (points[at + 3 + u] - u0);
  }
  return sum;
}
