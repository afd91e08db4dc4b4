import { withCapacity } from '@meshpipe/core/internal';
import {
  BYTE_SHIFT,
  CHANCE_BITS,
  FULL_RANGE,
  GROUP_BITS,
  LEAST_RANGE,
  chanceOfZero,
  learn,
  type Coder,
} from './coder.js';
import { POWERS_OF_TWO } from './powers.js';

/** An arithmetic coder that writes whole bytes, and carries into those it has written. */
export class RangeEncoder implements Coder {
  readonly isDecoder = false;
  private bytes = new Uint8Array(1024);
  private length = 0;
  private low = 0;
  private range = FULL_RANGE;

  /** The information written so far, with its fraction. For reports. */
  get bitCount(): number {
    return 8 * this.length + Math.log2(FULL_RANGE / this.range);
  }

  bit(odds: Int32Array, context: number, bit: number): number {
    const known = odds[context];
    const bound = Math.imul(this.range >> CHANCE_BITS, chanceOfZero(known));
    odds[context] = learn(known, bit);
    if (bit === 0) this.narrow(0, bound);
    else this.narrow(bound, this.range - bound);
    return bit;
  }

  /** A symbol that has `size` of `total` counts, from `start` on. */
  interval(start: number, size: number, total: number): void {
    const unit = (this.range / total) | 0;
    this.narrow(Math.imul(unit, start), Math.imul(unit, size));
  }

  uniform(value: number, total: number): number {
    this.interval(value, 1, total);
    return value;
  }

  weighted(weights: Int32Array, first: number, total: number, symbol: number): number {
    const weight = weights[first + symbol];
    if (!(weight > 0)) throw new RangeError(`symbol ${symbol} has no weight`);
    let below = 0;
    for (let i = 0; i < symbol; i++) below += weights[first + i];
    const start = ((this.range * below) / total) | 0;
    this.narrow(start, (((this.range * (below + weight)) / total) | 0) - start);
    return symbol;
  }

  bits(value: number, count: number): number {
    let left = count;
    while (left > GROUP_BITS) {
      left -= GROUP_BITS;
      this.group(value / POWERS_OF_TWO[left], GROUP_BITS);
    }
    this.group(value, left);
    return value;
  }

  /** Ends the code. A decoder reads all of these bytes, and none beyond. */
  finish(): Uint8Array {
    for (let i = 0; i < 4; i++) this.shift();
    return this.bytes.subarray(0, this.length);
  }

  private group(value: number, count: number): void {
    const unit = this.range >> count;
    this.narrow(Math.imul(unit, value & ((1 << count) - 1)), unit);
  }

  private narrow(start: number, size: number): void {
    const low = (this.low + start) | 0;
    if (low < 0) this.carry();
    this.low = low & FULL_RANGE;
    let range = size;
    for (; range < LEAST_RANGE; range <<= 8) this.shift();
    this.range = range;
  }

  private carry(): void {
    let at = this.length - 1;
    while (this.bytes[at] === 0xff) this.bytes[at--] = 0;
    this.bytes[at]++;
  }

  private shift(): void {
    if (this.length === this.bytes.length) this.bytes = withCapacity(this.bytes, this.length + 1);
    this.bytes[this.length++] = this.low >> BYTE_SHIFT;
    this.low = (this.low << 8) & FULL_RANGE;
  }
}
