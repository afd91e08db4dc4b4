import { bitLength } from '../entropy/powers.js';
import type { Heads } from './heads.js';
import { MOST_POPULAR } from './popular.js';

const LEAST_USES = 6;
/** A value is popular if it is used this many times as often as those beside it. */
const CONTRAST = 5;
/** A list that serves a smaller share of the rows is not worth asking about in each. */
const LEAST_SHARE = 0.1;
const MOST_SLOT_BITS = 16;

/** The popular values of column `k`, ascending. */
export function findPopular({ values, width }: Heads, k: number): Float64Array {
  const slots = 1 << Math.min(bitLength(values.length) + 1, MOST_SLOT_BITS);
  // Values that are a whole table apart share a slot, and a majority vote decides whose it is.
  const owners = new Int32Array(slots);
  const uses = new Int32Array(slots);
  const end = values.length - width;
  for (let at = k; at < end; at += width) {
    const value = values[at] | 0;
    const slot = value & (slots - 1);
    if (uses[slot] === 0) owners[slot] = value;
    uses[slot] += owners[slot] === value ? 1 : -1;
  }
  const popular: number[] = [];
  let served = 0;
  for (let slot = 0; slot < slots && popular.length < MOST_POPULAR; slot++) {
    if (uses[slot] < LEAST_USES) continue;
    const beside = Math.min(uses[(slot - 1) & (slots - 1)], uses[(slot + 1) & (slots - 1)]);
    const further = uses[(slot - 2) & (slots - 1)] + uses[(slot + 2) & (slots - 1)];
    if (3 * uses[slot] < CONTRAST * (beside + further)) continue;
    popular.push(owners[slot]);
    served += uses[slot];
  }
  return Float64Array.from(served * width >= LEAST_SHARE * end ? popular : []).sort();
}
