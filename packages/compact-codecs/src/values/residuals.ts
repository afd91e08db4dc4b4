import type { Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';
import type { ValueCoder } from './analyst.js';
import { BLEND_LIMIT, checkedHead, type Heads } from './heads.js';
import { MISSES, PopularValues, codePopular } from './popular.js';

/** One for each doubling of the variance. */
const SCALES = 64;
/** Variances are in these parts, so that small ones can be told apart. */
const FRACTION_BITS = 2;

/** Codes heads by how far they are from their guesses, and learns that for each variance. */
export class ResidualModel {
  private readonly values: Float64Array;
  private readonly model = new IntegerModel(3 * SCALES);
  private readonly popular: PopularValues[];
  private misses = 0;

  /** Codes what it needs to know of the heads beforehand. */
  constructor(coder: ValueCoder, heads: Heads) {
    this.values = heads.values;
    this.popular = Array.from({ length: heads.size }, (_, k) => {
      return new PopularValues(codePopular(coder, coder.analyst?.findPopular(heads, k)));
    });
  }

  /** Component `k` of the row that starts at `first`. The decoder stores it too. */
  code(coder: Coder, first: number, k: number, estimate: number, variance: number): number {
    const { values } = this;
    const rounded = Math.floor(estimate + 0.5);
    const guess = Math.abs(rounded) <= BLEND_LIMIT ? rounded | 0 : 0;
    const parts = variance * (1 << FRACTION_BITS);
    const scale = parts < 2 ** 31 ? 32 - Math.clz32(parts) : 63 - Math.clz32(parts / 2 ** 31);
    const digits = Math.max(0, (scale - FRACTION_BITS) >> 1);
    const head = values[first + k] | 0;
    const popular = this.popular[k];
    if (k === 0) this.misses = 0;
    if (!popular.isEmpty) {
      const listed = popular.head(coder, head, guess, 1 << digits, this.misses);
      if (!Number.isNaN(listed)) return (values[first + k] = listed);
      this.misses = Math.min(this.misses + 1, MISSES - 1);
    }
    const residual = this.model.signed(coder, head - guess, k * SCALES + scale, digits);
    return (values[first + k] = checkedHead(guess + residual, BLEND_LIMIT));
  }
}
