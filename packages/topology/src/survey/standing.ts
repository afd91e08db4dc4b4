// A survey sees a stream in rounds. The first has the chunks; later ones have the cells at the
// seams between them. Each vertex is due once, in a piece that has all its cells, and an edge or a
// face is counted when its least vertex is due. A whole mesh is one piece in which all are due.
import { countVertices, numberRange, type Mesh } from '@meshpipe/core/internal';

/** The piece has all the cells at this vertex, and no piece had them before. */
export const DUE = 1;
/** Several chunks hold this vertex. */
export const SEAM = 2;

export class Standing {
  /** DUE and SEAM, for each vertex. */
  readonly flags: Uint8Array;
  /** The stream-wide number of each vertex. */
  readonly numbers: Float64Array;

  constructor(mesh: Mesh, flags: Uint8Array = new Uint8Array(countVertices(mesh)).fill(DUE)) {
    this.flags = flags;
    this.numbers = mesh.vertexNumbers ?? numberRange(0, flags.length);
  }

  isDue(vertex: number): boolean {
    return (this.flags[vertex] & DUE) !== 0;
  }

  isSeam(vertex: number): boolean {
    return (this.flags[vertex] & SEAM) !== 0;
  }

  /** Whether other pieces may join cells across the edge too. */
  isSeamEdge(a: number, b: number): boolean {
    return (this.flags[a] & this.flags[b] & SEAM) !== 0;
  }

  /** Whether the piece has all the cells at the edge, and the first round has not joined them. */
  joinsAcross(a: number, b: number): boolean {
    if (this.flags[a] === DUE || this.flags[b] === DUE) return true;
    return this.isSeamEdge(a, b) && (this.isDue(a) || this.isDue(b));
  }

  /** Like `joinsAcross`, for the face of `vertices[start]` up to `vertices[end]`. */
  joinsAcrossAll(vertices: Uint32Array, start: number, end: number): boolean {
    let hasDue = false;
    for (let at = start; at < end; at++) {
      if (this.flags[vertices[at]] === DUE) return true;
      hasDue ||= this.isDue(vertices[at]);
    }
    return hasDue && this.areSeam(vertices, start, end);
  }

  areSeam(vertices: Uint32Array, start: number, end: number): boolean {
    for (let at = start; at < end; at++) if (!this.isSeam(vertices[at])) return false;
    return true;
  }

  countsEdge(a: number, b: number): boolean {
    const isDue = this.isDue(a);
    if (isDue === this.isDue(b)) return isDue;
    return this.numbers[a] < this.numbers[b] === isDue;
  }

  countsCell(vertices: Uint32Array, start: number, end: number): boolean {
    const { numbers } = this;
    let least = vertices[start];
    for (let at = start + 1; at < end; at++) {
      if (numbers[vertices[at]] < numbers[least]) least = vertices[at];
    }
    return this.isDue(least);
  }
}
