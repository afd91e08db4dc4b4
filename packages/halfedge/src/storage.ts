import { NONE, withCapacity, type Precision } from '@meshpipe/core/internal';
import { AttributeTable } from './attribute-table.js';
import { NO_FACE, NO_HALFEDGE, type Halfedge } from './halfedge-mesh.js';

/** What `outgoing` holds for a removed vertex. */
export const REMOVED = -2;

export const twinOf = (h: Halfedge): Halfedge => (h ^ 1) as Halfedge;

/**
 * The arrays of a `PolygonMesh`, and the small steps that edits are made of. A step keeps no
 * invariant by itself. Slots are never used again before a compaction.
 */
export class Storage {
  /** NONE in a removed edge. */
  origins: Int32Array = new Int32Array(0);
  nexts: Int32Array = new Int32Array(0);
  previouses: Int32Array = new Int32Array(0);
  faces: Int32Array = new Int32Array(0);
  /** For each vertex: outside the border if it is on one, NO_HALFEDGE if alone, or REMOVED. */
  outgoing: Int32Array = new Int32Array(0);
  /** For each face; NO_HALFEDGE in a removed one. */
  firstHalfedges: Int32Array = new Int32Array(0);

  vertexSlots = 0;
  halfedgeSlots = 0;
  faceSlots = 0;
  vertexCount = 0;
  edgeCount = 0;
  faceCount = 0;

  /** Holds the positions alone, so that they follow edits as any attribute does. */
  readonly geometry = new AttributeTable();
  readonly onVertices = new AttributeTable();
  readonly onEdges = new AttributeTable();
  readonly onFaces = new AttributeTable();
  /** A row for each halfedge: the corner of its face at its origin. */
  readonly onCorners = new AttributeTable();

  constructor(precision: Precision) {
    this.geometry.add('position', { size: 3, type: precision });
  }

  /** Each `add` returns the first of the new elements. */
  addVertices(count: number): number {
    const first = this.vertexSlots;
    this.vertexSlots += count;
    this.vertexCount += count;
    this.outgoing = withCapacity(this.outgoing, this.vertexSlots);
    this.outgoing.fill(NO_HALFEDGE, first, this.vertexSlots);
    this.geometry.grow(this.vertexSlots);
    this.onVertices.grow(this.vertexSlots);
    return first;
  }

  addEdges(count: number): Halfedge {
    const first = this.halfedgeSlots as Halfedge;
    const slots = (this.halfedgeSlots += 2 * count);
    this.edgeCount += count;
    this.origins = withCapacity(this.origins, slots);
    this.nexts = withCapacity(this.nexts, slots);
    this.previouses = withCapacity(this.previouses, slots);
    this.faces = withCapacity(this.faces, slots).fill(NO_FACE, first, slots);
    this.onEdges.grow(slots / 2);
    this.onCorners.grow(slots);
    return first;
  }

  addFaces(count: number): number {
    this.faceSlots += count;
    this.faceCount += count;
    this.firstHalfedges = withCapacity(this.firstHalfedges, this.faceSlots);
    this.onFaces.grow(this.faceSlots);
    return this.faceSlots - count;
  }

  /** An edge that is linked to nothing yet. */
  addEdge(from: number, to: number): Halfedge {
    const h = this.addEdges(1);
    this.origins[h] = from;
    this.origins[twinOf(h)] = to;
    return h;
  }

  dropVertex(vertex: number): void {
    this.outgoing[vertex] = REMOVED;
    this.vertexCount--;
  }

  dropEdge(h: Halfedge): void {
    this.origins[h] = this.origins[twinOf(h)] = NONE;
    this.edgeCount--;
  }

  dropFace(face: number): void {
    this.firstHalfedges[face] = NO_HALFEDGE;
    this.faceCount--;
  }

  link(h: number, next: number): void {
    this.nexts[h] = next;
    this.previouses[next] = h;
  }

  /** Puts `h` into the loop of `successor`, just before it. */
  insertBefore(successor: Halfedge, h: Halfedge): void {
    this.link(this.previouses[successor], h);
    this.link(h, successor);
    this.faces[h] = this.faces[successor];
  }

  /** Takes `h` out of its loop. */
  bypass(h: Halfedge): void {
    const face = this.faces[h];
    if (face !== NO_FACE && this.firstHalfedges[face] === h) {
      this.firstHalfedges[face] = this.nexts[h];
    }
    this.link(this.previouses[h], this.nexts[h]);
  }

  /** Gives the loop of `first` to a face, or to NO_FACE. */
  claimLoop(first: Halfedge, face: number): void {
    let h: number = first;
    do {
      this.faces[h] = face;
      h = this.nexts[h];
    } while (h !== first);
    if (face !== NO_FACE) this.firstHalfedges[face] = first;
  }

  /** Gives the rotation of `first` to a vertex, which then starts at its border if it has one. */
  claimFan(first: Halfedge, vertex: number): void {
    let h: number = first;
    this.outgoing[vertex] = first;
    do {
      this.origins[h] = vertex;
      if (this.faces[h] === NO_FACE) this.outgoing[vertex] = h;
      h = this.nexts[h ^ 1];
    } while (h !== first);
  }
}
