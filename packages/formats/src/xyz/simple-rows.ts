// Nearly every row of a large file is short decimals with one byte between them. A loop that knows
// nothing else reads those faster than the scanner, which gets all other rows.
import * as characters from '../text/characters.js';
import { LARGEST_POWER, POWER_HIGH } from '../text/powers.js';
import type { Scanner } from '../text/scanner.js';

// Local constants are folded into compiled code; imported ones are loaded on each use.
const { CR, LF, MINUS, POINT, ZERO } = characters;

/** Up to this many digits, a whole number and its power of ten are exact, so one division rounds right. */
const MOST_DIGITS = 15;
const POWERS = POWER_HIGH.slice(LARGEST_POWER, LARGEST_POWER + MOST_DIGITS + 1);

/**
 * Reads rows into `table` until one is not simple, and moves the scanner past them.
 * @param slots The place of each column in a row of `width` values.
 * @returns The count of rows in the table, of which there were `rows` before.
 */
export function readSimpleRows(
  scanner: Scanner,
  separator: number,
  slots: Int32Array,
  table: Float64Array,
  width: number,
  rows: number,
): number {
  const { bytes } = scanner;
  const last = slots.length - 1;
  let { at, line } = scanner;
  let row = rows;
  for (let base = rows * width; at < bytes.length && base + width <= table.length; base += width) {
    let hasPoint = false;
    for (let column = 0; column <= last; column++) {
      // Without a branch, since signs cannot be predicted.
      const sign = Number(bytes[at] === MINUS);
      const start = (at = (at + sign) | 0);
      let whole = 0;
      let digit = bytes[at] - ZERO;
      for (; digit >>> 0 < 10; digit = bytes[(at = (at + 1) | 0)] - ZERO) {
        whole = (Math.imul(whole, 10) + digit) | 0;
      }
      const wholeDigits = at - start;
      let fraction = 0;
      let places = 0;
      if (digit === POINT - ZERO) {
        hasPoint = true;
        digit = bytes[(at = (at + 1) | 0)] - ZERO;
        for (; digit >>> 0 < 10; digit = bytes[(at = (at + 1) | 0)] - ZERO) {
          fraction = (Math.imul(fraction, 10) + digit) | 0;
        }
        places = at - start - wholeDigits - 1;
      }
      const end = digit + ZERO;
      if (column < last ? end !== separator : end !== LF && end !== CR) return row;
      // Either part must fit an int32.
      if (wholeDigits === 0 || wholeDigits > 9 || places > 9) return row;
      if (wholeDigits + places > MOST_DIGITS) return row;
      const power = POWERS[places];
      table[base + slots[column]] = ((whole * power + fraction) / power) * (1 - 2 * sign);
      at = (at + 1) | 0;
    }
    if (bytes[at - 1] === CR && at < bytes.length && bytes[at] === LF) at++;
    if (hasPoint) scanner.pointLine = line;
    scanner.at = at;
    scanner.line = ++line;
    row++;
  }
  return row;
}
