import { NONE } from '@meshpipe/core/internal';
import { BVH_STACK_SIZE, buildBvh, type Bvh } from '../bvh.js';
import { orient2d } from '../predicates.js';
import type { Outline } from './outline.js';

/** Up to here, trying every node is faster than a tree. */
const FEW_NODES = 48;

/** Finds what is in the way of an ear. A node that has been clipped has NONE as its `next`. */
export class Obstacles {
  private readonly outline: Outline;
  private readonly stack = new Uint32Array(BVH_STACK_SIZE);
  private tree: Bvh | undefined;
  /** Whether other edges run back along the ear's two. If both, it may be a bend of no width. */
  private isFirstRetraced = false;
  private isSecondRetraced = false;

  constructor(outline: Outline) {
    this.outline = outline;
  }

  /** Call once the outline has all its nodes. */
  reset(): void {
    const { size, x, y } = this.outline;
    this.tree = undefined;
    if (size <= FEW_NODES) return;
    const boxes = new Float64Array(6 * size);
    for (let node = 0; node < size; node++) {
      boxes[6 * node] = boxes[6 * node + 3] = x[node];
      boxes[6 * node + 1] = boxes[6 * node + 4] = y[node];
    }
    this.tree = buildBvh(boxes);
  }

  /** Whether the rest of the ring reaches into the counter-clockwise triangle a, b, c. */
  reachInto(a: number, b: number, c: number): boolean {
    const { next, previous } = this.outline;
    this.isFirstRetraced = this.runsBack(previous[a], a, a, b);
    this.isSecondRetraced = this.runsBack(c, next[c], b, c);
    if (this.isFirstRetraced && this.isSecondRetraced) return true;
    if (this.tree) return this.search(this.tree, a, b, c);
    for (let node = next[c]; node !== a; node = next[node]) {
      if (this.blocks(node, a, b, c)) return true;
    }
    return false;
  }

  private search({ boxes, links, items }: Bvh, a: number, b: number, c: number): boolean {
    const { stack } = this;
    const { next } = this.outline;
    stack[0] = 0;
    for (let size = 1; size > 0;) {
      const box = stack[--size];
      if (this.misses(boxes, 6 * box, a, b, c)) continue;
      const link = links[2 * box];
      const length = links[2 * box + 1];
      if (length === 0) {
        stack[size++] = link;
        stack[size++] = box + 1;
      }
      for (let i = link; i < link + length; i++) {
        const node = items[i];
        const isOther = next[node] !== NONE && node !== a && node !== b && node !== c;
        if (isOther && this.blocks(node, a, b, c)) return true;
      }
    }
    return false;
  }

  private misses(boxes: Float64Array, at: number, a: number, b: number, c: number): boolean {
    const { x, y } = this.outline;
    return (
      boxes[at] > Math.max(x[a], x[b], x[c]) ||
      boxes[at + 1] > Math.max(y[a], y[b], y[c]) ||
      boxes[at + 3] < Math.min(x[a], x[b], x[c]) ||
      boxes[at + 4] < Math.min(y[a], y[b], y[c]) ||
      this.isBoxRightOf(boxes, at, a, b) ||
      this.isBoxRightOf(boxes, at, b, c) ||
      this.isBoxRightOf(boxes, at, c, a)
    );
  }

  private isBoxRightOf(boxes: Float64Array, at: number, from: number, to: number): boolean {
    const { x, y } = this.outline;
    const leftmostX = boxes[y[to] > y[from] ? at : at + 3];
    const leftmostY = boxes[x[to] > x[from] ? at + 4 : at + 1];
    return orient2d(x[from], y[from], x[to], y[to], leftmostX, leftmostY) < 0;
  }

  private blocks(node: number, a: number, b: number, c: number): boolean {
    const { outline } = this;
    const diagonalSide = outline.side(c, a, node);
    if (diagonalSide < 0) return false;
    const firstSide = outline.side(a, b, node);
    if (firstSide < 0) return false;
    const secondSide = outline.side(b, c, node);
    if (secondSide < 0) return false;
    if (firstSide > 0 && secondSide > 0) return true;
    // The ring touches itself here, which matters only if the node's edges lead inside or retrace.
    this.isFirstRetraced ||= this.retraces(node, a, b);
    this.isSecondRetraced ||= this.retraces(node, b, c);
    return (
      (this.isFirstRetraced && this.isSecondRetraced) ||
      this.leadsInside(outline.next[node], a, b, c, firstSide, secondSide, diagonalSide) ||
      this.leadsInside(outline.previous[node], a, b, c, firstSide, secondSide, diagonalSide)
    );
  }

  private retraces(node: number, from: number, to: number): boolean {
    const { next, previous } = this.outline;
    return (
      this.runsBack(previous[node], node, from, to) || this.runsBack(node, next[node], from, to)
    );
  }

  /** Whether the edge from p to q overlaps the edge from a to b, the other way. */
  private runsBack(p: number, q: number, a: number, b: number): boolean {
    const { outline } = this;
    const way = Math.sign(outline.compare(b, a));
    return (
      way * outline.compare(p, q) > 0 &&
      way * outline.compare(p, a) > 0 &&
      way * outline.compare(b, q) > 0 &&
      outline.side(a, b, p) === 0 &&
      outline.side(a, b, q) === 0
    );
  }

  /** For an edge to `end` from a point of the triangle that lies on the sides given as 0. */
  // prettier-ignore
  private leadsInside(
    end: number, a: number, b: number, c: number,
    firstSide: number, secondSide: number, diagonalSide: number,
  ): boolean {
    const { outline } = this;
    return (
      (firstSide > 0 || outline.side(a, b, end) > 0) &&
      (secondSide > 0 || outline.side(b, c, end) > 0) &&
      (diagonalSide > 0 || outline.side(c, a, end) > 0)
    );
  }
}
