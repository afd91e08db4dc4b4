import { range } from '@meshpipe/core/internal';

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** Splits each key into two words whose unsigned order is the order of the numbers. */
function orderedWords(rows: Float64Array, width: number, column: number): [Int32Array, Int32Array] {
  const count = rows.length / width;
  const low = new Int32Array(count);
  const high = new Int32Array(count);
  const bits = new DataView(new ArrayBuffer(8));
  for (let row = 0; row < count; row++) {
    // Adding 0 turns -0 into 0, as the comparison of numbers does.
    bits.setFloat64(0, rows[row * width + column] + 0);
    const sign = bits.getInt32(0) >> 31;
    high[row] = bits.getInt32(0) ^ (sign | 0x80000000);
    low[row] = bits.getInt32(4) ^ sign;
  }
  return [low, high];
}

function varyingBits(words: Int32Array): number {
  let bits = 0;
  for (let i = 1; i < words.length; i++) bits |= words[i] ^ words[0];
  return bits;
}

function sortByDigit(words: Int32Array, shift: number, from: Uint32Array, to: Uint32Array): void {
  const starts = new Uint32Array(DIGIT_MASK + 2);
  for (let i = 0; i < words.length; i++) starts[((words[i] >>> shift) & DIGIT_MASK) + 1]++;
  for (let digit = 0; digit <= DIGIT_MASK; digit++) starts[digit + 1] += starts[digit];
  for (let i = 0; i < from.length; i++) {
    to[starts[(words[from[i]] >>> shift) & DIGIT_MASK]++] = from[i];
  }
}

/** The order of the rows by their first `keyWidth` columns. A stable radix sort; no key is NaN. */
export function sortOrder(rows: Float64Array, width: number, keyWidth: number): Uint32Array {
  let order = range(0, rows.length / width);
  let spare: Uint32Array = new Uint32Array(order.length);
  for (let column = keyWidth - 1; column >= 0; column--) {
    for (const words of orderedWords(rows, width, column)) {
      const varying = varyingBits(words);
      for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
        if (((varying >>> shift) & DIGIT_MASK) === 0) continue;
        sortByDigit(words, shift, order, spare);
        [order, spare] = [spare, order];
      }
    }
  }
  return order;
}
