// The faces between the coded tetrahedra and the rest, with the faces of the mesh's border that
// have been passed. Faces know their edges and edges list their faces, so no coordinates are needed
// where the cut-border is not manifold.
//
// Every search is capped. A miss leaves a face or an edge here twice, at both ends of the coder
// alike, and that costs only bits.
import { withCapacity } from '@meshpipe/core/internal';
import { damaged } from '../../../entropy/coder.js';
import { BASE } from '../halffaces.js';

// A face a, b, c is the offset of its record in `faces`, and 0 is none. Its sides ab, bc and ca come
// first, and each is an offset too.
export const SIDE = 4;
export const SIDES_END = 3 * SIDE;
/** The vertex of the face that the side lacks. */
export const APEX = 0;
export const EDGE = 1;
/** The other sides on the same edge. */
export const OLDER = 2;
const NEWER = 3;
export const STATE = 12;
/** Of the coded tetrahedron behind the face. */
export const HALFFACE = 13;
export const VISIT = 14;
/** The next face in its queue, or the next free record. */
const NEXT = 15;
const FACE_WIDTH = 16;

export const faceOf = (side: number): number => side & -FACE_WIDTH;

const OPEN = 0;
export const ON_BORDER = 1;
const GONE = 2;

// An edge is an offset in `edges`, and 0 is none. It is listed at its greater vertex.
export const NEWEST_SIDE = 0;
/** How many coded tetrahedra it has. */
export const VALENCE = 1;
const LESSER_VERTEX = 2;
const NEXT_AT_VERTEX = 3;
const EDGE_WIDTH = 4;

const MOST_SIDES = 16;
const MOST_EDGES = 48;

export class CutBorder {
  faces = new Int32Array(64 * FACE_WIDTH);
  edges = new Int32Array(64 * EDGE_WIDTH);
  readonly indices: Uint32Array;
  /** How many coded tetrahedra each vertex has. */
  readonly valences: Int32Array;
  cellCount = 0;
  gate = 0;
  /** Vertices are finished in the order of their numbers, and this one is at work. */
  pivot = 0;
  private readonly lastEdges: Int32Array;
  /** The first and the last face that wait at each vertex. */
  private readonly queues: Int32Array;
  private facesEnd = FACE_WIDTH;
  private edgesEnd = EDGE_WIDTH;
  private freeFace = 0;

  constructor(cellCount: number, vertexCount: number) {
    this.indices = new Uint32Array(4 * cellCount);
    this.valences = new Int32Array(vertexCount);
    this.lastEdges = new Int32Array(vertexCount);
    this.queues = new Int32Array(2 * vertexCount + 2);
  }

  /** Makes the oldest open face at the pivot the gate. False if no face is open. */
  advance(usedVertices: number): boolean {
    const { faces, queues } = this;
    for (;;) {
      const face = queues[2 * this.pivot];
      if (face === 0) {
        if (this.pivot === usedVertices) return false;
        this.pivot++;
        continue;
      }
      queues[2 * this.pivot] = faces[face + NEXT];
      this.gate = face;
      if (faces[face + STATE] === OPEN) return true;
      this.recycleGate();
    }
  }

  markBorder(): void {
    this.faces[this.gate + STATE] = ON_BORDER;
  }

  /** Opens a component: its first tetrahedron's base, and a gate on the other side of that. */
  start(a: number, b: number, c: number): void {
    const ab = this.edgeBetween(a, b);
    const bc = this.edgeBetween(b, c);
    const ca = this.edgeBetween(c, a);
    this.enqueue(this.create(BASE, b, a, c, ab, ca, bc), Math.min(a, b, c));
    this.gate = this.create(BASE, a, b, c, ab, bc, ca);
  }

  /** Adds the tetrahedron of the gate and `x`, and toggles its four faces. */
  add(x: number): void {
    const { faces, gate, indices } = this;
    const start = 4 * this.cellCount;
    if (start === indices.length) throw damaged('there are too many cells');
    const a = (indices[start] = faces[gate + SIDE + APEX]);
    const b = (indices[start + 1] = faces[gate + 2 * SIDE + APEX]);
    const c = (indices[start + 2] = faces[gate + APEX]);
    indices[start + 3] = x;
    const ab = faces[gate + EDGE];
    const bc = faces[gate + SIDE + EDGE];
    const ca = faces[gate + 2 * SIDE + EDGE];
    const ax = this.edgeBetween(a, x);
    const bx = this.edgeBetween(b, x);
    const cx = this.edgeBetween(c, x);
    this.remove(gate);
    this.recycleGate();
    this.toggle(2, a, b, x, ab, bx, ax);
    this.toggle(0, b, c, x, bc, cx, bx);
    this.toggle(1, c, a, x, ca, ax, cx);
    this.valences[x]++;
    this.cellCount++;
  }

  /** The face of an edge and a vertex, or 0. */
  findFace(edge: number, apex: number): number {
    const { faces } = this;
    let side = this.edges[edge + NEWEST_SIDE];
    for (let left = MOST_SIDES; side !== 0 && left > 0; left--) {
      if (faces[side + APEX] === apex) return faceOf(side);
      side = faces[side + OLDER];
    }
    return 0;
  }

  /** The edge of two vertices, or 0. */
  findEdge(u: number, v: number): number {
    const { edges } = this;
    const lesser = Math.min(u, v);
    let edge = this.lastEdges[Math.max(u, v)];
    for (let left = MOST_EDGES; edge !== 0 && left > 0; left--) {
      if (edges[edge + LESSER_VERTEX] === lesser) return edge;
      edge = edges[edge + NEXT_AT_VERTEX];
    }
    return 0;
  }

  private edgeBetween(u: number, v: number): number {
    const found = this.findEdge(u, v);
    if (found !== 0) return found;
    const edge = this.edgesEnd;
    this.edgesEnd += EDGE_WIDTH;
    if (edge === this.edges.length) this.edges = withCapacity(this.edges, 2 * edge);
    const greater = Math.max(u, v);
    this.edges[edge + LESSER_VERTEX] = Math.min(u, v);
    this.edges[edge + NEXT_AT_VERTEX] = this.lastEdges[greater];
    return (this.lastEdges[greater] = edge);
  }

  private toggle(k: number, a: number, b: number, x: number, ab: number, bx: number, xa: number) {
    this.valences[a]++;
    this.edges[ab + VALENCE]++;
    this.edges[bx + VALENCE]++;
    const face = this.findFace(ab, x);
    if (face !== 0) this.remove(face);
    else this.enqueue(this.create(k, a, b, x, ab, bx, xa), Math.min(a, b, x));
  }

  private create(k: number, a: number, b: number, c: number, ab: number, bc: number, ca: number) {
    let face = this.freeFace;
    if (face !== 0) {
      this.freeFace = this.faces[face + NEXT];
    } else {
      face = this.facesEnd;
      this.facesEnd += FACE_WIDTH;
      if (face === this.faces.length) this.faces = withCapacity(this.faces, 2 * face);
    }
    this.faces[face + STATE] = OPEN;
    this.faces[face + HALFFACE] = 4 * this.cellCount + k;
    this.faces[face + NEXT] = 0;
    this.link(face, ab, c);
    this.link(face + SIDE, bc, a);
    this.link(face + 2 * SIDE, ca, b);
    return face;
  }

  private link(side: number, edge: number, apex: number): void {
    const { faces, edges } = this;
    const older = edges[edge + NEWEST_SIDE];
    faces[side + APEX] = apex;
    faces[side + EDGE] = edge;
    faces[side + OLDER] = older;
    faces[side + NEWER] = 0;
    faces[older + NEWER] = side;
    edges[edge + NEWEST_SIDE] = side;
  }

  private remove(face: number): void {
    const { faces, edges } = this;
    faces[face + STATE] = GONE;
    for (let side = face; side < face + SIDES_END; side += SIDE) {
      const older = faces[side + OLDER];
      const newer = faces[side + NEWER];
      faces[older + NEWER] = newer;
      if (newer !== 0) faces[newer + OLDER] = older;
      else edges[faces[side + EDGE] + NEWEST_SIDE] = older;
    }
  }

  /** A face waits only at the first of its vertices that will be the pivot. */
  private enqueue(face: number, least: number): void {
    const { queues } = this;
    const queue = 2 * Math.max(least, this.pivot);
    if (queues[queue] === 0) queues[queue] = face;
    else this.faces[queues[queue + 1] + NEXT] = face;
    queues[queue + 1] = face;
  }

  /** A record is free once its face has left both the cut-border and its queue. */
  private recycleGate(): void {
    this.faces[this.gate + NEXT] = this.freeFace;
    this.freeFace = this.gate;
  }
}
