import { Growable } from '@meshpipe/core/internal';
import { NO_HALFEDGE, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from './triangulation.js';

/** Finds, with no edit, where the triangles that an insertion would remove meet a limit. */
export class CavityProbe {
  private readonly mesh: Triangulation;
  private readonly pending = new Growable(new Int32Array(32));
  private readonly limits = new Growable(new Int32Array(32));

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
  }

  /**
   * The segments and borders round the cavity of a point that is on `h`, or else in its face.
   * Each is seen from the inside, and the list is valid until the next call.
   */
  limitsAround(h: Halfedge, isOnEdge: boolean, x: number, y: number): Growable<Int32Array> {
    const { mesh, pending, limits } = this;
    limits.length = 0;
    this.enter(h);
    if (!isOnEdge) pending.push(h);
    else if (mesh.twin(h) !== NO_HALFEDGE) this.enter(mesh.twin(h));
    // A cavity has no vertex inside, so its faces form a tree and none is reached twice.
    while (pending.length > 0) {
      const side = pending.values[--pending.length] as Halfedge;
      const twin = mesh.twin(side);
      if (twin === NO_HALFEDGE || mesh.isSegment(side)) limits.push(side);
      else if (mesh.encircles(twin, x, y)) this.enter(twin);
    }
    return limits;
  }

  private enter(through: Halfedge): void {
    this.pending.push(next(through));
    this.pending.push(previous(through));
  }
}
