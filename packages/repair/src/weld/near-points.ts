import { hash32, type Positions } from '@meshpipe/core/internal';
import { slotsFor } from './equal-points.js';

/** Keeps the walls of the blocks away from round coordinates, where whole planes of points lie. */
const WALL_OFFSET = 0.37;
/** Covers the rounding of a distance. */
const REACH_MARGIN = 1.01;
/** In tolerances. Over two, so that a point reaches at most two blocks along an axis. */
const SEARCH_BLOCK_SIDE = 2.5;

/** Names the blocks of a grid by hashes, and finds those within the tolerance of a point. */
export class BlockGrid {
  /** What `around` found. The point's own block is first. */
  readonly hashes = new Uint32Array(8);
  private readonly reach: number;
  private readonly side: number;
  private readonly block = new Float64Array(1);
  private readonly blockWords = new Int32Array(this.block.buffer);

  /** @param side In tolerances, from `SEARCH_BLOCK_SIDE`. */
  constructor(tolerance: number, side: number) {
    this.reach = REACH_MARGIN * tolerance;
    this.side = side * tolerance;
  }

  /** Fills `hashes`, and returns how many there are. */
  around(positions: Positions, point: number): number {
    const { hashes, reach } = this;
    let count = 1;
    hashes[0] = 0;
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * point + axis];
      const own = this.blockAt(value);
      const below = this.blockAt(value - reach);
      const other = below === own ? this.blockAt(value + reach) : below;
      for (let i = 0; i < count; i++) {
        if (other !== own) hashes[count + i] = this.mix(hashes[i], other);
        hashes[i] = this.mix(hashes[i], own);
      }
      if (other !== own) count *= 2;
    }
    return count;
  }

  private blockAt(value: number): number {
    const block = Math.floor(value / this.side + WALL_OFFSET);
    return Number.isFinite(block) ? block : value;
  }

  private mix(hash: number, block: number): number {
    this.block[0] = block;
    return hash32(hash32(hash ^ this.blockWords[1]) + this.blockWords[0]);
  }
}

function squaredDistance(positions: Positions, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return x * x + y * y + z * z;
}

/**
 * For each point, the first one within the tolerance of it. The points must have distinct
 * `weldKeys`: that bounds the points in a block, and so makes the time linear.
 */
export function firstNearPoints(positions: Positions, tolerance: number): Uint32Array {
  const grid = new BlockGrid(tolerance, SEARCH_BLOCK_SIDE);
  const count = positions.length / 3;
  // Each slot starts a chain of points in ascending order, which ends at `count`.
  const firstInSlot = slotsFor(count).fill(count);
  const nextInSlot = new Int32Array(count);
  const mask = firstInSlot.length - 1;
  for (let point = count - 1; point >= 0; point--) {
    grid.around(positions, point);
    nextInSlot[point] = firstInSlot[grid.hashes[0] & mask];
    firstInSlot[grid.hashes[0] & mask] = point;
  }

  const leaders = new Uint32Array(count);
  for (let point = 0; point < count; point++) {
    let leader = point;
    for (let block = grid.around(positions, point) - 1; block >= 0; block--) {
      let other = firstInSlot[grid.hashes[block] & mask];
      for (; other < leader; other = nextInSlot[other]) {
        if (squaredDistance(positions, point, other) <= tolerance * tolerance) leader = other;
      }
    }
    leaders[point] = leader;
  }
  return leaders;
}
