import type { TypedArray } from '@meshpipe/core/internal';

/** An array of integers, in memory or in the pages of a file. */
export interface Words {
  readonly length: number;
  get(index: number): number;
}

export class WordsInMemory implements Words {
  readonly length: number;
  private readonly values: TypedArray;

  constructor(values: TypedArray) {
    this.length = values.length;
    this.values = values;
  }

  get(index: number): number {
    return this.values[index];
  }
}

/** The number of ones in each byte, in that byte. */
function onesByByte(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
}

export function countOnes(word: number): number {
  return Math.imul(onesByByte(word), 0x01010101) >>> 24;
}

/** At 8 × byte + k: the place of the byte's one that has k ones below it. */
const PLACE_IN_BYTE = Uint8Array.from({ length: 8 * 256 }, (_, at) => {
  let byte = at >> 3;
  for (let skipped = at & 7; skipped > 0; skipped--) byte &= byte - 1;
  return 31 - Math.clz32(byte & -byte);
});

/** The place of the one that has `rank` ones below it. There must be one. */
export function selectInWord(word: number, rank: number): number {
  const sums = Math.imul(onesByByte(word), 0x01010101);
  // Compares all four running sums with the rank at once, since a branch here is a coin toss.
  const passed = ((Math.imul(rank, 0x01010101) | 0x80808080) - sums) & 0x80808080;
  const shift = (Math.imul(passed >>> 7, 0x01010101) >>> 24) << 3;
  const below = ((sums << 8) >>> shift) & 0xff;
  return shift + PLACE_IN_BYTE[(((word >>> shift) & 0xff) << 3) + rank - below];
}

/** The bits of a word below place `position` mod 32. */
export const bitsBelow = (word: number, position: number): number => word & ~(-1 << position);
