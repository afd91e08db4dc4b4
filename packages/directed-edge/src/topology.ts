import { NONE, groupIndices, withCapacity } from '@meshpipe/core/internal';
import { NO_HALFEDGE, firstHalfedge, next, previous, type Halfedge } from './halfedge.js';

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
    this.twins = new Int32Array(triangles.length).fill(NO_HALFEDGE);
    this.outgoing = new Int32Array(vertexCount).fill(NO_HALFEDGE);
    this.pinned = pinned ? pinned.slice() : new Uint8Array(vertexCount);
    this.vertexSlots = vertexCount;
    this.faceSlots = triangles.length / 3;
    this.removeDegenerateFaces();
    this.connect(triangles);
    this.findFans();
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
    this.twins = withCapacity(this.twins, h + 3).fill(NO_HALFEDGE, h, h + 3);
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

  /** Pairs the halfedges vertex by vertex, in time linear in the faces whatever the valences. */
  private connect(triangles: Uint32Array): void {
    const { origins, twins, vertexSlots } = this;
    const { starts, members } = groupIndices(triangles, vertexSlots);
    // For each neighbour of the vertex at hand: that vertex, and the halfedge from it.
    const seenFrom = new Int32Array(vertexSlots).fill(NONE);
    const toward = new Int32Array(vertexSlots);
    let hasRepeats = false;
    for (let vertex = 0; vertex < vertexSlots; vertex++) {
      const start = starts[vertex];
      const end = starts[vertex + 1];
      for (let at = start; at < end; at++) {
        const h = members[at] as Halfedge;
        const ahead = origins[next(h)];
        if (ahead === NONE) continue;
        const isRepeat = seenFrom[ahead] === vertex;
        hasRepeats ||= isRepeat;
        seenFrom[ahead] = vertex;
        toward[ahead] = isRepeat ? NO_HALFEDGE : h;
      }
      for (let at = start; at < end; at++) {
        const incoming = previous(members[at] as Halfedge);
        const behind = origins[incoming];
        if (behind !== NONE && seenFrom[behind] === vertex) twins[incoming] = toward[behind];
      }
    }
    // Halfedges along one directed edge have all chosen the same twin, which has chosen none.
    for (let h = 0; hasRepeats && h < twins.length; h++) {
      if (twins[h] !== NO_HALFEDGE && twins[twins[h]] !== h) twins[h] = NO_HALFEDGE;
    }
  }

  /** Starts each fan, and pins the vertices whose fan does not hold all their faces. */
  private findFans(): void {
    const { origins, twins, outgoing } = this;
    const facesAt = new Int32Array(this.vertexSlots);
    for (let h = 0; h < origins.length; h++) {
      const vertex = origins[h];
      if (vertex === NONE) continue;
      if (facesAt[vertex]++ === 0 || twins[h] === NO_HALFEDGE) outgoing[vertex] = h;
    }
    for (let vertex = 0; vertex < facesAt.length; vertex++) {
      const first = this.firstOutgoing(vertex);
      let size = 0;
      for (let h = first; h !== NO_HALFEDGE; h = this.nextOutgoing(h, first)) size++;
      if (size !== facesAt[vertex]) this.pinned[vertex] = 1;
    }
  }
}
