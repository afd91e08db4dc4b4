// Whole numbers from 0 to 2^53 as text: nearly all of the file.
import { digits, type TypedArray } from '@meshpipe/core/internal';
import type { Rows } from '../tables/rows.js';

const { writeInteger } = digits;
const [LINE_END, BLANK, COMMA] = [10, 32, 44];

/** Room for `count` numbers up to `largest` with a separator each, and for what printing may touch. */
function textFor(count: number, largest: number): DataView {
  return new DataView(new ArrayBuffer(count * (String(largest).length + 1) + 16));
}

function largestOf(values: TypedArray): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > largest) largest = values[i];
  return largest;
}

/** With commas between them. */
export function printIntegers(values: TypedArray): Uint8Array {
  const view = textFor(values.length, largestOf(values));
  let at = 0;
  for (let i = 0; i < values.length; i++) {
    if (i > 0) view.setUint8(at++, COMMA);
    at = writeInteger(view, at, values[i]);
  }
  return new Uint8Array(view.buffer, 0, at);
}

/** A line for each row: its length, and then its indices. */
export function printRows({ offsets, indices }: Rows): Uint8Array {
  const largest = Math.max(indices.length, largestOf(indices));
  const view = textFor(offsets.length + indices.length, largest);
  let at = 0;
  for (let row = 0; row + 1 < offsets.length; row++) {
    at = writeInteger(view, at, offsets[row + 1] - offsets[row]);
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      view.setUint8(at++, BLANK);
      at = writeInteger(view, at, indices[i]);
    }
    view.setUint8(at++, LINE_END);
  }
  return new Uint8Array(view.buffer, 0, at);
}
