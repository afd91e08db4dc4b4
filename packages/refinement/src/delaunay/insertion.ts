// Bowyer and Watson's insertion. A new point p removes the triangles whose circles hold it, and is
// joined to the rim of that cavity:
//
//     +-----+             +-----+
//    / \ p / \           / \   / \
//   +---\-/---+   =>    +--- p ---+
//    \   +   /           \   |   /
//
// Each edge of the hull has an outer triangle, whose third corner is the vertex at infinity and
// whose circle is the half-plane beyond the edge. So every halfedge has a twin, and a point outside
// the hull is no special case.
import { NONE, withCapacity } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { coincide, isInCircle, orientation, precedes } from './predicates.js';

export const INFINITY = -1;

/** Whether p is left of the line from a to b, or on it and between them. */
function isBeyond(xy: Float64Array, a: number, b: number, p: number): boolean {
  const side = orientation(xy, a, b, p);
  return side === 0 ? precedes(xy, a, p) === precedes(xy, p, b) : side > 0;
}

function isInOuterCircle(xy: Float64Array, a: number, b: number, c: number, p: number): boolean {
  if (a === INFINITY) return isBeyond(xy, b, c, p);
  return b === INFINITY ? isBeyond(xy, c, a, p) : isBeyond(xy, a, b, p);
}

/** The Delaunay triangulation of the points inserted so far, closed by its outer triangles. */
export class GrowingTriangulation {
  readonly origins: Int32Array;
  readonly twins: Int32Array;
  halfedgeCount = 12;
  private readonly xy: Float64Array;
  /** A halfedge of an inner triangle at the last point. */
  private recent = 0 as Halfedge;
  /** Halfedges that face the cavity from outside and are yet to be tested. */
  private pending = new Int32Array(64);
  /** The first halfedge of each triangle that is free for the new fan. */
  private vacant = new Int32Array(64);

  /** Starts with the counter-clockwise triangle a, b, c. */
  constructor(xy: Float64Array, a: number, b: number, c: number) {
    this.xy = xy;
    // A closed surface of n vertices has 2n - 4 triangles, and infinity is one more vertex.
    this.origins = new Int32Array(3 * (xy.length - 2));
    this.twins = new Int32Array(this.origins.length);
    this.origins.set([a, b, c, b, a, INFINITY, c, b, INFINITY, a, c, INFINITY]);
    this.twins.set([3, 6, 9, 0, 11, 7, 1, 5, 10, 2, 8, 4]);
  }

  /** @returns The vertex that is at p's place already, in which case nothing changes, or NONE. */
  insert(p: number): number {
    const { origins, xy } = this;
    const h = this.locate(p);
    const a = origins[h];
    const b = origins[next(h)];
    const c = origins[previous(h)];
    if (c !== INFINITY) {
      if (coincide(xy, a, p)) return a;
      if (coincide(xy, b, p)) return b;
      if (coincide(xy, c, p)) return c;
    }
    this.replaceCavity(h, p);
    return NONE;
  }

  /**
   * Walks across edges that have p on their far side; in a Delaunay mesh that cannot cycle.
   * @returns A halfedge of the triangle that holds p, or the outer side of a hull edge that p sees.
   */
  private locate(p: number): Halfedge {
    const { origins, twins, xy } = this;
    let h = this.recent;
    if (orientation(xy, origins[h], origins[next(h)], p) < 0) h = twins[h] as Halfedge;
    for (;;) {
      const right = next(h);
      const left = previous(h);
      const apex = origins[left];
      if (apex === INFINITY) return h;
      if (orientation(xy, origins[right], apex, p) < 0) h = twins[right] as Halfedge;
      else if (orientation(xy, apex, origins[h], p) < 0) h = twins[left] as Halfedge;
      else return h;
    }
  }

  /**
   * A cavity has no vertex inside, so its triangles form a tree. A depth-first search meets each of
   * them once and the rim's edges in counter-clockwise order, and builds the fan as it goes.
   */
  private replaceCavity(start: Halfedge, p: number): void {
    const { origins, twins, xy } = this;
    let { pending, vacant } = this;
    pending[0] = twins[previous(start)];
    pending[1] = twins[next(start)];
    pending[2] = twins[start];
    const first = start - (start % 3);
    vacant[0] = this.halfedgeCount;
    vacant[1] = this.halfedgeCount + 3;
    vacant[2] = first;
    this.halfedgeCount += 6;

    let pendingCount = 3;
    let vacantCount = 3;
    let firstSpoke = NONE;
    // Until the fan closes, the first spoke is linked to a halfedge that is overwritten later.
    let lastSpoke = this.halfedgeCount - 5;
    while (pendingCount > 0) {
      const h = pending[--pendingCount] as Halfedge;
      const right = next(h);
      const left = previous(h);
      const a = origins[h];
      const b = origins[right];
      const c = origins[left];
      if ((a | b | c) < 0 ? isInOuterCircle(xy, a, b, c, p) : isInCircle(xy, a, b, c, p)) {
        if (pendingCount + 2 > pending.length) {
          this.pending = pending = withCapacity(pending, pendingCount + 2);
          this.vacant = vacant = withCapacity(vacant, pending.length);
        }
        pending[pendingCount++] = twins[left];
        pending[pendingCount++] = twins[right];
        vacant[vacantCount++] = h - (h % 3);
        continue;
      }
      const rim = vacant[--vacantCount];
      origins[rim] = b;
      origins[rim + 1] = a;
      origins[rim + 2] = p;
      twins[rim] = h;
      twins[h] = rim;
      twins[rim + 2] = lastSpoke;
      twins[lastSpoke] = rim + 2;
      lastSpoke = rim + 1;
      if (firstSpoke === NONE) firstSpoke = rim + 2;
      if ((a | b) >= 0) this.recent = rim as Halfedge;
    }
    twins[firstSpoke] = lastSpoke;
    twins[lastSpoke] = firstSpoke;
  }
}
