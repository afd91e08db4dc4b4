// Cuts a volume into the blocks that its level may cross, one row of blocks at a time.
import { MeshpipeError, allocateLike, checkChoice, type TypedArray } from '@meshpipe/core/internal';
import { contourBlock } from '../contour/contour-block.js';
import { BLOCK_CELLS, FIRST_NODE, type Block, type Grid } from '../contour/grid.js';
import type { Patch } from '../contour/patch.js';
import { narrowPatch } from '../contour/precision.js';

export interface LevelOptions {
  /** The value on the surface. Default: 0. */
  readonly level?: number;
  /** Which values are inside. Default: `above`, as in a scan; a distance field needs `below`. */
  readonly inside?: 'above' | 'below';
}

export interface Level {
  readonly level: number;
  /** Makes a value less the level negative inside. */
  readonly sign: number;
}

export interface VolumeBlock {
  readonly block: Block;
  /** One for each of its nodes. Those beyond the grid mean nothing. */
  readonly values: TypedArray;
}

const SIDE = BLOCK_CELLS + 1;
const STRIDES = [1, SIDE, SIDE * SIDE];

export function resolveLevel({ level = 0, inside = 'above' }: LevelOptions): Level {
  checkChoice('--inside', inside, ['above', 'below']);
  if (!Number.isFinite(level)) throw new MeshpipeError('usage', '--level must be a finite number');
  return { level, sign: inside === 'above' ? -1 : 1 };
}

/** Copies part of a row, and counts its values that are inside. */
// prettier-ignore
function copyRow(
  from: TypedArray, start: number, to: TypedArray, at: number, length: number,
  { level, sign }: Level,
): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    const value = (to[at + i] = from[start + i]);
    if (sign * (value - level) < 0) count++;
  }
  return count;
}

/**
 * Each block of the volume, or undefined for one with no surface in it.
 * @param slice Gives a stretch of the volume's values.
 */
export function* blocksOfVolume(
  { size }: Grid,
  slice: (start: number, end: number) => TypedArray,
  level: Level,
): Generator<VolumeBlock | undefined> {
  function* spansAlong(axis: number) {
    for (let first = FIRST_NODE; first < size[axis]; first += BLOCK_CELLS) {
      const start = Math.max(0, first);
      const length = Math.min(size[axis], first + SIDE) - start;
      yield { first, start, length, skipped: start - first };
    }
  }
  for (const z of spansAlong(2)) {
    for (const y of spansAlong(1)) {
      const stripes = Array.from({ length: z.length }, (_, k) => {
        const start = size[0] * (y.start + size[1] * (z.start + k));
        return slice(start, start + size[0] * y.length);
      });
      for (const x of spansAlong(0)) {
        const values = allocateLike(stripes[0], SIDE ** 3);
        let count = 0;
        for (let k = 0; k < z.length; k++) {
          for (let j = 0; j < y.length; j++) {
            const at = x.skipped + SIDE * (y.skipped + j + SIDE * (z.skipped + k));
            count += copyRow(stripes[k], x.start + size[0] * j, values, at, x.length, level);
          }
        }
        const block: Block = { first: [x.first, y.first, z.first], halo: 0 };
        yield count > 0 && count < values.length ? { block, values } : undefined;
      }
    }
  }
}

function flagInside(values: TypedArray, { level, sign }: Level): Uint8Array {
  const inside = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) inside[i] = sign * (values[i] - level) < 0 ? 1 : 0;
  return inside;
}

export function contourVolumeBlock(
  grid: Grid,
  { block, values }: VolumeBlock,
  level: Level,
): Patch | undefined {
  const patch = contourBlock(grid, block, {
    inside: flagInside(values, level),
    crossing: (node, axis) =>
      (level.level - values[node]) / (values[node + STRIDES[axis]] - values[node]),
  });
  return values instanceof Float64Array ? patch : narrowPatch(grid, patch);
}
