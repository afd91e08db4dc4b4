import { NONE, type Metadata, type Positions, type Precision } from '@meshpipe/core/internal';
import type { Attributes } from './attribute-table.js';
import { nextAround } from './circulators.js';
import { NO_FACE, NO_HALFEDGE, type Halfedge, type HalfedgeMesh } from './halfedge-mesh.js';
import { REMOVED, Storage, twinOf } from './storage.js';

/** The key of a mesh's arrays. The package does not export it, so they are no part of the API. */
export const STORAGE = Symbol('storage');

/**
 * An editable polygon mesh with positions and attributes. It is always an oriented manifold:
 *
 * - A face has three vertices or more, all different.
 * - An edge has a face on at least one side, and no other edge joins the same two vertices.
 * - The faces of a vertex form one fan, so a border passes it at most once.
 *
 * Edge `e` owns halfedges `2e` and `2e + 1`. Edits leave the slots of removed elements unused, so
 * all other handles stay valid until `compact`.
 */
export class PolygonMesh implements HalfedgeMesh {
  readonly [STORAGE]: Storage;
  readonly vertexAttributes: Attributes;
  readonly edgeAttributes: Attributes;
  readonly faceAttributes: Attributes;
  /** A row for each halfedge: the corner of its face at its origin. */
  readonly cornerAttributes: Attributes;
  metadata: Metadata | undefined;

  /** An empty mesh. See `fromMesh` for a full one. */
  constructor(precision: Precision = 'float64') {
    const storage = (this[STORAGE] = new Storage(precision));
    this.vertexAttributes = storage.onVertices;
    this.edgeAttributes = storage.onEdges;
    this.faceAttributes = storage.onFaces;
    this.cornerAttributes = storage.onCorners;
  }

  /** x, y, z of each vertex slot, to read and write. An edit may replace the array. */
  get positions(): Positions {
    return this[STORAGE].geometry.all[0].values as Positions;
  }

  get vertexCount(): number {
    return this[STORAGE].vertexCount;
  }

  get edgeCount(): number {
    return this[STORAGE].edgeCount;
  }

  get faceCount(): number {
    return this[STORAGE].faceCount;
  }

  get vertexSlots(): number {
    return this[STORAGE].vertexSlots;
  }

  get halfedgeSlots(): number {
    return this[STORAGE].halfedgeSlots;
  }

  get faceSlots(): number {
    return this[STORAGE].faceSlots;
  }

  twin(h: Halfedge): Halfedge {
    return twinOf(h);
  }

  next(h: Halfedge): Halfedge {
    return this[STORAGE].nexts[h] as Halfedge;
  }

  previous(h: Halfedge): Halfedge {
    return this[STORAGE].previouses[h] as Halfedge;
  }

  origin(h: Halfedge): number {
    return this[STORAGE].origins[h];
  }

  face(h: Halfedge): number {
    return this[STORAGE].faces[h];
  }

  edge(h: Halfedge): number {
    return h >> 1;
  }

  /** On a border, the one that runs along its outside. */
  halfedgeOfVertex(vertex: number): Halfedge {
    return Math.max(NO_HALFEDGE, this[STORAGE].outgoing[vertex]) as Halfedge;
  }

  halfedgeOfEdge(edge: number): Halfedge {
    return (2 * edge) as Halfedge;
  }

  halfedgeOfFace(face: number): Halfedge {
    return this[STORAGE].firstHalfedges[face] as Halfedge;
  }

  hasVertex(vertex: number): boolean {
    return vertex < this.vertexSlots && this[STORAGE].outgoing[vertex] > REMOVED;
  }

  hasHalfedge(h: Halfedge): boolean {
    return h < this.halfedgeSlots && this.origin(h) > NONE;
  }

  hasFace(face: number): boolean {
    return face < this.faceSlots && this.halfedgeOfFace(face) > NO_HALFEDGE;
  }

  isOnBorder(vertex: number): boolean {
    const h = this.halfedgeOfVertex(vertex);
    return h !== NO_HALFEDGE && this.face(h) === NO_FACE;
  }

  /** The halfedge from one vertex to another, or NO_HALFEDGE. */
  findHalfedge(from: number, to: number): Halfedge {
    const first = this.halfedgeOfVertex(from);
    for (let h = first; h !== NO_HALFEDGE; h = nextAround(this, h, first)) {
      if (this.origin(twinOf(h)) === to) return h;
    }
    return NO_HALFEDGE;
  }

  /** Like `edges` and `faces`, it skips what is removed on the way, and ends before what is added. */
  *vertices(): Generator<number> {
    for (let vertex = 0, end = this.vertexSlots; vertex < end; vertex++) {
      if (this.hasVertex(vertex)) yield vertex;
    }
  }

  /** One halfedge of each edge. */
  *edges(): Generator<Halfedge> {
    for (let edge = 0, end = this.halfedgeSlots / 2; edge < end; edge++) {
      if (this.hasHalfedge(this.halfedgeOfEdge(edge))) yield this.halfedgeOfEdge(edge);
    }
  }

  *faces(): Generator<number> {
    for (let face = 0, end = this.faceSlots; face < end; face++) {
      if (this.hasFace(face)) yield face;
    }
  }
}
