import { NONE } from '@meshpipe/core/internal';
import { findFaceTwins } from '../cells/tetra/twins.js';

/**
 * Tetrahedra whose vertices are numbered by first use, and coded in that order. The cap of a vertex
 * is what is known of its link by then: the faces opposite it whose vertices all come before it.
 */
export class Solid {
  readonly indices: Uint32Array;
  readonly twins: Int32Array;
  /** How many vertices the tetrahedra use. */
  readonly vertexCount: number;
  /** How many tetrahedra each vertex has. */
  readonly valences: Int32Array;
  /** What the last `gather` found. */
  readonly neighbours: Int32Array;
  private readonly firstFaces: Int32Array;
  private readonly nextFaces: Int32Array;
  private readonly visits: Int32Array;
  private visit = 0;

  constructor(indices: Uint32Array, vertexCount: number) {
    this.indices = indices;
    this.twins = findFaceTwins(indices, vertexCount);
    this.valences = new Int32Array(vertexCount);
    this.neighbours = new Int32Array(vertexCount);
    this.visits = new Int32Array(vertexCount);
    this.firstFaces = new Int32Array(vertexCount).fill(NONE);
    this.nextFaces = new Int32Array(indices.length / 4);
    this.vertexCount = this.listCaps();
  }

  /** The halffaces of a cap, in the order of their cells, until NONE. */
  firstOfCap(vertex: number): number {
    return this.firstFaces[vertex];
  }

  nextOfCap(face: number): number {
    return this.nextFaces[face >> 2];
  }

  /** The fourth vertex on the other side of a cap's face, if that is known by then, or NONE. */
  behind(face: number): number {
    const { indices } = this;
    const twin = this.twins[face];
    return twin !== NONE && indices[twin] < indices[face] ? indices[twin] : NONE;
  }

  /** Puts the vertices of a cap in `neighbours`, and if asked those behind it. Returns how many. */
  gather(vertex: number, withBehind: boolean): number {
    const { indices, neighbours, visits } = this;
    const visit = ++this.visit;
    let count = 0;
    for (let face = this.firstOfCap(vertex); face !== NONE; face = this.nextOfCap(face)) {
      for (let k = withBehind ? 0 : 1; k < 4; k++) {
        const other = k === 0 ? this.behind(face) : indices[face ^ k];
        if (other === NONE || visits[other] === visit) continue;
        visits[other] = visit;
        neighbours[count++] = other;
      }
    }
    return count;
  }

  private listCaps(): number {
    const { indices, valences, firstFaces, nextFaces } = this;
    let count = 0;
    for (let corner = indices.length - 1; corner >= 0; corner--) {
      const vertex = indices[corner];
      valences[vertex]++;
      count = Math.max(count, vertex + 1);
      const others = Math.max(indices[corner ^ 1], indices[corner ^ 2], indices[corner ^ 3]);
      if (vertex <= others) continue;
      nextFaces[corner >> 2] = firstFaces[vertex];
      firstFaces[vertex] = corner;
    }
    return count;
  }
}
