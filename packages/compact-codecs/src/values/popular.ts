// Marching cubes, slices, rasters and flat faces put many vertices on a few values of a coordinate.
// A chunk lists those, and a head that is one of them is told by its rank in distance from its guess.
import { countBelow } from '@meshpipe/core/internal';
import { damaged, type Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';
import { BLEND_LIMIT } from './heads.js';

export const MOST_POPULAR = 4096;
/** A head of a higher rank is coded like any other. */
const RANKS = 6;
const LEVELS = 4;
export const MISSES = 3;

/** 0 to 3, by doublings of `size` about `unit`. */
function levelOf(size: number, unit: number): number {
  if (size < unit) return 2 * size < unit ? 0 : 1;
  return size < 2 * unit ? 2 : 3;
}

/** @param list The encoder's, ascending. @returns The same, between two infinities. */
export function codePopular(coder: Coder, list: Float64Array = new Float64Array(0)): Float64Array {
  const model = new IntegerModel(2);
  const count = model.natural(coder, list.length);
  if (count > MOST_POPULAR) throw damaged('too many values are listed');
  const coded = new Float64Array(count + 2);
  for (let i = 0, last = 0, gap = 0; i < count; i++) {
    gap += model.signed(coder, (list[i] ?? 0) - last - gap, 1);
    coded[i + 1] = last += gap;
    if (Math.abs(last) > BLEND_LIMIT || (i > 0 && gap <= 0))
      throw damaged('a list is not in order');
  }
  coded[0] = -Infinity;
  coded[count + 1] = Infinity;
  return coded;
}

export class PopularValues {
  readonly isEmpty: boolean;
  /** Ascending, between two infinities. */
  private readonly values: Float64Array;
  private readonly isPopular = new Int32Array(MISSES * LEVELS);
  private readonly isRank = new Int32Array(LEVELS * LEVELS * RANKS);

  constructor(values: Float64Array) {
    this.values = values;
    this.isEmpty = this.values.length === 2;
  }

  /**
   * @param error How far the head is expected to be from the guess.
   * @param misses How many earlier components of the row were not popular.
   * @returns The head, or NaN if it has still to be coded.
   */
  head(coder: Coder, head: number, guess: number, error: number, misses: number): number {
    const { values } = this;
    const above = countBelow(values, guess);
    const down = guess - values[above - 1];
    const up = values[above] - guess;
    const near = Math.min(down, up);
    const far = Math.max(down, up);
    const rank = coder.isDecoder ? 0 : this.rankOf(head, guess, above);
    const context = misses * LEVELS + levelOf(near, error);
    if (coder.bit(this.isPopular, context, rank < RANKS ? 1 : 0) === 0) return NaN;

    const first = RANKS * (LEVELS * levelOf(3 * near, far) + levelOf(far, 2 * error));
    for (let at = 0, low = above - 1, high = above; ; at++) {
      const value = guess - values[low] < values[high] - guess ? values[low--] : values[high++];
      if (!Number.isFinite(value)) throw damaged('a value is not listed');
      if (at === RANKS - 1 || coder.bit(this.isRank, first + at, +(at === rank)) === 1)
        return value;
    }
  }

  private rankOf(head: number, guess: number, above: number): number {
    const { values } = this;
    const ranks = Math.min(RANKS, values.length - 2);
    for (let rank = 0, low = above - 1, high = above; rank < ranks; rank++) {
      const value = guess - values[low] < values[high] - guess ? values[low--] : values[high++];
      if (value === head) return rank;
    }
    return RANKS;
  }
}
