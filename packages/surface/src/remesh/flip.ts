import { NO_HALFEDGE, canFlip, type Halfedge } from '@meshpipe/directed-edge';
import { Vector, cosineAt, shapeOf, squaredDistance } from './vectors.js';
import type { Workpiece } from './workpiece.js';

/** A flip may make a dihedral angle with this cosine, or else only a flatter one than before. */
const BEND_COSINE = 0.6;
const MOST_PASSES = 2;

/** Flips edges that are no features, and never so that the surface folds. */
export class Flipper {
  private readonly work: Workpiece;
  private readonly left = new Vector();
  private readonly right = new Vector();
  private readonly both = new Vector();

  constructor(work: Workpiece) {
    this.work = work;
  }

  /** Brings the number of faces at each vertex nearer to its ideal. */
  evenValences(): void {
    const excess = this.findExcess();
    for (let pass = 0; pass < MOST_PASSES && this.sweepValences(excess) > 0;) pass++;
  }

  /** Raises the smallest angles. */
  improveAngles(): void {
    for (let pass = 0; pass < MOST_PASSES && this.sweepAngles() > 0;) pass++;
  }

  /** The ideal is one face for every 60 degrees, which a fixed vertex has to measure. */
  private findExcess(): Float64Array {
    const { work } = this;
    const { topology, positions } = work;
    const excess = new Float64Array(topology.vertexSlots);
    for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
      if (topology.isRemoved(h)) continue;
      const vertex = topology.origin(h);
      excess[vertex]++;
      if (work.isFixed(vertex)) {
        const cosine = cosineAt(positions, vertex, topology.target(h), topology.apex(h));
        if (cosine < 1) excess[vertex] -= (3 * Math.acos(Math.max(-1, cosine))) / Math.PI;
      } else if (topology.firstOutgoing(vertex) === h) {
        excess[vertex] -= topology.isOnBorder(vertex) ? 3 : 6;
      }
    }
    return excess;
  }

  private sweepValences(excess: Float64Array): number {
    const { topology } = this.work;
    let count = 0;
    for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
      const twin = topology.twin(h);
      if (twin < h) continue;
      const a = topology.origin(h);
      const b = topology.origin(twin);
      const c = topology.apex(h);
      const d = topology.apex(twin);
      // The sum of the squares falls by twice as much as this is above 2.
      if (excess[a] + excess[b] - excess[c] - excess[d] < 2.01 || !this.tryFlip(h)) continue;
      excess[a]--;
      excess[b]--;
      excess[c]++;
      excess[d]++;
      count++;
    }
    return count;
  }

  private sweepAngles(): number {
    const { work } = this;
    const { topology, positions } = work;
    let count = 0;
    for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
      const twin = topology.twin(h);
      if (twin < h || !work.isActive(topology.origin(h))) continue;
      const a = topology.origin(h);
      const b = topology.origin(twin);
      const c = topology.apex(h);
      const d = topology.apex(twin);
      // Two good triangles have their common edge as the shorter diagonal.
      if (squaredDistance(positions, c, d) > 2 * squaredDistance(positions, a, b)) continue;
      const before = Math.min(shapeOf(positions, a, b, c), shapeOf(positions, b, a, d));
      const after = Math.min(shapeOf(positions, a, d, c), shapeOf(positions, b, c, d));
      if (after > 1.01 * before && this.tryFlip(h)) count++;
    }
    return count;
  }

  private tryFlip(h: Halfedge): boolean {
    const { work, left, right, both } = this;
    const { topology, positions } = work;
    const twin = topology.twin(h);
    const a = topology.origin(h);
    const b = topology.target(h);
    if (twin === NO_HALFEDGE || !work.isActive(a) || !work.isActive(b)) return false;
    if (work.isFeature(h) || !canFlip(topology, h)) return false;
    const bendBefore = work.normalOf(h, left).cosineTo(work.normalOf(twin, right));
    both.set(0, 0, 0).add(left).add(right);
    left.setToNormal(positions, a, topology.apex(twin), topology.apex(h));
    right.setToNormal(positions, b, topology.apex(h), topology.apex(twin));
    const bend = left.cosineTo(right);
    if (!(bend > BEND_COSINE || bend > bendBefore)) return false;
    // A face between three vertices in a row has only rounding errors for a normal.
    const least = 1e-4 * both.dot(both);
    if (!(left.dot(both) > least && right.dot(both) > least)) return false;
    work.flip(h);
    return true;
  }
}
