import { MeshpipeError } from '@meshpipe/core';

/**
 * One end of a range coder. Each method takes a value and returns one: the encoder writes the
 * value and returns it, and the decoder ignores it and returns what it reads. So a model is written
 * once, and its two directions cannot disagree.
 */
export interface Coder {
  readonly isDecoder: boolean;
  /** One bit, by the odds in `odds[context]`, which learn from it. Odds start as 0, for even. */
  bit(odds: Int32Array, context: number, bit: number): number;
  /** One of `total` equally likely values, for a `total` up to `LARGEST_TOTAL`. */
  uniform(value: number, total: number): number;
  /**
   * A symbol whose chance is `weights[first + symbol] / total`, and not 0. The `total` is at most
   * `LARGEST_WEIGHT`. It takes a step for each symbol before this one.
   */
  weighted(weights: Int32Array, first: number, total: number, symbol: number): number;
  /** An integer of `count` plain bits, up to 53. */
  bits(value: number, count: number): number;
}

/** The range stays below 2^31, so that it is a small integer to every JavaScript engine. */
export const FULL_RANGE = 0x7fffffff;
/** A byte leaves the range when it falls below 2^23. */
export const BYTE_SHIFT = 23;
export const LEAST_RANGE = 1 << BYTE_SHIFT;
export const LARGEST_TOTAL = 1 << 16;
/** Times the range, it is still exact in a double. So weights lose nothing to rounding. */
export const LARGEST_WEIGHT = 1 << 22;
/** Plain bits go in groups that waste less than a thousandth of the range. */
export const GROUP_BITS = 12;
export const CHANCE_BITS = 15;

// Odds are a chance of 22 bits, less a half, above a count of 8 bits.
const CERTAIN = (1 << 21) - (1 << 7);
const MOST_SEEN = 254;

/** The chance of a 0, from 1 to 2^15 - 1. */
export function chanceOfZero(odds: number): number {
  return (odds >> 15) + (1 << (CHANCE_BITS - 1));
}

/** Moves the odds towards `bit` by about one over the bits seen, and at least by 1/256. */
export function learn(odds: number, bit: number): number {
  const seen = odds & 0xff;
  const lean = odds >> 8;
  const goal = CERTAIN - 2 * CERTAIN * bit;
  const moved = lean + ((goal - lean) >> (31 - Math.clz32(seen + 2)));
  return (moved << 8) | (seen < MOST_SEEN ? seen + 1 : seen);
}

/** A symbol of `width` bits, by a tree of odds that learns each. A context has 2^width odds. */
export function codeSymbol(
  coder: Coder,
  odds: Int32Array,
  context: number,
  symbol: number,
  width: number,
): number {
  let node = 1;
  for (let shift = width - 1; shift >= 0; shift--) {
    node = 2 * node + coder.bit(odds, (context << width) + node, (symbol >> shift) & 1);
  }
  return node - (1 << width);
}

/** What a decoder throws for data that no encoder writes. */
export function damaged(cause: string): MeshpipeError {
  return new MeshpipeError('input', `the compressed data is damaged: ${cause}`);
}
