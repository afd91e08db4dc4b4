import { NONE, withCapacity, type Positions } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { PairPool, isPair } from './pair-pool.js';

/** Side 3t + k of triangle t runs from its corner k to the next, and also names that corner. */
export type Side = Halfedge;

interface Sink {
  push(value: number): void;
}

/** The head of a removed vertex. */
const REMOVED = 2 ** 31 - 1;

/** The arrays of a `TriangleSegments`, and the small steps that keep no invariant by themselves. */
export class Tables {
  positions: Positions;
  /** TV: the vertex at each corner. NONE in a removed triangle. */
  corners: Int32Array;
  /**
   * TT: for each side, the other on its edge, or itself at a border. On a non-manifold edge, a
   * pair: the next and the previous side, turning about this one by the right-hand rule.
   */
  private links: Int32Array;
  /**
   * VT* and the wires. A manifold vertex with triangles has one of its corners, and a lone one has
   * NONE. Any other has a list of pairs, each an entry and the rest. An entry is a corner for each
   * fan, or the complement of the far end for each wire.
   */
  private heads: Int32Array;
  private readonly pairs = new PairPool();
  private readonly freeVertices: number[] = [];
  private readonly freeTriangles: number[] = [];
  vertexSlots: number;
  triangleSlots: number;

  /** Takes over both arrays. Nothing is linked yet. */
  constructor(positions: Positions, corners: Int32Array) {
    this.positions = positions;
    this.corners = corners;
    this.vertexSlots = positions.length / 3;
    this.triangleSlots = corners.length / 3;
    this.links = new Int32Array(corners.length);
    this.heads = new Int32Array(this.vertexSlots).fill(NONE);
  }

  get byteLength(): number {
    const parts = [this.positions, this.corners, this.links, this.heads, this.pairs];
    return parts.reduce((sum, part) => sum + part.byteLength, 0);
  }

  get vertexCount(): number {
    return this.vertexSlots - this.freeVertices.length;
  }

  get triangleCount(): number {
    return this.triangleSlots - this.freeTriangles.length;
  }

  hasVertex(vertex: number): boolean {
    return vertex < this.vertexSlots && (this.heads[vertex] ?? REMOVED) !== REMOVED;
  }

  hasTriangle(triangle: number): boolean {
    return triangle < this.triangleSlots && this.corners[3 * triangle] >= 0;
  }

  isCrowded(side: Side): boolean {
    return isPair(this.links[side]);
  }

  /** The next side on the edge, turning about the direction that leaves `from`, one of its ends. */
  turn(side: Side, from: number): Side {
    const link = this.links[side];
    if (!isPair(link)) return link as Side;
    return (this.corners[side] === from ? this.pairs.first(link) : this.pairs.second(link)) as Side;
  }

  /** The corner of a side's triangle at `vertex`, one of the side's ends. */
  cornerAt(side: Side, vertex: number): Side {
    return this.corners[side] === vertex ? side : next(side);
  }

  /** The side of a corner's triangle that joins it to `neighbour`. */
  sideTowards(corner: Side, neighbour: number): Side {
    return this.corners[next(corner)] === neighbour ? corner : previous(corner);
  }

  /** Whether `vertex` is at another corner of the triangle. */
  reaches(corner: Side, vertex: number): boolean {
    return this.corners[next(corner)] === vertex || this.corners[previous(corner)] === vertex;
  }

  link(side: Side, ahead: number, behind: number): void {
    if (this.isCrowded(side)) this.pairs.release(this.links[side]);
    this.links[side] = ahead === behind ? ahead : this.pairs.take(ahead, behind);
  }

  /** Whether the vertex has a list, as all have but lone ones and those on a plain surface. */
  isListed(vertex: number): boolean {
    return isPair(this.heads[vertex]);
  }

  /** Appends one corner in each fan, and the far end of each wire. */
  collectEntries(vertex: number, fans: Sink, wires: Sink): void {
    const head = this.heads[vertex];
    if (head >= 0 && head !== REMOVED) fans.push(head);
    for (let pair = head; isPair(pair); pair = this.pairs.second(pair)) {
      const entry = this.pairs.first(pair);
      if (entry >= 0) fans.push(entry);
      else wires.push(~entry);
    }
  }

  entriesOf(vertex: number): { fans: Side[]; wires: number[] } {
    const entries = { fans: [], wires: [] };
    this.collectEntries(vertex, entries.fans, entries.wires);
    return entries;
  }

  clearEntries(vertex: number): void {
    while (this.isListed(vertex)) {
      const pair = this.heads[vertex];
      this.heads[vertex] = this.pairs.second(pair);
      this.pairs.release(pair);
    }
    this.heads[vertex] = NONE;
  }

  /** These three follow `clearEntries`. */
  setOnlyFan(vertex: number, corner: Side): void {
    this.heads[vertex] = corner;
  }

  listFan(vertex: number, corner: Side): void {
    this.heads[vertex] = this.pairs.take(corner, this.heads[vertex]);
  }

  listWire(vertex: number, farEnd: number): void {
    this.heads[vertex] = this.pairs.take(~farEnd, this.heads[vertex]);
  }

  /** The slot that was freed last is used first, so undoing edits restores the numbers. */
  addVertex(): number {
    const vertex = this.freeVertices.pop() ?? this.vertexSlots++;
    this.heads = withCapacity(this.heads, this.vertexSlots);
    this.positions = withCapacity(this.positions, 3 * this.vertexSlots);
    this.heads[vertex] = NONE;
    return vertex;
  }

  removeVertex(vertex: number): void {
    this.clearEntries(vertex);
    this.heads[vertex] = REMOVED;
    this.freeVertices.push(vertex);
  }

  addTriangle(a: number, b: number, c: number): number {
    const triangle = this.freeTriangles.pop() ?? this.triangleSlots++;
    this.corners = withCapacity(this.corners, 3 * this.triangleSlots);
    this.links = withCapacity(this.links, 3 * this.triangleSlots);
    this.corners[3 * triangle] = a;
    this.corners[3 * triangle + 1] = b;
    this.corners[3 * triangle + 2] = c;
    return triangle;
  }

  removeTriangle(triangle: number): void {
    for (let side = (3 * triangle) as Side; side < 3 * triangle + 3; side++) {
      this.link(side, side, side);
      this.corners[side] = NONE;
    }
    this.freeTriangles.push(triangle);
  }

  /** Gives back the room that the build has left in the pool. */
  trim(): void {
    this.pairs.trim();
  }
}
