import { withCapacity } from '@meshpipe/core/internal';
import {
  NO_HALFEDGE,
  faceOf,
  next,
  previous,
  type DirectedEdges,
  type Halfedge,
} from '@meshpipe/directed-edge';
import type { Step } from './step.js';

/**
 * The faces that an edit would change, before it is made. In each, one corner gets another vertex
 * and the opposite edge stays.
 */
export class Patch {
  count = 0;
  /** The corner that changes in each face. */
  corners = new Int32Array(32);
  /** Its vertex afterwards, which may be the surface's spare one. */
  newVertices = new Int32Array(32);
  /** The edited edge's two halfedges; the second may be NO_HALFEDGE. */
  edge = NO_HALFEDGE;
  twin = NO_HALFEDGE;
  /** Whether the faces of the edge vanish, as in a collapse, or are the ones that change. */
  isCollapse = false;
  private readonly topology: DirectedEdges;

  constructor(topology: DirectedEdges) {
    this.topology = topology;
  }

  corner(i: number): Halfedge {
    return this.corners[i] as Halfedge;
  }

  /** @param place The vertex whose position the ends will have. */
  setCollapse({ edge, kept, removed, moves }: Step, place: number): void {
    this.start(edge, true);
    this.addFan(removed, kept, place);
    if (moves) this.addFan(kept, removed, place);
  }

  setFlip(h: Halfedge): void {
    this.start(h, false);
    this.add(next(h), this.topology.apex(this.twin));
    this.add(next(this.twin), this.topology.apex(h));
  }

  /** The place in the patch of a face, or -1. */
  find(face: number): number {
    for (let i = 0; i < this.count; i++) if (faceOf(this.corner(i)) === face) return i;
    return -1;
  }

  /** A halfedge of the face that will lie beyond `side`, an edge of a face of the patch. */
  neighbourAfter(side: Halfedge): Halfedge {
    const { topology, edge, twin } = this;
    if (!this.isCollapse) {
      if (side === edge) return topology.twin(next(twin));
      if (side === twin) return topology.twin(next(edge));
      if (side === next(edge) || side === next(twin)) return side === next(edge) ? twin : edge;
    }
    const beyond = topology.twin(side);
    if (!this.isCollapse || beyond === NO_HALFEDGE) return beyond;
    if (next(beyond) === edge || next(beyond) === twin) return topology.twin(previous(beyond));
    if (previous(beyond) === edge || previous(beyond) === twin) return topology.twin(next(beyond));
    return beyond;
  }

  private start(edge: Halfedge, isCollapse: boolean): void {
    this.count = 0;
    this.edge = edge;
    this.twin = this.topology.twin(edge);
    this.isCollapse = isCollapse;
  }

  private addFan(vertex: number, otherEnd: number, place: number): void {
    const { topology } = this;
    const first = topology.firstOutgoing(vertex);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      if (topology.target(h) !== otherEnd && topology.apex(h) !== otherEnd) this.add(h, place);
    }
  }

  private add(corner: Halfedge, vertex: number): void {
    if (this.count === this.corners.length) {
      this.corners = withCapacity(this.corners, this.count + 1);
      this.newVertices = withCapacity(this.newVertices, this.count + 1);
    }
    this.corners[this.count] = corner;
    this.newVertices[this.count++] = vertex;
  }
}
