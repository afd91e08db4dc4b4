import { Growable, withCapacity } from '@meshpipe/core/internal';
import { next, previous } from '@meshpipe/directed-edge';
import { RadialOrder } from '../radial-order.js';
import { MOST_TRIANGLES } from '../simplices.js';
import type { FanWalk } from './fan-walk.js';
import { sortFew } from './sort-few.js';
import type { Side, Tables } from './tables.js';

/** A spoke is a side at the vertex, as one number that sorts by the side's far end. */
const SIDE_LIMIT = 4 * MOST_TRIANGLES;
const farEndOf = (spoke: number): number => Math.floor(spoke / SIDE_LIMIT);
const sideOf = (spoke: number): Side => (spoke - farEndOf(spoke) * SIDE_LIMIT) as Side;

/** Derives the adjacency at one vertex from its corners and wires, for a build or after an edit. */
export class Linker {
  /** The caller fills these two: all corners at the vertex, and the far ends of its wires. */
  readonly corners = new Growable(new Int32Array(16));
  readonly wires = new Growable(new Int32Array(4));
  private readonly tables: Tables;
  private readonly walk: FanWalk;
  private readonly rankOf: (vertex: number) => number;
  private readonly radial = new RadialOrder();
  private readonly fans = new Growable(new Int32Array(4));
  private spokes = new Float64Array(32);

  constructor(tables: Tables, walk: FanWalk, rankOf: (vertex: number) => number) {
    this.tables = tables;
    this.walk = walk;
    this.rankOf = rankOf;
  }

  /** Rewrites TT on the edges at the vertex, and its fans and wires. It empties the two lists. */
  link(vertex: number): void {
    this.linkEdges(vertex);
    this.writeEntries(vertex);
    this.corners.length = this.wires.length = 0;
  }

  private linkEdges(vertex: number): void {
    const count = 2 * this.corners.length;
    const spokes = (this.spokes = withCapacity(this.spokes, count));
    const vertices = this.tables.corners;
    for (let i = 0; i < this.corners.length; i++) {
      const corner = this.corners.values[i] as Side;
      spokes[2 * i] = vertices[next(corner)] * SIDE_LIMIT + corner;
      spokes[2 * i + 1] = vertices[previous(corner)] * SIDE_LIMIT + previous(corner);
    }
    sortFew(spokes, count);
    for (let start = 0, end = 1; start < count; start = end++) {
      while (end < count && farEndOf(spokes[end]) === farEndOf(spokes[start])) end++;
      if (end - start > 2) this.linkCycle(vertex, start, end - start);
      else this.linkPair(sideOf(spokes[start]), sideOf(spokes[end - 1]));
    }
  }

  private linkPair(a: Side, b: Side): void {
    this.tables.link(a, b, b);
    this.tables.link(b, a, a);
  }

  private linkCycle(vertex: number, start: number, count: number): void {
    const { tables, radial, spokes, rankOf } = this;
    const farEnd = farEndOf(spokes[start]);
    const from = rankOf(vertex) < rankOf(farEnd) ? vertex : farEnd;
    radial.begin(tables.positions, from, vertex + farEnd - from);
    for (let k = 0; k < count; k++) {
      const apex = tables.corners[previous(sideOf(spokes[start + k]))];
      radial.add(apex, rankOf(apex));
    }
    const order = radial.sort();
    for (let k = 0; k < count; k++) {
      const side = sideOf(spokes[start + order[k]]);
      const ahead = sideOf(spokes[start + order[(k + 1) % count]]);
      const behind = sideOf(spokes[start + order[(k + count - 1) % count]]);
      if (tables.corners[side] === from) tables.link(side, ahead, behind);
      else tables.link(side, behind, ahead);
    }
  }

  private writeEntries(vertex: number): void {
    const { tables, walk, corners, wires, fans } = this;
    walk.clear();
    fans.length = 0;
    for (let i = 0; i < corners.length; i++) {
      if (walk.addFan(corners.values[i] as Side)) fans.push(corners.values[i]);
    }
    tables.clearEntries(vertex);
    if (fans.length === 1 && wires.length === 0 && !walk.isBranched) {
      tables.setOnlyFan(vertex, fans.values[0] as Side);
      return;
    }
    for (let i = 0; i < fans.length; i++) tables.listFan(vertex, fans.values[i] as Side);
    for (let i = 0; i < wires.length; i++) tables.listWire(vertex, wires.values[i]);
  }
}
