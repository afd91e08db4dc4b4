import { NONE } from '@meshpipe/core/internal';

/** The two ends of each edge, and a linked list of the edges at each vertex. */
export class EdgeLists {
  /** Edge e has its ends at 2e and 2e + 1; NONE in a removed edge. */
  readonly ends: Int32Array;
  /** For each end, the next edge at its vertex. */
  private readonly links: Int32Array;
  private readonly heads: Int32Array;

  constructor(ends: Int32Array, vertexCount: number) {
    this.ends = ends;
    this.links = new Int32Array(ends.length);
    this.heads = new Int32Array(vertexCount).fill(NONE);
    for (let end = ends.length - 1; end >= 0; end--) this.enlist(end);
  }

  get byteLength(): number {
    return this.ends.byteLength + this.links.byteLength + this.heads.byteLength;
  }

  first(vertex: number): number {
    return this.heads[vertex] ?? NONE;
  }

  next(edge: number, vertex: number): number {
    return this.links[this.endAt(edge, vertex)];
  }

  otherEnd(edge: number, vertex: number): number {
    return this.ends[2 * edge] + this.ends[2 * edge + 1] - vertex;
  }

  /** Walks both lists in step, so a hub at one end costs nothing. */
  find(a: number, b: number): number {
    let atA = this.first(a);
    let atB = this.first(b);
    while (atA !== NONE && atB !== NONE) {
      if (this.otherEnd(atA, a) === b) return atA;
      if (this.otherEnd(atB, b) === a) return atB;
      atA = this.next(atA, a);
      atB = this.next(atB, b);
    }
    return NONE;
  }

  remove(edge: number): void {
    this.delist(edge, this.ends[2 * edge]);
    this.delist(edge, this.ends[2 * edge + 1]);
    this.ends[2 * edge] = this.ends[2 * edge + 1] = NONE;
  }

  /** Gives all edges of one vertex to another. */
  transfer(from: number, to: number): void {
    for (let edge = this.heads[from]; edge !== NONE; edge = this.heads[from]) {
      const end = this.endAt(edge, from);
      this.heads[from] = this.links[end];
      this.ends[end] = to;
      this.enlist(end);
    }
  }

  private endAt(edge: number, vertex: number): number {
    return this.ends[2 * edge] === vertex ? 2 * edge : 2 * edge + 1;
  }

  private enlist(end: number): void {
    this.links[end] = this.heads[this.ends[end]];
    this.heads[this.ends[end]] = end >> 1;
  }

  private delist(edge: number, vertex: number): void {
    const after = this.next(edge, vertex);
    let before = this.heads[vertex];
    if (before === edge) {
      this.heads[vertex] = after;
      return;
    }
    while (this.next(before, vertex) !== edge) before = this.next(before, vertex);
    this.links[this.endAt(before, vertex)] = after;
  }
}
