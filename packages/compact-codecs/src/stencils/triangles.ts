// The vertices of triangles are coded as a front that grows where it is concave. Then nearly every
// vertex has two known edges in its ring, which saves half a bit over the order of the triangles.
import { NONE, keepSpecimen } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { PARALLELOGRAM, TWO_PARALLELOGRAMS } from './shapes.js';
import { Stencils } from './stencils.js';

// What is kept for each vertex, side by side. A corner or vertex is kept plus one, and 0 is none.
/** The head of the list of its corners. */
const LAST_CORNER = 0;
/** How many edges of its ring are known, or DONE. */
const EDGES = 1;
/** Where it was last seen after the vertex at work, and before it. */
const CORNER_BEFORE = 2;
const CORNER_AFTER = 3;
/** Its corner and the vertex beyond, for each of its first two known edges. */
const FIRST_EDGE = 4;
const WIDTH = 8;
const DONE = -1;

/** First in, first out. A vertex enters once at most. */
class Queue {
  private readonly vertices: Int32Array;
  private first = 0;
  private end = 0;

  constructor(capacity: number) {
    this.vertices = new Int32Array(capacity);
  }

  push(vertex: number): void {
    this.vertices[this.end++] = vertex;
  }

  /** The first that is not done, or NONE. */
  shift(states: Int32Array): number {
    while (this.first < this.end) {
      const vertex = this.vertices[this.first++];
      if (states[WIDTH * vertex + EDGES] !== DONE) return vertex;
    }
    return NONE;
  }
}

/** Links each corner to the one before it at the same vertex. */
function linkCorners(indices: Uint32Array, states: Int32Array): Int32Array {
  const links = new Int32Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const slot = WIDTH * indices[corner] + LAST_CORNER;
    links[corner] = states[slot] - 1;
    states[slot] = corner + 1;
  }
  return links;
}

class Front {
  private readonly indices: Uint32Array;
  private readonly stencils: Stencils;
  private readonly states: Int32Array;
  private readonly links: Int32Array;
  private readonly withOneEdge: Queue;
  private readonly withTwoEdges: Queue;

  constructor(indices: Uint32Array, stencils: Stencils) {
    this.indices = indices;
    this.stencils = stencils;
    this.states = new Int32Array(WIDTH * stencils.rowCount);
    this.links = linkCorners(indices, this.states);
    this.withOneEdge = new Queue(stencils.rowCount);
    this.withTwoEdges = new Queue(stencils.rowCount);
  }

  grow(): void {
    const { states, stencils } = this;
    const known = stencils.length;
    for (let vertex = 0; vertex < known; vertex++) this.finish(vertex);
    for (let seed = known; seed < stencils.rowCount; seed++) {
      if (states[WIDTH * seed + LAST_CORNER] === 0) return;
      for (let vertex = this.choose(seed); vertex !== NONE; vertex = this.choose(seed)) {
        this.addStencil(vertex);
        this.finish(vertex);
      }
    }
  }

  private isKnown(vertex: number): boolean {
    return vertex !== NONE && this.states[WIDTH * vertex + EDGES] === DONE;
  }

  private choose(seed: number): number {
    let vertex = this.withTwoEdges.shift(this.states);
    if (vertex === NONE) vertex = this.withOneEdge.shift(this.states);
    return vertex === NONE && !this.isKnown(seed) ? seed : vertex;
  }

  /** Tells each neighbour of `vertex` whose ring gains a known edge. */
  private finish(vertex: number): void {
    const { indices, states, links } = this;
    const last = states[WIDTH * vertex + LAST_CORNER] - 1;
    states[WIDTH * vertex + EDGES] = DONE;
    for (let corner = last; corner !== NONE; corner = links[corner]) {
      states[WIDTH * indices[next(corner as Halfedge)] + CORNER_BEFORE] = corner + 1;
      states[WIDTH * indices[previous(corner as Halfedge)] + CORNER_AFTER] = corner + 1;
    }
    for (let corner = last; corner !== NONE; corner = links[corner]) {
      const after = next(corner as Halfedge);
      const before = next(after);
      const isAfterKnown = states[WIDTH * indices[after] + EDGES] === DONE;
      if (isAfterKnown === (states[WIDTH * indices[before] + EDGES] === DONE)) continue;
      // The triangle across the known edge is at `vertex` too.
      const slot = isAfterKnown
        ? WIDTH * indices[after] + CORNER_AFTER
        : WIDTH * indices[before] + CORNER_BEFORE;
      const across = (states[slot] - 1) as Halfedge;
      const isThere = across !== NONE && indices[across] === vertex;
      const beyond = isThere ? indices[isAfterKnown ? next(across) : previous(across)] : NONE;
      this.addEdge(isAfterKnown ? before : after, beyond);
    }
  }

  private addEdge(corner: number, beyond: number): void {
    const { states } = this;
    const vertex = this.indices[corner];
    const edges = states[WIDTH * vertex + EDGES];
    if (edges === 2) return;
    states[WIDTH * vertex + EDGES] = edges + 1;
    states[WIDTH * vertex + FIRST_EDGE + 2 * edges] = corner;
    states[WIDTH * vertex + FIRST_EDGE + 2 * edges + 1] = beyond;
    (edges === 0 ? this.withOneEdge : this.withTwoEdges).push(vertex);
  }

  private addStencil(vertex: number): void {
    const { indices, states, stencils } = this;
    const edges = states[WIDTH * vertex + EDGES];
    if (edges === 0) return stencils.addAny(vertex, 0);
    const { table, slot } = stencils;
    const at = WIDTH * vertex + FIRST_EDGE;
    const a = (table[slot] = indices[next(states[at] as Halfedge)]);
    const b = (table[slot + 1] = indices[previous(states[at] as Halfedge)]);
    const o = (table[slot + 2] = states[at + 1]);
    if (!this.isKnown(o)) return stencils.addAny(vertex, 2);
    const p = states[at + 3];
    if (edges === 2 && this.isKnown(p)) {
      const c = indices[next(states[at + 2] as Halfedge)];
      const d = indices[previous(states[at + 2] as Halfedge)];
      if (b === c) return this.addTwo(vertex, b, a, d, o, p);
      if (d === a) return this.addTwo(vertex, a, c, b, p, o);
    }
    stencils.add(vertex, PARALLELOGRAM);
  }

  private addTwo(vertex: number, s: number, a: number, b: number, o: number, p: number): void {
    const { table, slot } = this.stencils;
    table[slot] = s;
    table[slot + 1] = a;
    table[slot + 2] = b;
    table[slot + 3] = o;
    table[slot + 4] = p;
    this.stencils.add(vertex, TWO_PARALLELOGRAMS);
  }
}

/** Gives a stencil to each new vertex of some triangles, manifold or not. */
export function addFromTriangles(stencils: Stencils, indices: Uint32Array): void {
  new Front(indices, stencils).grow();
  keepSpecimen(() => new Front(new Uint32Array(0), new Stencils(0)), Front);
}
