import { damaged, type Coder } from './coder.js';
import { POWERS_OF_TWO, bitLength } from './powers.js';

const LONGEST = 53;

// The odds of one context. Lengths further from the usual one than a run has odds share its last.
const RUN = 10;
const IS_SHORTER = 0;
const SHORTER_STILL = 1;
const LONGER_STILL = SHORTER_STILL + RUN;
const SECOND_BIT = LONGER_STILL + RUN;
const ODDS_PER_CONTEXT = SECOND_BIT + RUN;

/**
 * Adaptive codes for integers below 2^53. It learns how many binary digits they have and their
 * second digit; the others go as they are.
 */
export class IntegerModel {
  private readonly odds: Int32Array;

  constructor(contexts = 1) {
    this.odds = new Int32Array(contexts * ODDS_PER_CONTEXT);
  }

  /** @param usual The likeliest number of digits. A good guess saves time. */
  natural(coder: Coder, value: number, context = 0, usual = 0): number {
    const first = context * ODDS_PER_CONTEXT;
    const length = this.length(coder, bitLength(value), first, usual);
    if (length < 2) return length;
    const weight = POWERS_OF_TWO[length - 2];
    const slot = Math.min(Math.max(length - usual + 2, 0), RUN - 1);
    const second = coder.bit(this.odds, first + SECOND_BIT + slot, value >= 3 * weight ? 1 : 0);
    const head = (2 + second) * weight;
    return length === 2 ? head : head + coder.bits(value - head, length - 2);
  }

  /** For values that are as often negative as positive. */
  signed(coder: Coder, value: number, context = 0, usual = 0): number {
    const size = this.natural(coder, Math.abs(value), context, usual);
    if (size === 0) return 0;
    return coder.bits(value < 0 ? 1 : 0, 1) === 1 ? -size : size;
  }

  /** For values whose sign is worth learning. They must be below 2^52 in size. */
  folded(coder: Coder, value: number, context = 0): number {
    const code = this.natural(coder, value > 0 ? 2 * value - 1 : -2 * value, context);
    const half = Math.floor(code / 2);
    return code === 2 * half ? 0 - half : half + 1;
  }

  private length(coder: Coder, actual: number, first: number, usual: number): number {
    const { odds } = this;
    if (usual > 0 && coder.bit(odds, first + IS_SHORTER, actual < usual ? 1 : 0) === 1) {
      let length = usual - 1;
      for (; length > 0; length--) {
        const slot = first + SHORTER_STILL + Math.min(usual - 1 - length, RUN - 1);
        if (coder.bit(odds, slot, actual < length ? 1 : 0) === 0) break;
      }
      return length;
    }
    for (let length = usual; length <= LONGEST; length++) {
      const slot = first + LONGER_STILL + Math.min(length - usual, RUN - 1);
      if (coder.bit(odds, slot, actual > length ? 1 : 0) === 0) return length;
    }
    throw damaged('a number is too large');
  }
}
