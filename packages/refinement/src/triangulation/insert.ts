import { NONE, withCapacity } from '@meshpipe/core/internal';
import { NO_HALFEDGE, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from './triangulation.js';

/**
 * Adds vertices to a constrained Delaunay triangulation, and keeps it one.
 *
 * The triangles that an insertion adds are those round the new vertex: `rim` lists the halfedge of
 * each that faces it. Those that it removed had the same slots, where the slots are not new.
 */
export class Inserter {
  /** Valid up to `rimLength`, until the next insertion. */
  rim = new Int32Array(32);
  rimLength = 0;
  private readonly mesh: Triangulation;
  private doubtful = new Int32Array(32);

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
  }

  /**
   * Splits an edge, or a segment, at a point that rounding may have put beside it.
   * @returns The new vertex, or NONE and no change if a part would be flat or upside down.
   */
  onEdge(h: Halfedge, x: number, y: number): number {
    const { mesh, doubtful } = this;
    const twin = mesh.twin(h);
    if (!this.seesOtherSides(h, x, y)) return NONE;
    if (twin !== NO_HALFEDGE && !this.seesOtherSides(twin, x, y)) return NONE;
    const vertex = mesh.splitEdgeAt(h, x, y);
    doubtful[0] = previous(h);
    doubtful[1] = previous(mesh.twin(next(h)));
    if (twin !== NO_HALFEDGE) {
      doubtful[2] = previous(twin);
      doubtful[3] = previous(mesh.twin(next(twin)));
    }
    this.restoreDelaunay(twin === NO_HALFEDGE ? 2 : 4);
    return vertex;
  }

  /** @returns The new vertex, or NONE and no change unless the point is strictly in the face of `h`. */
  inFace(h: Halfedge, x: number, y: number): number {
    const { mesh, doubtful } = this;
    const isLeft = mesh.sideOf(mesh.origin(h), mesh.target(h), x, y) > 0;
    if (!isLeft || !this.seesOtherSides(h, x, y)) return NONE;
    const vertex = mesh.splitFaceAt(h, x, y);
    doubtful[0] = h;
    doubtful[1] = next(mesh.twin(next(h)));
    doubtful[2] = previous(mesh.twin(previous(h)));
    this.restoreDelaunay(3);
    return vertex;
  }

  private seesOtherSides(h: Halfedge, x: number, y: number): boolean {
    const { mesh } = this;
    const apex = mesh.apex(h);
    return (
      mesh.sideOf(mesh.target(h), apex, x, y) > 0 && mesh.sideOf(apex, mesh.origin(h), x, y) > 0
    );
  }

  /** The first `count` doubtful halfedges face the new vertex, and so do those that flips add. */
  private restoreDelaunay(count: number): void {
    const { mesh } = this;
    let rimLength = 0;
    for (let pending = count; pending > 0;) {
      const h = this.doubtful[--pending] as Halfedge;
      if (mesh.needsFlip(h)) {
        const twin = mesh.twin(h);
        mesh.flip(h);
        if (rimLength + pending + 2 > this.rim.length) this.grow();
        this.doubtful[pending++] = h;
        this.doubtful[pending++] = previous(twin);
      } else {
        this.rim[rimLength++] = h;
      }
    }
    this.rimLength = rimLength;
  }

  private grow(): void {
    this.rim = withCapacity(this.rim, this.rim.length + 1);
    this.doubtful = withCapacity(this.doubtful, this.rim.length);
  }
}
