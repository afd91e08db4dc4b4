// Dart throwing on an endless plane or space, in units of the least distance. Each cell of the
// lattice gets one dart a round, at a place and a moment that are hashes of the cell. A dart stays
// unless an earlier one that stays is too near. That rule names no tile and no order of work, and
// asking after a dart leads to only a few earlier ones. So any part can be made alone.
import { KeyIndex, NONE, hash32, hashInteger, withCapacity } from '@meshpipe/core/internal';

export const ROUNDS = 24;

/** The points in a cell on average after all rounds, by dimensions. Measured on 200,000 points. */
export const DENSITY = { 2: 0.626, 3: 0.58 } as const;

/** Steps to a cell and its neighbours, nearest first: the nearest most often hold a rival. */
const STEPS = Array.from({ length: 27 }, (_, i) =>
  [1, 3, 9].map((n) => (Math.floor(i / n) % 3) - 1),
).sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
const STEPS_BY_DIMENSIONS = {
  2: Int8Array.from(STEPS.filter((step) => step[2] === 0).flat()),
  3: Int8Array.from(STEPS.flat()),
};

/** Draw 0 is the moment within the round, and draws 1 to 3 are the place within the cell. */
function draw(cellHash: number, round: number, which: number): number {
  return hash32(cellHash + Math.imul(4 * round + which, 0x9e3779b1)) / 2 ** 32;
}

export class Darts {
  /** x, y, z of each dart that is known to stay. */
  private kept = new Float64Array(3 * 256);
  private keptCount = 0;
  /** The kept darts of each cell, as linked lists. */
  private readonly cells = new KeyIndex();
  private firstInCell = new Int32Array(256);
  private nextInCell = new Int32Array(256);
  private readonly salt: number;
  private readonly steps: Int8Array;
  /** 0 in the plane, and 1 in space. */
  private readonly depth: number;
  private readonly stride: number;

  /** @param side About how many cells lie along an axis, from 0 on. */
  constructor(seed: number, dimensions: 2 | 3, side: number) {
    this.salt = hashInteger(seed);
    this.steps = STEPS_BY_DIMENSIONS[dimensions];
    this.depth = dimensions - 2;
    // Questions never lead this far beyond the rim, so no two cells that are asked share a key.
    this.stride = side + 1024;
  }

  /** Decides one dart of a cell. Rounds taken in order cost least; any order has one result. */
  throwAt(i: number, j: number, k: number, round: number): void {
    const cellHash = this.hashOf(i, j, k);
    const x = i + draw(cellHash, round, 1);
    const y = j + draw(cellHash, round, 2);
    const z = k + this.depth * draw(cellHash, round, 3);
    if (!this.isCovered(x, y, z)) this.decide(x, y, z, round + draw(cellHash, round, 0));
  }

  /** Calls `visit` with each dart that stays in a cell whose rounds are all thrown. */
  eachIn(i: number, j: number, k: number, visit: (x: number, y: number, z: number) => void): void {
    const { kept, nextInCell } = this;
    for (let dart = this.firstIn(i, j, k); dart !== NONE; dart = nextInCell[dart]) {
      visit(kept[3 * dart], kept[3 * dart + 1], kept[3 * dart + 2]);
    }
  }

  /** Whether an uncovered dart stays. It decides the earlier rivals first. */
  private decide(x: number, y: number, z: number, moment: number): boolean {
    const { steps } = this;
    for (let at = 0; at < steps.length; at += 3) {
      const i = Math.floor(x) + steps[at];
      const j = Math.floor(y) + steps[at + 1];
      const k = Math.floor(z) + steps[at + 2];
      const cellHash = this.hashOf(i, j, k);
      for (let round = 0; round < moment; round++) {
        const u = i + draw(cellHash, round, 1);
        const v = j + draw(cellHash, round, 2);
        const w = k + this.depth * draw(cellHash, round, 3);
        if ((u - x) ** 2 + (v - y) ** 2 + (w - z) ** 2 >= 1) continue;
        const then = round + draw(cellHash, round, 0);
        const isEarlier = then < moment || (then === moment && u < x);
        if (isEarlier && !this.isCovered(u, v, w) && this.decide(u, v, w, then)) return false;
      }
    }
    // Deciding one rival may have kept another.
    if (this.isCovered(x, y, z)) return false;
    this.keep(x, y, z);
    return true;
  }

  /** Whether a kept dart is too near. One that is itself kept counts as covered. */
  private isCovered(x: number, y: number, z: number): boolean {
    const { steps, kept, nextInCell } = this;
    const i = Math.floor(x);
    const j = Math.floor(y);
    const k = Math.floor(z);
    for (let at = 0; at < steps.length; at += 3) {
      let dart = this.firstIn(i + steps[at], j + steps[at + 1], k + steps[at + 2]);
      for (; dart !== NONE; dart = nextInCell[dart]) {
        const dx = kept[3 * dart] - x;
        const dy = kept[3 * dart + 1] - y;
        const dz = kept[3 * dart + 2] - z;
        if (dx * dx + dy * dy + dz * dz < 1) return true;
      }
    }
    return false;
  }

  private keep(x: number, y: number, z: number): void {
    const dart = this.keptCount++;
    const known = this.cells.size;
    const cell = this.cells.add(this.keyOf(Math.floor(x), Math.floor(y), Math.floor(z)));
    this.kept = withCapacity(this.kept, 3 * dart + 3);
    this.nextInCell = withCapacity(this.nextInCell, dart + 1);
    this.firstInCell = withCapacity(this.firstInCell, cell + 1);
    this.kept[3 * dart] = x;
    this.kept[3 * dart + 1] = y;
    this.kept[3 * dart + 2] = z;
    this.nextInCell[dart] = cell < known ? this.firstInCell[cell] : NONE;
    this.firstInCell[cell] = dart;
  }

  private firstIn(i: number, j: number, k: number): number {
    const cell = this.cells.find(this.keyOf(i, j, k));
    return cell === NONE ? NONE : this.firstInCell[cell];
  }

  private keyOf(i: number, j: number, k: number): number {
    return i + this.stride * (j + this.stride * k);
  }

  private hashOf(i: number, j: number, k: number): number {
    return hash32(hash32(hash32(this.salt ^ i) ^ j) ^ k);
  }
}
