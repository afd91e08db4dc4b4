// Prints a float with the fewest digits that read back to its bits. As in Giulietti's Schubfach,
// it is scaled by a power of ten so that the values that round to it span from 1 to 10 units: then
// they hold at most one multiple of ten, and at least one whole number. The arithmetic is floating
// point, with a margin for its error. Values come in arrays because V8 boxes a double in a call.
import { digits } from '@meshpipe/core/internal';
import * as characters from './characters.js';
import * as powers from './powers.js';

// Local constants are folded into compiled code; imported ones are loaded on each use.
const { MINUS, POINT, ZERO } = characters;
const { digitCount, writeAscii, writeDigits, writeInteger } = digits;
const { LARGEST_POWER, POWER_HIGH, POWER_LOW, productError } = powers;

const LETTER_E = 101;
/** Above the error of a scaled value, in units of its last digit. */
const MARGIN = 1e-6;
const LARGEST_BINARY_EXPONENT = 750;
const TWOS = Float64Array.from({ length: 2048 }, (_, biased) => 2 ** (biased - 1023));

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/**
 * floor(log10) of the span of the values that round to a float whose last bit is 2^`unit`. Below
 * a power of two, floats lie twice as close, which takes a quarter off the span.
 */
function decadeOfSpan(unit: number, isPowerOfTwo: boolean): number {
  return (unit * 1262611 - (isPowerOfTwo ? 524031 : 0)) >> 22;
}

/** Among the whole numbers above `below` up to `last`: the multiple of ten, or else `nearest`. */
function choose(below: number, last: number, nearest: number): number {
  const round = last - (last % 10);
  if (round > below) return round;
  return nearest > below ? nearest : below + 1;
}

function trimZeros(view: DataView, end: number): number {
  let at = end;
  while (view.getUint8(at - 1) === ZERO) at--;
  return view.getUint8(at - 1) === POINT ? at - 1 : at;
}

/** Prints `head`, then the 8 digits of `tail` unless that is negative, times 10^`exponent`. */
function layOut(
  view: DataView,
  start: number,
  head: number,
  tail: number,
  exponent: number,
): number {
  const headCount = digitCount(head);
  const wholeCount = headCount + (tail < 0 ? 0 : 8) + exponent;
  const isPlain = wholeCount > -5 && wholeCount <= 16;
  let at = start;
  if (isPlain && wholeCount <= 0) {
    // "0.000000"
    view.setInt32(at, 0x30302e30, true);
    view.setInt32(at + 4, 0x30303030, true);
    at += 2 - wholeCount;
  } else if (!isPlain || exponent < 0) {
    at++;
  }
  at = writeDigits(view, at, head, headCount);
  if (tail >= 0) at = writeDigits(view, at, tail, 8);
  if (isPlain && wholeCount <= 0) return trimZeros(view, at);
  if (isPlain && exponent >= 0) return exponent > 0 ? writeDigits(view, at, 0, exponent) : at;

  const point = start + (isPlain ? wholeCount : 1);
  for (let i = start; i < point; i++) view.setUint8(i, view.getUint8(i + 1));
  view.setUint8(point, POINT);
  at = trimZeros(view, at);
  if (isPlain) return at;
  view.setUint8(at++, LETTER_E);
  if (wholeCount < 1) view.setUint8(at++, MINUS);
  return writeInteger(view, at, Math.abs(wholeCount - 1));
}

/** For zero, NaN, the ends of the range, and where an end of the span is a short decimal. */
function writeSlowly(view: DataView, at: number, values: Float64Array, index: number): number {
  const value = values[index];
  if (value === 0) return writeAscii(view, at, 1 / value < 0 ? '-0' : '0');
  if (Number.isNaN(value)) return writeAscii(view, at, 'nan');
  return writeAscii(view, at, String(value).replace('Infinity', 'inf').replace('+', ''));
}

/** `values[index]` must be a float32. */
export function writeFloat32(
  view: DataView,
  start: number,
  values: Float64Array,
  index: number,
): number {
  double[0] = values[index];
  const top = doubleWords[1];
  const exponent = ((top >> 20) & 0x7ff) - 1023;
  if (exponent < -149 || exponent > 127) return writeSlowly(view, start, values, index);
  const isPowerOfTwo = (doubleWords[0] | (top << 12)) === 0 && exponent > -126;
  const unit = Math.max(exponent, -126) - 23;
  const decade = decadeOfSpan(unit, isPowerOfTwo);
  const scale = POWER_HIGH[LARGEST_POWER - decade];
  const scaled = Math.abs(values[index]) * scale;
  const above = TWOS[1022 + unit] * scale;
  const below = isPowerOfTwo ? above / 2 : above;
  // The margin keeps clear of ties, which a reader that goes through a double may break wrongly.
  const chosen = choose(
    (scaled - below + MARGIN) | 0,
    (scaled + above - MARGIN) | 0,
    (scaled + 0.5) | 0,
  );
  view.setUint8(start, MINUS);
  return layOut(view, start + (top >>> 31), chosen, -1, decade);
}

export function writeFloat64(
  view: DataView,
  start: number,
  values: Float64Array,
  index: number,
): number {
  double[0] = values[index];
  const top = doubleWords[1];
  const exponent = ((top >> 20) & 0x7ff) - 1023;
  if (Math.abs(exponent) > LARGEST_BINARY_EXPONENT) return writeSlowly(view, start, values, index);
  const isPowerOfTwo = (doubleWords[0] | (top << 12)) === 0;
  const decade = decadeOfSpan(exponent - 52, isPowerOfTwo);
  const value = Math.abs(values[index]);
  const scale = POWER_HIGH[LARGEST_POWER - decade];
  const scaled = value * scale;
  const correction = productError(value, scale, scaled) + value * POWER_LOW[LARGEST_POWER - decade];
  // The leading digits, and the last 8 with 10^8 added so that they cannot fall below zero.
  const head = ((scaled * 1e-8) | 0) - 1;
  const tail = scaled - head * 1e8 + correction;
  const above = TWOS[1022 + exponent - 52] * scale;
  const below = isPowerOfTwo ? above / 2 : above;
  const first = (tail - below + MARGIN) | 0;
  const last = (tail + above - MARGIN) | 0;
  if (first !== ((tail - below - MARGIN) | 0) || last !== ((tail + above + MARGIN) | 0)) {
    return writeSlowly(view, start, values, index);
  }
  const chosen = choose(first, last, (tail + 0.5) | 0);
  const carry = (chosen / 100_000_000) | 0;
  view.setUint8(start, MINUS);
  return layOut(view, start + (top >>> 31), head + carry, chosen - carry * 100_000_000, decade);
}
