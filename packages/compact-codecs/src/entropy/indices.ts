import { LARGEST_TOTAL, damaged, type Coder } from './coder.js';

/** One of `count` equally likely indices, in log2(count) bits, for a `count` up to 2^53. */
export function codeIndex(coder: Coder, count: number, index = 0): number {
  if (!(index >= 0 && index < count)) throw new RangeError(`${index} is not below ${count}`);
  if (count <= LARGEST_TOTAL) return coder.uniform(index, count);
  const high = 256 * codeIndex(coder, Math.ceil(count / 256), Math.floor(index / 256));
  return high + coder.uniform(index % 256, Math.min(256, count - high));
}

/** The base of each digit of a variable-length code. The last one repeats. */
export type Digits = readonly number[];

/** Three codes for offsets. Offset i takes at most β log2(|i| + 1) + 1 bits. */
export const OFFSET_CODES = {
  /** β = 2.36. Sizes 2-3, 4-7, 8-15, … take 3, 5, 7, … bits. */
  binary: [2],
  /** β = 2.14. Sizes 2-5, 6-21, 22-85, … take 4, 7, 10, … bits. */
  quaternary: [4],
  /** β = 2. Sizes 2-5, 6-17, 18-41, 42-89, … take 4, 6.6, 8.6, 10.6, … bits. */
  mixed: [4, 3, 2],
} as const satisfies Record<string, Digits>;

/**
 * An integer from 2 to 2^48 in size: a sign, then digits, each with a bit that tells if more
 * follow. Each longer form starts where the shorter ones end, or `mixed` would break its bound at
 * 98.
 */
export function codeOffset(coder: Coder, digits: Digits, offset = 2): number {
  let rest = Math.abs(offset) - 2;
  if (!(rest >= 0 && rest < 2 ** 48)) throw new RangeError(`${offset} is no offset`);
  const sign = coder.bits(offset < 0 ? 1 : 0, 1) === 1 ? -1 : 1;
  let size = 2;
  for (let place = 0, unit = 1; size <= 2 ** 49; place++) {
    const base = digits[Math.min(place, digits.length - 1)];
    size += unit * coder.uniform(rest % base, base);
    if (coder.bits(rest >= base ? 1 : 0, 1) === 0) return sign * size;
    rest = Math.floor(rest / base) - 1;
    unit *= base;
    size += unit;
  }
  throw damaged('a number is too large');
}
