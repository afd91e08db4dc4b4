import { countWhere } from '@meshpipe/core/internal';
import { damaged, type Coder } from './coder.js';
import { IntegerModel } from './integer-model.js';
import { bitLength } from './powers.js';

/** Codes flags, 0 or 1, by how often each was set in its context. */
export class FlagModel {
  private readonly odds: Int32Array;

  constructor(contexts = 1) {
    this.odds = new Int32Array(contexts);
  }

  code(coder: Coder, flag = 0, context = 0): number {
    return coder.bit(this.odds, context, flag);
  }
}

/**
 * Codes flags by the gaps between those that are set, with one number for each. Runs of
 * them are cheap too. The decoder gives zeros, and gets them filled.
 */
export function codeSparseFlags(coder: Coder, flags: Uint8Array): Uint8Array {
  const gaps = new IntegerModel(3);
  const count = gaps.natural(coder, countWhere(flags), 2);
  const usual = count === 0 ? 0 : bitLength(Math.floor(flags.length / count)) - 1;
  for (let hit = 0, at = 0, gap = 1; hit < count; hit++) {
    const actual = coder.isDecoder ? 0 : flags.indexOf(1, at) - at;
    gap = gaps.natural(coder, actual, gap === 0 ? 0 : 1, usual);
    at += gap;
    if (at >= flags.length) throw damaged('a flag is out of range');
    flags[at++] = 1;
  }
  return flags;
}
