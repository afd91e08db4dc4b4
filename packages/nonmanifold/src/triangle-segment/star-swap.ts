import { Growable, NONE, withCapacity } from '@meshpipe/core/internal';
import { faceOf } from '@meshpipe/directed-edge';
import type { FanWalk } from './fan-walk.js';
import type { Linker } from './linker.js';
import type { Star } from './star.js';
import type { Side, Tables } from './tables.js';

/** The places of the pair, which come before those of the neighbours. */
export const FIRST = -2;
export const SECOND = -1;

/** A list of integers for each place, from FIRST on. */
class PlaceLists {
  private heads = new Int32Array(16);
  /** Pairs of a value and the place of the next pair. */
  private readonly nodes = new Growable(new Int32Array(256));

  clear(neighbourCount: number): void {
    const count = neighbourCount - FIRST;
    this.heads = withCapacity(this.heads, count).fill(NONE, 0, count);
    this.nodes.length = 0;
  }

  add(place: number, value: number): void {
    this.nodes.push(value);
    this.nodes.push(this.heads[place - FIRST]);
    this.heads[place - FIRST] = this.nodes.length - 2;
  }

  copy(place: number, target: Growable<Int32Array>): void {
    const { values } = this.nodes;
    for (let at = this.heads[place - FIRST]; at !== NONE; at = values[at + 1]) {
      target.push(values[at]);
    }
  }
}

/**
 * Replaces all that a pair is part of, and derives the adjacency anew there and at its neighbours:
 * `begin`, then the new triangles and wires by the places of the star, then `finish`.
 */
export class StarSwap {
  private readonly tables: Tables;
  private readonly walk: FanWalk;
  private readonly linker: Linker;
  private readonly star: Star;
  /** What each vertex will have. */
  private readonly corners = new PlaceLists();
  private readonly wires = new PlaceLists();
  private readonly oldWires = new Growable(new Int32Array(4));
  /** For each place: a bit for each of the pair with which it shares a new triangle. */
  private covered = new Uint8Array(16);
  private first = NONE;
  private second = NONE;

  constructor(tables: Tables, walk: FanWalk, linker: Linker, star: Star) {
    this.tables = tables;
    this.walk = walk;
    this.linker = linker;
    this.star = star;
  }

  /** The star must have been read. */
  begin(first: number, second: number): void {
    const { neighbourCount, corners } = this.star;
    this.first = first;
    this.second = second;
    this.corners.clear(neighbourCount);
    this.wires.clear(neighbourCount);
    const placeCount = neighbourCount - FIRST;
    this.covered = withCapacity(this.covered, placeCount).fill(0, 0, placeCount);
    for (let place = 0; place < neighbourCount; place++) this.keepOthersAt(place);
    for (let i = 0; i < corners.length; i++) {
      this.tables.removeTriangle(faceOf(corners.values[i] as Side));
    }
  }

  /** @param end FIRST or SECOND. */
  addTriangle(end: number, a: number, b: number, isReversed: boolean): void {
    const ahead = isReversed ? b : a;
    const behind = isReversed ? a : b;
    const triangle = this.tables.addTriangle(this.at(end), this.at(ahead), this.at(behind));
    this.corners.add(end, 3 * triangle);
    this.corners.add(ahead, 3 * triangle + 1);
    this.corners.add(behind, 3 * triangle + 2);
    this.covered[a - FIRST] |= bitOf(end);
    this.covered[b - FIRST] |= bitOf(end);
    if (a === SECOND) this.covered[b - FIRST] |= bitOf(SECOND);
  }

  /** After all triangles. It becomes a wire if none of them has it. */
  addEdge(end: number, place: number): void {
    if (this.covered[place - FIRST] & bitOf(end)) return;
    this.wires.add(end, this.at(place));
    this.wires.add(place, this.at(end));
  }

  finish(): void {
    const { linker } = this;
    for (let place = FIRST; place < this.star.neighbourCount; place++) {
      this.corners.copy(place, linker.corners);
      this.wires.copy(place, linker.wires);
      linker.link(this.at(place));
    }
  }

  private at(place: number): number {
    if (place >= 0) return this.star.neighbours[place];
    return place === FIRST ? this.first : this.second;
  }

  private keepOthersAt(place: number): void {
    const { tables, oldWires, first, second } = this;
    oldWires.length = 0;
    const { corners } = this.walk.collect(this.at(place), oldWires);
    for (let i = 0; i < corners.length; i++) {
      const corner = corners.values[i] as Side;
      if (tables.reaches(corner, first) || tables.reaches(corner, second)) continue;
      this.corners.add(place, corner);
    }
    for (let i = 0; i < oldWires.length; i++) {
      const end = oldWires.values[i];
      if (end !== first && end !== second) this.wires.add(place, end);
    }
  }
}

function bitOf(end: number): number {
  return 1 << (end - FIRST);
}
