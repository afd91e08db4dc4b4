import { NO_HALFEDGE, canCollapse, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { FoldCheck } from './folds.js';
import { Vector, squaredDistance } from './vectors.js';
import { LONG, MOVED, SHARP, SHORT, type Workpiece } from './workpiece.js';

/** In sizes. The ends of a longer edge meet at one of them, which stays nearer to the source. */
const LONGEST_TO_CENTRE = 0.7;

/** Removes short edges in passes. A vertex takes part once in each, so the mesh coarsens evenly. */
export class Collapser {
  private readonly work: Workpiece;
  private readonly folds: FoldCheck;
  private readonly place = new Vector();
  private readonly offset = new Vector();
  private tolerated = 0;

  constructor(work: Workpiece) {
    this.work = work;
    this.folds = new FoldCheck(work);
  }

  /** @param tolerated A length that new edges may have, whatever their size. */
  collapseShortEdges(tolerated: number): void {
    this.tolerated = tolerated;
    const lastPass = new Uint32Array(this.work.topology.vertexSlots);
    for (let pass = 1; this.sweep(lastPass, pass) > 0;) pass++;
  }

  /** @param lastPass The last pass that changed each vertex. Only those need another look. */
  private sweep(lastPass: Uint32Array, pass: number): number {
    const { work } = this;
    const { topology } = work;
    let count = 0;
    for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
      if (topology.twin(h) > h || topology.isRemoved(h)) continue;
      const a = topology.origin(h);
      const b = topology.target(h);
      if (Math.max(lastPass[a], lastPass[b]) !== pass - 1) continue;
      if (!work.isActive(a) && !work.isActive(b)) continue;
      if (!(squaredDistance(work.positions, a, b) < (SHORT * work.sizeBetween(a, b)) ** 2))
        continue;
      if (this.tryMiddle(h, a, b) || this.tryEnd(h, a, b) || this.tryEnd(h, b, a)) {
        lastPass[a] = lastPass[b] = pass;
        count++;
      }
    }
    return count;
  }

  private tryMiddle(h: Halfedge, kept: number, removed: number): boolean {
    const { work, place, folds } = this;
    if (
      work.squaredLength(h) > (LONGEST_TO_CENTRE * work.sizes[kept]) ** 2 ||
      !this.mayRemove(h, kept) ||
      !this.mayRemove(h, removed)
    )
      return false;
    place.setToVertex(work.positions, kept).addVertex(work.positions, removed, 1).scale(0.5);
    if (this.stretches(kept) || this.stretches(removed)) return false;
    if (!canCollapse(work.topology, h, kept)) return false;
    if (work.flatnessAt(kept) < SHARP || work.flatnessAt(removed) < SHARP) return false;
    if (!folds.allows(kept, place, removed) || !folds.allows(removed, place, kept)) return false;
    place.store(work.positions, kept);
    work.sizes[kept] = work.sizeBetween(kept, removed);
    work.states[kept] |= MOVED;
    work.collapse(h, kept);
    return true;
  }

  private tryEnd(h: Halfedge, kept: number, removed: number): boolean {
    const { work, place } = this;
    if (!this.mayRemove(h, removed)) return false;
    place.setToVertex(work.positions, kept);
    if (this.stretches(removed) || !canCollapse(work.topology, h, kept)) return false;
    if (
      work.isFree(removed) &&
      work.flatnessAt(removed) < SHARP &&
      work.flatnessAt(removed) < work.flatnessAt(kept)
    )
      return false;
    if (!this.folds.allows(removed, place, kept)) return false;
    work.collapse(h, kept);
    return true;
  }

  /** A vertex on a line goes only along it, and not so that two lines become one. */
  private mayRemove(h: Halfedge, vertex: number): boolean {
    const { work } = this;
    if (!work.isActive(vertex) || work.isFixed(vertex)) return false;
    if (work.isFree(vertex)) return true;
    return work.isFeature(h) && !this.mergesLines(h) && !this.mergesLines(work.topology.twin(h));
  }

  private mergesLines(h: Halfedge): boolean {
    return h !== NO_HALFEDGE && this.work.isFeature(next(h)) && this.work.isFeature(previous(h));
  }

  /** Whether moving the vertex to `place` makes an edge too long. */
  private stretches(vertex: number): boolean {
    const { topology } = this.work;
    const first = topology.firstOutgoing(vertex);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      if (this.isTooFar(vertex, topology.apex(h))) return true;
    }
    return this.isTooFar(vertex, topology.target(first));
  }

  private isTooFar(vertex: number, neighbour: number): boolean {
    const { work, offset } = this;
    offset.setToVertex(work.positions, neighbour).add(this.place, -1);
    const most = Math.max(this.tolerated, LONG * work.sizeBetween(vertex, neighbour));
    const squared = offset.dot(offset);
    return squared > most * most && squared > squaredDistance(work.positions, vertex, neighbour);
  }
}
