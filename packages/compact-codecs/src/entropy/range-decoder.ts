import {
  CHANCE_BITS,
  FULL_RANGE,
  GROUP_BITS,
  LEAST_RANGE,
  chanceOfZero,
  damaged,
  learn,
  type Coder,
} from './coder.js';

/** Reads what a `RangeEncoder` wrote. It throws rather than read past the end. */
export class RangeDecoder implements Coder {
  readonly isDecoder = true;
  private readonly bytes: Uint8Array;
  private position = 3;
  /** How far the code lies above the low end of the range. */
  private offset: number;
  private range = FULL_RANGE;
  private unit = 0;

  constructor(bytes: Uint8Array) {
    if (bytes.length < 4) throw damaged('it ends early');
    this.bytes = bytes;
    this.offset = (bytes[0] << 23) | (bytes[1] << 15) | (bytes[2] << 7) | (bytes[3] >> 1);
  }

  /** After the last value, this is how many the encoder wrote. */
  get bytesRead(): number {
    return this.position + 1;
  }

  bit(odds: Int32Array, context: number): number {
    const known = odds[context];
    const bound = Math.imul(this.range >> CHANCE_BITS, chanceOfZero(known));
    const bit = this.offset < bound ? 0 : 1;
    odds[context] = learn(known, bit);
    if (bit === 0) this.narrow(0, bound);
    else this.narrow(bound, this.range - bound);
    return bit;
  }

  /** Which of `total` counts the next symbol covers. `consume` must follow. */
  peek(total: number): number {
    this.unit = (this.range / total) | 0;
    const count = (this.offset / this.unit) | 0;
    if (count >= total) throw damaged('a symbol is out of range');
    return count;
  }

  /** Passes the symbol that has `size` of the counts, from `start` on. */
  consume(start: number, size: number): void {
    this.narrow(Math.imul(this.unit, start), Math.imul(this.unit, size));
  }

  uniform(_: number, total: number): number {
    const value = this.peek(total);
    this.consume(value, 1);
    return value;
  }

  weighted(weights: Int32Array, first: number, total: number): number {
    for (let symbol = 0, sum = 0, start = 0; sum < total; symbol++) {
      sum += weights[first + symbol];
      const end = ((this.range * sum) / total) | 0;
      if (this.offset < end) {
        this.narrow(start, end - start);
        return symbol;
      }
      start = end;
    }
    throw damaged('a symbol is out of range');
  }

  bits(_: number, count: number): number {
    let value = 0;
    let left = count;
    for (; left > GROUP_BITS; left -= GROUP_BITS) {
      value = value * (1 << GROUP_BITS) + this.group(GROUP_BITS);
    }
    return value * (1 << left) + this.group(left);
  }

  private group(count: number): number {
    const unit = this.range >> count;
    const value = (this.offset / unit) | 0;
    if (value >> count !== 0) throw damaged('a symbol is out of range');
    this.narrow(Math.imul(unit, value), unit);
    return value;
  }

  private narrow(start: number, size: number): void {
    this.offset -= start;
    let range = size;
    for (; range < LEAST_RANGE; range <<= 8) this.shift();
    this.range = range;
  }

  /** The range has 31 bits, so the next eight straddle two bytes. */
  private shift(): void {
    const { bytes } = this;
    const at = this.position++;
    if (at + 1 >= bytes.length) throw damaged('it ends early');
    this.offset = (this.offset << 8) | ((bytes[at] & 1) << 7) | (bytes[at + 1] >> 1);
  }
}
