// Bits with rank and select. Bit p is bit p mod 32 of word ⌊p / 32⌋, and p stays below 2^31.
import { bitsBelow, countOnes, selectInWord, type Words } from './words.js';

export const BLOCK_SHIFT = 8;
export const WORDS_PER_BLOCK = 8;
const SAMPLE_SHIFT = 11;
/** 0, 64, 128 and 192, a byte each. */
const BITS_BEFORE_QUARTERS = 0xc0804000 | 0;

export interface BitVectorArrays<T> {
  /** Whole blocks of 256 bits, with at least one bit to spare. Spare bits are 0. */
  readonly words: T;
  /** Two for each block: the ones before it, and in byte k the ones in its first 64 k bits. */
  readonly ranks: T;
  /** Pairs: the blocks of zero number 2048 k and of one number 2048 k, or else the last block. */
  readonly samples: T;
}

export const blocksFor = (bitCount: number): number => (bitCount >>> BLOCK_SHIFT) + 1;

export const samplesFor = (bitCount: number): number => 2 * ((bitCount >>> SAMPLE_SHIFT) + 2);

export class BitWriter {
  length = 0;
  private readonly words: Int32Array;

  constructor(capacity: number) {
    this.words = new Int32Array(WORDS_PER_BLOCK * blocksFor(capacity));
  }

  push(bit: number): void {
    this.words[this.length >>> 5] |= bit << this.length;
    this.length++;
  }

  finish(): BitVectorArrays<Int32Array> {
    const blocks = blocksFor(this.length);
    const words = this.words.slice(0, WORDS_PER_BLOCK * blocks);
    const ranks = new Int32Array(2 * blocks);
    const samples = new Int32Array(samplesFor(this.length)).fill(blocks - 1);
    const sampled = [0, 0];
    for (let block = 0, ones = 0; block < blocks; block++) {
      ranks[2 * block] = ones;
      for (let i = 0; i < WORDS_PER_BLOCK; i++) {
        if (i % 2 === 0) ranks[2 * block + 1] |= (ones - ranks[2 * block]) << (4 * i);
        ones += countOnes(words[WORDS_PER_BLOCK * block + i]);
      }
      const zeros = (block + 1) * 2 ** BLOCK_SHIFT - ones;
      if (zeros > sampled[0] * 2 ** SAMPLE_SHIFT) samples[2 * sampled[0]++] = block;
      if (ones > sampled[1] * 2 ** SAMPLE_SHIFT) samples[2 * sampled[1]++ + 1] = block;
    }
    return { words, ranks, samples };
  }
}

/** Of `length` bits with `ones` ones, how many equal `bit`. */
const countOf = (bit: number, ones: number, length: number): number => (bit ? ones : length - ones);

/** 1 or 0, with no branch: the processor could not predict those of a select. */
const isAtMost = (a: number, b: number): number => (a - b - 1) >>> 31;

export class BitVector {
  readonly words: Words;
  private readonly ranks: Words;
  private readonly samples: Words;

  constructor({ words, ranks, samples }: BitVectorArrays<Words>) {
    this.words = words;
    this.ranks = ranks;
    this.samples = samples;
  }

  get(position: number): number {
    return (this.words.get(position >>> 5) >>> position) & 1;
  }

  /** How many bits before `position` equal `bit`. The position may be the length. */
  rank(bit: number, position: number): number {
    const { words, ranks } = this;
    const [word, block] = [position >>> 5, position >>> BLOCK_SHIFT];
    const inQuarters = (ranks.get(2 * block + 1) >>> ((word & 6) << 2)) & 0xff;
    const inWords =
      countOnes(words.get(word & ~1) & -(word & 1)) +
      countOnes(bitsBelow(words.get(word), position));
    return countOf(bit, ranks.get(2 * block) + inQuarters + inWords, position);
  }

  /** The position of the `bit` that has `rank` of its kind before it. There must be one. */
  select(bit: number, rank: number): number {
    const block = this.blockOf(bit, rank);
    const inBlock = rank - this.rankOfBlock(bit, block);
    const ones = this.ranks.get(2 * block + 1);
    const quarters = bit ? ones : (BITS_BEFORE_QUARTERS - ones) | 0;
    const quarter =
      isAtMost((quarters >>> 8) & 0xff, inBlock) +
      isAtMost((quarters >>> 16) & 0xff, inBlock) +
      isAtMost(quarters >>> 24, inBlock);
    const inQuarter = inBlock - ((quarters >>> (8 * quarter)) & 0xff);
    const first = WORDS_PER_BLOCK * block + 2 * quarter;
    const inFirst = countOnes(this.words.get(first) ^ (bit - 1));
    const isSecond = isAtMost(inFirst, inQuarter);
    const word = this.words.get(first + isSecond) ^ (bit - 1);
    return 32 * (first + isSecond) + selectInWord(word, inQuarter - (inFirst & -isSecond));
  }

  /** As `select`, but faster if the answer is in the word of `near`, which has `nearRank`. */
  selectNear(bit: number, rank: number, near: number, nearRank: number): number {
    const word = this.words.get(near >>> 5) ^ (bit - 1);
    const left = rank - nearRank + countOnes(bitsBelow(word, near));
    if (left < 0 || left >= countOnes(word)) return this.select(bit, rank);
    return (near & ~31) + selectInWord(word, left);
  }

  rankOfBlock(bit: number, block: number): number {
    return countOf(bit, this.ranks.get(2 * block), block << BLOCK_SHIFT);
  }

  private blockOf(bit: number, rank: number): number {
    const sample = 2 * (rank >>> SAMPLE_SHIFT) + bit;
    let low = this.samples.get(sample);
    for (let count = this.samples.get(sample + 2) - low + 1; count > 1;) {
      const half = count >> 1;
      low += half & -isAtMost(this.rankOfBlock(bit, low + half), rank);
      count -= half;
    }
    return low;
  }
}
