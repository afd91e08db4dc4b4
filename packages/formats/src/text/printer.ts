// Prints numbers straight into bytes. A float gets the fewest digits that read back to its bits:
// it is scaled to a whole number of 9 or 17 digits, and digits are dropped while the interval of
// values that round to it still holds a whole number (the idea of Adams's Ryu, in floating point).
import type { TypedArray } from '@meshpipe/core';
import * as characters from './characters.js';
import * as powers from './powers.js';

// Local constants are folded into compiled code; imported ones are loaded on each use.
const { MINUS, POINT, ZERO } = characters;
const { LARGEST_POWER, POWER_HIGH, POWER_LOW, productError } = powers;

/** No number takes more, with a separator. */
export const NUMBER_BYTES = 28;

export const INTEGER = 0;
export const FLOAT32 = 1;
export const FLOAT64 = 2;
export type NumberKind = typeof INTEGER | typeof FLOAT32 | typeof FLOAT64;

export function kindOf(values: TypedArray): NumberKind {
  if (values instanceof Float64Array) return FLOAT64;
  return values instanceof Float32Array ? FLOAT32 : INTEGER;
}

const LETTER_E = 101;
/** Above the error of a scaled value, in units of its last digit. */
const MARGIN = 1e-6;
const LARGEST_BINARY_EXPONENT = 750;
const TENS = Int32Array.from({ length: 10 }, (_, k) => 10 ** k);
const TWOS = Float64Array.from({ length: 2048 }, (_, biased) => 2 ** (biased - 1023));

/** The four digits of each number below 10,000, as a little-endian word. */
const QUADS = new Int32Array(10_000).map((_, n) => {
  const [a, b, c, d] = [(n / 1000) | 0, ((n / 100) % 10) | 0, ((n / 10) % 10) | 0, n % 10];
  return 0x30303030 | a | (b << 8) | (c << 16) | (d << 24);
});

function digitCount(value: number): number {
  const below = (Math.imul(32 - Math.clz32(value | 1), 1233) >> 12) | 0;
  return (value | 1) >= TENS[below] ? below + 1 : below;
}

/** A task's result is packed before the next task starts, so each thread needs one buffer. */
let threadBuffer = new Uint8Array(0);

export class Printer {
  private bytes = threadBuffer;
  private view = new DataView(threadBuffer.buffer);
  private at = 0;
  private readonly bits = new DataView(new ArrayBuffer(8));
  /** How many digits the last call of `shorten` dropped. */
  private dropped = 0;

  /** Valid until another printer prints on this thread. */
  result(): Uint8Array {
    return this.bytes.subarray(0, this.at);
  }

  /** Makes room, which `byte`, `integer` and `number` take for granted. */
  reserve(bytes: number): void {
    if (this.at + bytes <= this.bytes.length) return;
    threadBuffer = new Uint8Array(Math.ceil(1.5 * (this.at + bytes)));
    threadBuffer.set(this.result());
    this.bytes = threadBuffer;
    this.view = new DataView(threadBuffer.buffer);
  }

  byte(byte: number): void {
    this.bytes[this.at++] = byte;
  }

  /** Puts `byte` in the place of the last one. */
  replaceLast(byte: number): void {
    this.bytes[this.at - 1] = byte;
  }

  /** For short keywords; it takes room for granted. */
  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.bytes[this.at++] = text.charCodeAt(i);
  }

  text(text: string): void {
    const encoded = Buffer.from(text);
    this.reserve(encoded.length);
    this.bytes.set(encoded, this.at);
    this.at += encoded.length;
  }

  /** A whole number from 0 to 2^53. */
  integer(value: number): void {
    if (value < 1e9) return this.digits(value | 0, digitCount(value | 0));
    const low = value % 1e9;
    const high = (value - low) / 1e9;
    this.digits(high | 0, digitCount(high | 0));
    this.digits(low | 0, 9);
  }

  /** The value comes in an array because V8 boxes a double that is passed to a function. */
  number(values: Float64Array, index: number, kind: NumberKind): void {
    const value = values[index];
    if (kind === INTEGER) {
      if (value < 0) this.byte(MINUS);
      return this.integer(Math.abs(value));
    }
    if (value !== value) return this.ascii('nan');
    this.bits.setFloat64(0, value, true);
    const top = this.bits.getInt32(4, true);
    if (top < 0) this.byte(MINUS);
    this.bits.setInt32(4, top & 0x7fffffff, true);
    const exponent = ((top >> 20) & 0x7ff) - 1023;
    if (value === 0) this.byte(ZERO);
    else if (Math.abs(exponent) > LARGEST_BINARY_EXPONENT) this.printSlowly();
    else if (kind === FLOAT32) this.printFloat32(exponent);
    else this.printFloat64(exponent);
  }

  /** Exactly `count` digits, at most 9. It may write up to 3 bytes past them. */
  private digits(value: number, count: number): void {
    const { view, at } = this;
    this.at = at + count;
    if (count <= 4) return view.setInt32(at, QUADS[value] >> (32 - 8 * count), true);
    const high = (value / 10_000) | 0;
    if (count <= 8) {
      view.setInt32(at, QUADS[high] >> (64 - 8 * count), true);
    } else {
      const first = (high / 10_000) | 0;
      view.setUint8(at, ZERO + first);
      view.setInt32(at + 1, QUADS[high - first * 10_000], true);
    }
    view.setInt32(at + count - 4, QUADS[value - high * 10_000], true);
  }

  /** The power of ten of the leading digit of the value in `bits`. */
  private decade(exponent: number): number {
    // 78913 / 2^18 is log10(2).
    const least = (exponent * 78913) >> 18;
    const isAbove = this.bits.getFloat64(0, true) >= POWER_HIGH[LARGEST_POWER + least + 1];
    return isAbove ? least + 1 : least;
  }

  /** Below a power of two, floats lie twice as close. */
  private isPowerOfTwo(): boolean {
    return (this.bits.getInt32(0, true) | (this.bits.getInt32(4, true) << 12)) === 0;
  }

  /**
   * Among the whole numbers above `below` up to `last`, the one with the most trailing zeros, less
   * those zeros; of several, the nearest to half of `twice`.
   */
  private shorten(below: number, last: number, twice: number): number {
    let dropped = 0;
    let low = below;
    let high = last;
    for (; ((high / 10) | 0) > ((low / 10) | 0); dropped++) {
      low = (low / 10) | 0;
      high = (high / 10) | 0;
      twice = (twice / 10) | 0;
    }
    this.dropped = dropped;
    return Math.min(high, Math.max(low + 1, (twice + 1) >> 1));
  }

  private printFloat32(exponent: number): void {
    const decade = this.decade(exponent);
    const scale = POWER_HIGH[LARGEST_POWER + 8 - decade];
    const scaled = this.bits.getFloat64(0, true) * scale;
    const above = TWOS[1023 + Math.max(exponent, -126) - 24] * scale;
    const below = exponent > -126 && this.isPowerOfTwo() ? above / 2 : above;
    // The margin keeps clear of ties, which a reader that goes through a double may break wrongly.
    const digits = this.shorten(
      (scaled - below + MARGIN) | 0,
      (scaled + above - MARGIN) | 0,
      (2 * scaled) | 0,
    );
    this.layOut(digits, 0, 0, decade - 8 + this.dropped);
  }

  private printFloat64(exponent: number): void {
    const value = this.bits.getFloat64(0, true);
    const decade = this.decade(exponent);
    const scale = POWER_HIGH[LARGEST_POWER + 16 - decade];
    const scaled = value * scale;
    const correction =
      productError(value, scale, scaled) + value * POWER_LOW[LARGEST_POWER + 16 - decade];
    // The first 9 digits, and the last 8 with 1e8 added so that they cannot fall below zero.
    const head = ((scaled / 1e8) | 0) - 1;
    const tail = scaled - head * 1e8 + correction;
    const above = TWOS[1023 + exponent - 53] * scale;
    const below = this.isPowerOfTwo() ? above / 2 : above;
    const first = (tail - below + MARGIN) | 0;
    const last = (tail + above - MARGIN) | 0;
    if (first !== ((tail - below - MARGIN) | 0) || last !== ((tail + above + MARGIN) | 0)) {
      return this.printSlowly();
    }
    const kept = this.shorten(first, last, (2 * tail) | 0);
    const tailCount = 8 - this.dropped;
    if (tailCount > 0) {
      const carry = (kept / TENS[tailCount]) | 0;
      this.layOut(head + carry, kept - carry * TENS[tailCount], tailCount, decade - 8 - tailCount);
    } else {
      const digits = this.shorten(head + kept - 1, head + kept, 0);
      this.layOut(digits, 0, 0, decade - 8 + this.dropped);
    }
  }

  /** For infinity, for the ends of the range, and where an end of the interval is a short decimal. */
  private printSlowly(): void {
    const value = this.bits.getFloat64(0, true);
    this.ascii(value === Infinity ? 'inf' : String(value));
  }

  /** Prints the digits of `head`, then `tailCount` digits of `tail`, times 10^`exponent`. */
  private layOut(head: number, tail: number, tailCount: number, exponent: number): void {
    const { bytes } = this;
    const headCount = digitCount(head);
    const wholeCount = headCount + tailCount + exponent;
    const isPlain = wholeCount > -5 && wholeCount <= 16;
    const beforePoint = isPlain ? wholeCount : 1;
    const hasPointInside = beforePoint > 0 && beforePoint < headCount + tailCount;
    const start = this.at;
    if (beforePoint <= 0) {
      this.view.setInt32(start, 0x30302e30, true);
      this.view.setInt32(start + 4, 0x30303030, true);
      this.at += 2 - beforePoint;
    } else if (hasPointInside) {
      this.at++;
    }
    this.digits(head, headCount);
    if (tailCount > 0) this.digits(tail, tailCount);
    if (hasPointInside) {
      for (let i = start; i < start + beforePoint; i++) bytes[i] = bytes[i + 1];
      bytes[start + beforePoint] = POINT;
    }
    if (isPlain) {
      for (let i = 0; i < exponent; i++) this.byte(ZERO);
    } else {
      this.byte(LETTER_E);
      if (wholeCount < 1) this.byte(MINUS);
      this.integer(Math.abs(wholeCount - 1));
    }
  }
}
