import { range, withCapacity } from '@meshpipe/core/internal';
import { NO_HALFEDGE, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { Triangulation } from '../../triangulation/triangulation.js';
import { Lineage } from './lineage.js';

/**
 * A triangulation that remembers where its new vertices and corners come from, so that attributes
 * can follow. Two corners that a free edge joins must have equal attributes.
 */
export class TracedTriangulation extends Triangulation {
  readonly vertexLineage: Lineage;
  readonly cornerLineage: Lineage;
  /** The row of `cornerLineage` at each corner. Absent when corners are not traced. */
  cornerRows: Uint32Array | undefined;

  constructor(xy: Float64Array, triangles: Uint32Array, tracesCorners: boolean) {
    super(xy, triangles);
    this.vertexLineage = new Lineage(this.vertexSlots);
    this.cornerLineage = new Lineage(triangles.length);
    this.cornerRows = tracesCorners ? range(0, triangles.length) : undefined;
  }

  override flip(h: Halfedge): void {
    const rows = this.cornerRows;
    if (rows) {
      const twin = this.twin(h);
      rows[next(h)] = rows[previous(twin)];
      rows[next(twin)] = rows[previous(h)];
    }
    super.flip(h);
  }

  override splitEdgeAt(h: Halfedge, x: number, y: number): number {
    const a = this.origin(h);
    const b = this.target(h);
    const twin = this.twin(h);
    const vertex = super.splitEdgeAt(h, x, y);
    const share = Math.sqrt(this.squaredDistance(a, vertex) / this.squaredDistance(a, b));
    this.vertexLineage.add(a, b, a, share, 0);
    this.splitCorners(h, share);
    if (twin !== NO_HALFEDGE) this.splitCorners(twin, 1 - share);
    return vertex;
  }

  override splitFaceAt(h: Halfedge, x: number, y: number): number {
    const a = this.origin(h);
    const b = this.target(h);
    const c = this.apex(h);
    const whole = this.sideOf(a, b, this.x(c), this.y(c));
    const weightOfB = this.sideOf(c, a, x, y) / whole;
    const weightOfC = this.sideOf(a, b, x, y) / whole;
    const vertex = super.splitFaceAt(h, x, y);
    this.vertexLineage.add(a, b, c, weightOfB, weightOfC);
    const rows = this.grownRows();
    if (!rows) return vertex;
    const bc = next(this.twin(next(h)));
    const ca = previous(this.twin(previous(h)));
    rows[next(ca)] = rows[h];
    rows[bc] = rows[next(h)];
    rows[next(bc)] = rows[ca] = rows[previous(h)];
    const centre = this.cornerLineage.add(rows[h], rows[bc], rows[ca], weightOfB, weightOfC);
    rows[previous(h)] = rows[previous(bc)] = rows[previous(ca)] = centre;
    return vertex;
  }

  /** After a split of `h`, at `share` of its way. */
  private splitCorners(h: Halfedge, share: number): void {
    const rows = this.grownRows();
    if (!rows) return;
    const rest = next(this.twin(next(h)));
    rows[next(rest)] = rows[next(h)];
    rows[previous(rest)] = rows[previous(h)];
    rows[rest] = rows[next(h)] = this.cornerLineage.add(rows[h], rows[next(h)], rows[h], share, 0);
  }

  private grownRows(): Uint32Array | undefined {
    return (this.cornerRows &&= withCapacity(this.cornerRows, 3 * this.faceSlots));
  }
}
