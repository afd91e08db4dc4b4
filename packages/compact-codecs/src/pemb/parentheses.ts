// Balanced parentheses. The excess at p is the number of those before p that are still open. Every
// search is for the nearest place where it is one less: in the word, by bytes; in the block, by
// the dip of each word; and beyond, in a tree of the blocks' least excesses.
import { NONE } from '@meshpipe/core/internal';
import { BLOCK_SHIFT, BitVector, WORDS_PER_BLOCK, type BitVectorArrays } from './bit-vector.js';
import { MinTree, buildMinTree } from './min-tree.js';
import { bitsBelow, countOnes, type Words } from './words.js';

export const OPEN = 0;
export const CLOSE = 1;

export interface ParenthesesArrays<T, Bytes = T> extends BitVectorArrays<T> {
  /** How far the excess falls in each word, at most, below that at its start. */
  readonly dips: Bytes;
  /** A `MinTree` of the least excess in each block, both ends included. */
  readonly lows: T;
}

/** For each byte, read from one end: its net and its deepest fall, and where each is first met. */
function tabulate(placeOf: (step: number) => number, falling: number) {
  const [net, deepest, places] = [new Int8Array(256), new Int8Array(256), new Int8Array(8 * 256)];
  for (let byte = 0; byte < 256; byte++) {
    for (let step = 0; step < 8; step++) {
      net[byte] += ((byte >> placeOf(step)) & 1) === falling ? 1 : -1;
      if (net[byte] > deepest[byte]) places[8 * byte + deepest[byte]++] = placeOf(step);
    }
  }
  return [net, deepest, places];
}

const [NET_UP, DEEPEST_UP, PLACES_UP] = tabulate((step) => step, CLOSE);
const [NET_DOWN, DEEPEST_DOWN, PLACES_DOWN] = tabulate((step) => 7 - step, OPEN);

/** The lowest bit at which `depth` more have closed than opened, or NONE. */
function scanUp(word: number, depth: number): number {
  for (let shift = 0, left = depth; shift < 32; shift += 8) {
    const byte = (word >>> shift) & 0xff;
    if (left <= DEEPEST_UP[byte]) return shift + PLACES_UP[8 * byte + left - 1];
    left -= NET_UP[byte];
  }
  return NONE;
}

/** The highest bit from which on `depth` more open than close, or NONE. */
function scanDown(word: number, depth: number): number {
  for (let shift = 24, left = depth; shift >= 0; shift -= 8) {
    const byte = (word >>> shift) & 0xff;
    if (left <= DEEPEST_DOWN[byte]) return shift + PLACES_DOWN[8 * byte + left - 1];
    left -= NET_DOWN[byte];
  }
  return NONE;
}

const riseOf = (word: number): number => 32 - 2 * countOnes(word);

function dipOf(word: number): number {
  let dip = 0;
  for (let shift = 0, fall = 0; shift < 32; shift += 8) {
    const byte = (word >>> shift) & 0xff;
    dip = Math.max(dip, fall + DEEPEST_UP[byte]);
    fall += NET_UP[byte];
  }
  return dip;
}

export function indexParentheses(
  bits: BitVectorArrays<Int32Array>,
): ParenthesesArrays<Int32Array, Uint8Array> {
  const { words } = bits;
  const dips = new Uint8Array(words.length);
  const lows = new Int32Array(words.length / WORDS_PER_BLOCK);
  for (let block = 0, word = 0, excess = 0; block < lows.length; block++) {
    lows[block] = excess;
    for (; word < WORDS_PER_BLOCK * (block + 1); word++) {
      dips[word] = dipOf(words[word]);
      lows[block] = Math.min(lows[block], excess - dips[word]);
      excess += riseOf(words[word]);
    }
  }
  return { ...bits, dips, lows: buildMinTree(lows) };
}

export class Parentheses {
  readonly bits: BitVector;
  private readonly words: Words;
  private readonly dips: Words;
  private readonly lows: MinTree;

  constructor(arrays: ParenthesesArrays<Words>) {
    this.bits = new BitVector(arrays);
    this.words = arrays.words;
    this.dips = arrays.dips;
    this.lows = new MinTree(arrays.lows, arrays.words.length / WORDS_PER_BLOCK);
  }

  match(position: number): number {
    return this.bits.get(position) === OPEN ? this.closing(position + 1) : this.opening(position);
  }

  /** Where the innermost pair that is open just before `position` closes, or NONE. */
  closing(position: number): number {
    const word = position >>> 5;
    // What the shift brings in are opening ones, which end no search.
    const rest = this.words.get(word) >>> position;
    const place = scanUp(rest, 1);
    if (place !== NONE) return position + place;
    return this.closingFrom(word + 1, 1 + riseOf(rest) - (position & 31));
  }

  /** Where the innermost pair that is open just before `position` opens, or NONE. */
  opening(position: number): number {
    const [word, count] = [position >>> 5, position & 31];
    const before = bitsBelow(this.words.get(word), position);
    // They move to the top of the word, and closing ones fill it.
    const place = scanDown(~((~before << 1) << (31 - count)), 1);
    if (place !== NONE) return position - 32 + place;
    return this.openingBefore(word, 1 + 2 * countOnes(before) - count);
  }

  /** @param fall How far the excess must fall from the start of the word. */
  private closingFrom(first: number, fall: number): number {
    const { words, dips } = this;
    for (let word = first, depth = fall; ; word++) {
      if (word % WORDS_PER_BLOCK === 0) {
        const block = word / WORDS_PER_BLOCK;
        if (word >= words.length) return NONE;
        const goal = this.excessAtBlock(block) - depth;
        const found = this.lows.after(block - 1, goal);
        if (found === NONE) return NONE;
        word = found * WORDS_PER_BLOCK;
        depth = this.excessAtBlock(found) - goal;
      }
      if (depth <= dips.get(word)) return 32 * word + scanUp(words.get(word), depth);
      depth += riseOf(words.get(word));
    }
  }

  /** @param fall How far the excess must fall, going back from the start of the word. */
  private openingBefore(end: number, fall: number): number {
    const { words, dips } = this;
    for (let word = end, depth = fall; ;) {
      if (word % WORDS_PER_BLOCK === 0) {
        const block = word / WORDS_PER_BLOCK;
        const goal = this.excessAtBlock(block) - depth;
        const found = goal < 0 ? NONE : this.lows.before(block, goal);
        if (found === NONE) return NONE;
        word = (found + 1) * WORDS_PER_BLOCK;
        depth = this.excessAtBlock(found + 1) - goal;
      }
      const bits = words.get(--word);
      const atStart = depth - riseOf(bits);
      if (atStart <= dips.get(word)) return 32 * word + scanDown(bits, depth);
      depth = atStart;
    }
  }

  private excessAtBlock(block: number): number {
    return 2 * this.bits.rankOfBlock(OPEN, block) - (block << BLOCK_SHIFT);
  }
}
