import { Growable, NONE } from '@meshpipe/core/internal';
import { faceOf, next, previous, type DirectedEdges, type Halfedge } from '@meshpipe/directed-edge';

/** Triangles with a list of corners for each vertex. Unlike directed edges, any two may merge. */
export class CornerLists {
  /** The vertex at each corner; NONE in a removed face. */
  readonly vertices: Int32Array;
  faceCount: number;
  private readonly firstCorner: Int32Array;
  private readonly nextCorner: Int32Array;
  private readonly mergedInto: Int32Array;

  constructor({ origins, faceCount, vertexSlots }: DirectedEdges) {
    this.vertices = origins.slice();
    this.faceCount = faceCount;
    this.firstCorner = new Int32Array(vertexSlots).fill(NONE);
    this.nextCorner = new Int32Array(origins.length);
    this.mergedInto = new Int32Array(vertexSlots).fill(NONE);
    for (let corner = 0; corner < origins.length; corner++) {
      if (origins[corner] !== NONE) this.enlist(corner, origins[corner]);
    }
  }

  /** The vertex that this one has become. */
  current(vertex: number): number {
    let root = vertex;
    while (this.mergedInto[root] !== NONE) root = this.mergedInto[root];
    if (root !== vertex) this.mergedInto[vertex] = root;
    return root;
  }

  hasFaces(vertex: number): boolean {
    for (let c = this.firstCorner[vertex]; c !== NONE; c = this.nextCorner[c]) {
      if (this.vertices[c] !== NONE) return true;
    }
    return false;
  }

  /** Appends the corners of a vertex to `star`. */
  collect(vertex: number, star: Growable<Int32Array>): void {
    for (let c = this.firstCorner[vertex]; c !== NONE; c = this.nextCorner[c]) {
      if (this.vertices[c] !== NONE) star.push(c);
    }
  }

  /** Whether the face of a corner has both vertices, and so goes when they merge. */
  spans(corner: Halfedge, a: number, b: number): boolean {
    const other = a + b - this.vertices[corner];
    return this.vertices[next(corner)] === other || this.vertices[previous(corner)] === other;
  }

  /** Merges two vertices whose corners are `star`, and drops faces that collapse or coincide. */
  merge(kept: number, removed: number, star: Growable<Int32Array>): void {
    const { vertices } = this;
    for (let i = 0; i < star.length; i++) {
      const corner = star.values[i] as Halfedge;
      if (vertices[corner] !== NONE && this.spans(corner, kept, removed)) this.removeFace(corner);
    }
    this.mergedInto[removed] = kept;
    this.firstCorner[kept] = this.firstCorner[removed] = NONE;
    for (let i = 0; i < star.length; i++) {
      const corner = star.values[i] as Halfedge;
      if (vertices[corner] === NONE) continue;
      vertices[corner] = kept;
      if (this.hasFaceLike(corner)) this.removeFace(corner);
      else this.enlist(corner, kept);
    }
  }

  liveFaces(): Uint32Array {
    const faces = new Growable(new Uint32Array(this.faceCount));
    for (let face = 0; 3 * face < this.vertices.length; face++) {
      if (this.vertices[3 * face] !== NONE) faces.push(face);
    }
    return faces.view();
  }

  private hasFaceLike(corner: Halfedge): boolean {
    const { vertices } = this;
    const a = vertices[next(corner)];
    const b = vertices[previous(corner)];
    for (let c = this.firstCorner[vertices[corner]]; c !== NONE; c = this.nextCorner[c]) {
      const ahead = vertices[next(c as Halfedge)];
      const behind = vertices[previous(c as Halfedge)];
      if ((ahead === a && behind === b) || (ahead === b && behind === a)) return true;
    }
    return false;
  }

  private enlist(corner: number, vertex: number): void {
    this.nextCorner[corner] = this.firstCorner[vertex];
    this.firstCorner[vertex] = corner;
  }

  private removeFace(corner: Halfedge): void {
    this.vertices.fill(NONE, 3 * faceOf(corner), 3 * faceOf(corner) + 3);
    this.faceCount--;
  }
}
