// What only an encoder works out about values. Models reach it through their coder and import
// none of it, so that a bundle of the decoder leaves it out.
import type { Coder } from '../entropy/coder.js';
import { RangeEncoder } from '../entropy/range-encoder.js';
import { chooseLattice } from './choose-lattice.js';
import { findPopular } from './find-popular.js';
import type { Heads } from './heads.js';
import type { Column, Lattice } from './lattice.js';
import { restOf, setHeads } from './rests.js';

const ANALYST = {
  /** Chooses the lattice of a column, and sets column `k` of the heads. */
  fit(column: Column, limit: number, heads: Heads, k: number): Lattice {
    const lattice = chooseLattice(column, limit);
    const { isDecimal, places, origin, mostExtra, digits } = lattice;
    const isExact = setHeads(column, lattice, limit, heads, k);
    return { isDecimal, places, origin, mostExtra, digits, isExact };
  },
  findPopular,
  restOf,
};

/** A decoder, or a `ValueEncoder`. */
export interface ValueCoder extends Coder {
  readonly analyst?: typeof ANALYST;
}

export class ValueEncoder extends RangeEncoder implements ValueCoder {
  readonly analyst = ANALYST;
}
