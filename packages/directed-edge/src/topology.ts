import { NONE, withCapacity } from '@meshpipe/core/internal';
import { NO_HALFEDGE, firstHalfedge, next, previous, type Halfedge } from './halfedge.js';
import { findTwins } from './twins.js';

/**
 * The connectivity of any set of triangles, as directed edges: 24 bytes a face and 5 a vertex.
 *
 * - Two halfedges are twins when they alone run along an edge, in opposite directions. Every other
 *   edge is a border, so faces that meet badly are simply apart.
 * - The faces of a vertex form a fan, which runs counter-clockwise from `firstOutgoing`. An open
 *   fan starts at its border.
 * - A vertex is pinned when that fan may not be all there is: it has other fans, or faces that
 *   this mesh does not hold. No edit removes it, or relies on knowing its neighbours.
 * - Edits leave removed faces and vertices in place, so all other handles stay valid.
 */
export class DirectedEdges {
  /** The vertex that each halfedge starts at; NONE in a removed face. */
  origins: Int32Array;
  twins: Int32Array;
  outgoing: Int32Array;
  pinned: Uint8Array;
  /** These two count removed elements too. */
  vertexSlots: number;
  faceSlots: number;
  faceCount = 0;

  /**
   * @param triangles Three vertices each. One that repeats a vertex counts as removed.
   * @param pinned 1 for each vertex that has faces elsewhere.
   */
  constructor(triangles: Uint32Array, vertexCount: number, pinned?: Uint8Array) {
    this.origins = new Int32Array(triangles);
    this.outgoing = new Int32Array(vertexCount).fill(NO_HALFEDGE);
    this.pinned = pinned ? pinned.slice() : new Uint8Array(vertexCount);
    this.vertexSlots = vertexCount;
    this.faceSlots = triangles.length / 3;
    this.removeDegenerateFaces();
    this.twins = findTwins(this.origins);
    this.startFans();
    this.pinSingularVertices();
  }

  origin(h: Halfedge): number {
    return this.origins[h];
  }

  target(h: Halfedge): number {
    return this.origins[next(h)];
  }

  /** The third vertex of the halfedge's face. */
  apex(h: Halfedge): number {
    return this.origins[previous(h)];
  }

  twin(h: Halfedge): Halfedge {
    return this.twins[h] as Halfedge;
  }

  isRemoved(h: Halfedge): boolean {
    return this.origins[h] === NONE;
  }

  isPinned(vertex: number): boolean {
    return this.pinned[vertex] !== 0;
  }

  firstOutgoing(vertex: number): Halfedge {
    return this.outgoing[vertex] as Halfedge;
  }

  /**
   * The halfedge after `h` in the fan that starts at `first`, or NO_HALFEDGE after the last.
   *
   * @example
   * const first = mesh.firstOutgoing(vertex);
   * for (let h = first; h !== NO_HALFEDGE; h = mesh.nextOutgoing(h, first)) visit(h);
   */
  nextOutgoing(h: Halfedge, first: Halfedge): Halfedge {
    const turned = this.twins[previous(h)] as Halfedge;
    return turned === first ? NO_HALFEDGE : turned;
  }

  /** The first halfedge of the fan that `h` is in; `h` itself if the fan is closed. */
  startOfFan(h: Halfedge): Halfedge {
    let start = h;
    while (this.twins[start] !== NO_HALFEDGE) {
      start = next(this.twin(start));
      if (start === h) break;
    }
    return start;
  }

  isOnBorder(vertex: number): boolean {
    const first = this.outgoing[vertex];
    return first !== NO_HALFEDGE && this.twins[first] === NO_HALFEDGE;
  }

  /** Whether an edge may join two vertices. Between two pinned ones, one always may. */
  mayBeJoined(a: number, b: number): boolean {
    if (this.isPinned(a)) return this.isPinned(b) || this.mayBeJoined(b, a);
    const first = this.firstOutgoing(a);
    for (let h = first; h !== NO_HALFEDGE; h = this.nextOutgoing(h, first)) {
      if (this.target(h) === b || this.apex(h) === b) return true;
    }
    return false;
  }

  /** The faces that are not removed, ascending. */
  liveFaces(): Uint32Array {
    const faces = new Uint32Array(this.faceCount);
    for (let face = 0, at = 0; at < faces.length; face++) {
      if (!this.isRemoved(firstHalfedge(face))) faces[at++] = face;
    }
    return faces;
  }

  /** Makes two halfedges twins. Either may be NO_HALFEDGE. */
  link(a: Halfedge, b: Halfedge): void {
    if (a !== NO_HALFEDGE) this.twins[a] = b;
    if (b !== NO_HALFEDGE) this.twins[b] = a;
  }

  /** A new isolated vertex. It may replace the arrays. */
  addVertex(): number {
    const vertex = this.vertexSlots++;
    this.outgoing = withCapacity(this.outgoing, this.vertexSlots);
    this.pinned = withCapacity(this.pinned, this.vertexSlots);
    this.outgoing[vertex] = NO_HALFEDGE;
    return vertex;
  }

  /** A new face with no twins; returns its halfedge from `a` to `b`. It may replace the arrays. */
  addFace(a: number, b: number, c: number): Halfedge {
    const h = firstHalfedge(this.faceSlots++);
    this.faceCount++;
    this.origins = withCapacity(this.origins, h + 3);
    this.twins = withCapacity(this.twins, h + 3);
    this.twins[h] = this.twins[h + 1] = this.twins[h + 2] = NO_HALFEDGE;
    this.origins[h] = a;
    this.origins[h + 1] = b;
    this.origins[h + 2] = c;
    return h;
  }

  private removeDegenerateFaces(): void {
    const { origins } = this;
    for (let h = 0; h < origins.length; h += 3) {
      const a = origins[h];
      const b = origins[h + 1];
      const c = origins[h + 2];
      if (a === b || b === c || c === a) origins.fill(NONE, h, h + 3);
      else this.faceCount++;
    }
  }

  /** Starts each fan, at its border if it has one. */
  private startFans(): void {
    const { origins, twins, outgoing } = this;
    for (let h = origins.length - 1; h >= 0; h--) {
      const vertex = origins[h];
      if (vertex === NONE) continue;
      if (outgoing[vertex] === NO_HALFEDGE || twins[h] === NO_HALFEDGE) outgoing[vertex] = h;
    }
  }

  private fanSize(vertex: number): number {
    const first = this.firstOutgoing(vertex);
    let size = 0;
    for (let h = first; h !== NO_HALFEDGE; h = this.nextOutgoing(h, first)) size++;
    return size;
  }

  /** Pins the vertices whose fan does not hold all their faces. */
  private pinSingularVertices(): void {
    const facesAt = countFaces(this.origins, this.vertexSlots);
    for (let vertex = 0; vertex < facesAt.length; vertex++) {
      if (this.fanSize(vertex) !== facesAt[vertex]) this.pinned[vertex] = 1;
    }
  }
}

function countFaces(origins: Int32Array, vertexCount: number): Int32Array {
  const facesAt = new Int32Array(vertexCount);
  for (let h = 0; h < origins.length; h += 3) {
    const a = origins[h];
    const b = origins[h + 1];
    const c = origins[h + 2];
    if (a === NONE) continue;
    facesAt[a]++;
    facesAt[b]++;
    facesAt[c]++;
  }
  return facesAt;
}
