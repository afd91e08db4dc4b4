import { codeSymbol, damaged, type Coder } from '../entropy/coder.js';

const SLOT_BITS = 2;
/** The slots so far in a cell of up to four corners, after a leading 1. */
const PREFIXES = 2 << (3 * SLOT_BITS);

/**
 * How a codec turned each cell: for each coded corner, the corner of the same cell that it was.
 * The decoder fills `corners`.
 */
export function codeTurns(coder: Coder, corners: Uint32Array, size: number): void {
  const odds = new Int32Array((size * PREFIXES) << SLOT_BITS);
  for (let start = 0, before = 0; start < corners.length; start += size) {
    let taken = 0;
    for (let k = 0, prefix = 1; k < size; k++) {
      const context = before * PREFIXES + prefix;
      const slot = codeSymbol(coder, odds, context, corners[start + k] % size, SLOT_BITS);
      corners[start + k] = start + slot;
      prefix = (prefix << SLOT_BITS) + slot;
      taken |= 1 << slot;
    }
    if (taken !== (1 << size) - 1) throw damaged('a cell has lost a corner');
    before = corners[start] - start;
  }
}
