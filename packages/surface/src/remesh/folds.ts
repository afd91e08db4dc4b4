import { NO_HALFEDGE } from '@meshpipe/directed-edge';
import { Vector, squaredDistance } from './vectors.js';
import type { Workpiece } from './workpiece.js';

/** The cosine of the most that one edit may turn a face. */
const LEAST_COSINE = 0.5;
/** A face that is lower than this share of its base has only rounding errors for a normal. */
const FLAT = 1e-5;

/** Tells whether a vertex can move without folding the surface. */
export class FoldCheck {
  private readonly work: Workpiece;
  private readonly before = new Vector();
  private readonly after = new Vector();
  private readonly around = new Vector();
  /** Three vertices: the new place, and the far edge of a face. */
  private readonly trial = new Float64Array(9);

  constructor(work: Workpiece) {
    this.work = work;
  }

  /** @param merged A neighbour that goes to the same place, so that their faces vanish. */
  allows(vertex: number, place: Vector, merged: number): boolean {
    const { work, before, after, trial } = this;
    const { topology, positions } = work;
    place.store(trial, 0);
    const first = topology.firstOutgoing(vertex);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      const b = topology.target(h);
      const c = topology.apex(h);
      if (b === merged || c === merged) continue;
      after.setToVertex(positions, b).store(trial, 1);
      after.setToVertex(positions, c).store(trial, 2);
      after.setToNormal(trial, 0, 1, 2);
      before.setToNormal(positions, vertex, b, c);
      const noise = (FLAT * squaredDistance(positions, b, c)) ** 2;
      const wasFlat = before.dot(before) <= noise;
      if (after.dot(after) <= noise) {
        if (wasFlat) continue;
        return false;
      }
      if (!wasFlat && after.cosineTo(before) > LEAST_COSINE) continue;
      // The normal of a sliver means little, so a face may also turn towards its neighbours.
      if (!wasFlat && !work.isFree(vertex)) return false;
      if (!(after.cosineTo(work.normalAt(vertex, this.around)) > LEAST_COSINE)) return false;
    }
    return true;
  }
}
