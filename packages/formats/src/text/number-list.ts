import { NOT_FINITE } from '../io/failures.js';
import type { Scratch } from '../scratch.js';
import { notANumber, type Scanner } from './scanner.js';

/** Numbers from lines of text. Unlike a Growable, its code meets one array type and stays fast. */
export class NumberList {
  values: Float64Array;
  length = 0;
  private readonly scratch: Scratch<Float64Array>;

  constructor(scratch: Scratch<Float64Array>) {
    this.scratch = scratch;
    this.values = scratch.atLeast(0);
  }

  /** Makes room for `count` more. */
  reserve(count: number): Float64Array {
    if (this.length + count > this.values.length) {
      this.values = this.scratch.atLeast(this.length + count);
    }
    return this.values;
  }

  /** Adds zeros up to a length of `length`. */
  padTo(length: number): void {
    if (length <= this.length) return;
    this.reserve(length - this.length).fill(0, this.length, length);
    this.length = length;
  }

  /** Adds the next numbers of the line, up to `most`, and tells how many there were. */
  read(scanner: Scanner, most: number): number {
    const values = this.reserve(most);
    let count = 0;
    for (; count < most && scanner.hasWord(); count++) {
      if (!scanner.number(values, this.length + count)) {
        throw scanner.fault(notANumber(scanner.peekWord()));
      }
    }
    this.length += count;
    return count;
  }

  /** Adds three finite coordinates. */
  readPoint(scanner: Scanner): void {
    const count = this.read(scanner, 3);
    if (count < 3)
      throw scanner.fault(`a vertex needs 3 coordinates and has ${count}; correct that line`);
    const { values, length } = this;
    // Only NaN and infinity survive being multiplied by 0.
    if (values[length - 3] * 0 + values[length - 2] * 0 + values[length - 1] * 0 !== 0) {
      throw scanner.fault(NOT_FINITE);
    }
  }

  view(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}
