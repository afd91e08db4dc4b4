import { Growable, MeshpipeError, NONE, withCapacity } from '@meshpipe/core/internal';
import { next, previous } from '@meshpipe/directed-edge';
import type { FanWalk } from './fan-walk.js';
import { sortFew } from './sort-few.js';
import type { Side, Tables } from './tables.js';

/** Which of the pair has an edge to a neighbour, and whether a triangle has all three. */
export const AT_FIRST = 1;
export const AT_SECOND = 2;
export const CLOSES = 4;
/** That triangle is wound second, first, neighbour. */
export const CLOSES_REVERSED = 8;

/**
 * All that one vertex or a pair is part of, in the order of the ranks. A neighbour is known by its
 * place in that order. A wedge is a triangle with one of the pair and two neighbours.
 */
export class Star {
  /** One in each triangle, at one of the pair. */
  readonly corners = new Growable(new Int32Array(32));
  neighbourCount = 0;
  neighbours = new Int32Array(16);
  /** The flags above, for each neighbour. */
  ties = new Uint8Array(16);
  isJoined = false;
  /** Each is its two places, its end and its winding as one number, which sorts in that order. */
  private readonly wedges = new Growable(new Float64Array(32));
  private readonly ranks = new Growable(new Float64Array(32));
  private readonly wires = new Growable(new Int32Array(4));
  private readonly tables: Tables;
  private readonly walk: FanWalk;
  private readonly rankOf: (vertex: number) => number;

  constructor(tables: Tables, walk: FanWalk, rankOf: (vertex: number) => number) {
    this.tables = tables;
    this.walk = walk;
    this.rankOf = rankOf;
  }

  /** Two wedges on the same neighbours follow each other, that of the first vertex first. */
  get wedgeCount(): number {
    return this.wedges.length;
  }

  lowOf(wedge: number): number {
    return Math.floor(this.rimOf(wedge) / this.neighbourCount);
  }

  highOf(wedge: number): number {
    return this.rimOf(wedge) % this.neighbourCount;
  }

  /** The same for two wedges on the same neighbours. */
  rimOf(wedge: number): number {
    return Math.floor(this.wedges.values[wedge] / 4);
  }

  isAtSecond(wedge: number): boolean {
    return (this.wedges.values[wedge] & 2) !== 0;
  }

  /** Whether it is wound end, high, low. */
  isReversed(wedge: number): boolean {
    return (this.wedges.values[wedge] & 1) !== 0;
  }

  /** @param second NONE for the star of one vertex. */
  read(first: number, second: number): void {
    const { corners, wires } = this;
    corners.length = wires.length = this.wedges.length = 0;
    this.isJoined = false;
    this.gather(first, NONE);
    const wiresOfFirst = wires.length;
    if (second !== NONE) this.gather(second, first);
    this.rankNeighbours(first, second);
    for (let i = 0; i < wires.length; i++) {
      const end = wires.values[i];
      if (end === first || end === second) this.isJoined = true;
      else this.tie(end, i < wiresOfFirst ? AT_FIRST : AT_SECOND);
    }
    for (let i = 0; i < corners.length; i++) this.addTriangle(corners.values[i] as Side, second);
    sortFew(this.wedges.values, this.wedges.length);
  }

  /** Leaves out the triangles that `earlier` has. */
  private gather(vertex: number, earlier: number): void {
    const { corners } = this.walk.collect(vertex, this.wires);
    for (let i = 0; i < corners.length; i++) {
      const corner = corners.values[i] as Side;
      if (!this.tables.reaches(corner, earlier)) this.corners.push(corner);
    }
  }

  private rankNeighbours(first: number, second: number): void {
    const { ranks, corners, wires, tables } = this;
    ranks.length = 0;
    for (let i = 0; i < wires.length; i++) this.addRank(wires.values[i], first, second);
    for (let i = 0; i < corners.length; i++) {
      const corner = corners.values[i] as Side;
      this.addRank(tables.corners[next(corner)], first, second);
      this.addRank(tables.corners[previous(corner)], first, second);
    }
    const { values, length } = ranks;
    sortFew(values, length);
    let count = 0;
    for (let i = 0; i < length; i++) {
      if (count === 0 || values[i] !== values[count - 1]) values[count++] = values[i];
    }
    this.neighbourCount = count;
    this.neighbours = withCapacity(this.neighbours, count);
    this.ties = withCapacity(this.ties, count).fill(0, 0, count);
  }

  private addRank(vertex: number, first: number, second: number): void {
    if (vertex !== first && vertex !== second) this.ranks.push(this.rankOf(vertex));
  }

  /** @returns The neighbour's place. */
  private tie(neighbour: number, flags: number): number {
    const rank = this.rankOf(neighbour);
    const ranks = this.ranks.values;
    let place = 0;
    for (let end = this.neighbourCount - 1; place < end;) {
      const middle = (place + end) >> 1;
      if (ranks[middle] < rank) place = middle + 1;
      else end = middle;
    }
    if (ranks[place] !== rank || (this.ties[place] !== 0 && this.neighbours[place] !== neighbour)) {
      throw new MeshpipeError('usage', `rankOf gives vertex ${neighbour} no number of its own`);
    }
    this.neighbours[place] = neighbour;
    this.ties[place] |= flags;
    return place;
  }

  private addTriangle(corner: Side, second: number): void {
    const { corners } = this.tables;
    const ahead = corners[next(corner)];
    const behind = corners[previous(corner)];
    if (ahead === second || behind === second) {
      const winding = behind === second ? CLOSES_REVERSED : 0;
      this.tie(ahead + behind - second, AT_FIRST | AT_SECOND | CLOSES | winding);
      this.isJoined = true;
      return;
    }
    const isAtSecond = corners[corner] === second;
    const from = this.tie(ahead, isAtSecond ? AT_SECOND : AT_FIRST);
    const to = this.tie(behind, isAtSecond ? AT_SECOND : AT_FIRST);
    const rim = Math.min(from, to) * this.neighbourCount + Math.max(from, to);
    this.wedges.push(4 * rim + 2 * Number(isAtSecond) + Number(from > to));
  }
}
