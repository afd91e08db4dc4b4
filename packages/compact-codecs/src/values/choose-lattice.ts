// The encoder's choice of a lattice, from a sample. Any choice keeps every bit; a good one is short.
import {
  ANY_LATTICE,
  countDigits,
  extraDigits,
  mostDigits,
  mostPlaces,
  powersOf,
  shifted,
  type Column,
  type Lattice,
} from './lattice.js';
import { headOf, restOf } from './rests.js';

const SAMPLE_SIZE = 256;
/** Heads may stray this many times as far as most of the sample spreads. */
const HEADROOM = 64;

/** Ascending, and without the zeros, which suit any lattice. */
function sampleOf({ values, size, component }: Column): Float64Array {
  const rows = values.length / size;
  const length = Math.min(rows, SAMPLE_SIZE);
  return Float64Array.from({ length }, (_, i) => {
    return values[Math.floor((i * rows) / length) * size + component];
  })
    .filter((value) => value !== 0 && Number.isFinite(value))
    .sort();
}

/** The fewest places after the point that give `value` back, or Infinity. */
function placesOf(value: number, isDecimal: boolean, isSingle: boolean): number {
  const powers = powersOf(isDecimal);
  const leading = -Math.ceil(Math.log2(Math.abs(value)) / Math.log2(powers[1]));
  const last = Math.min(leading + mostDigits(isDecimal), mostPlaces(isDecimal));
  for (let places = Math.max(leading, -mostPlaces(isDecimal)); places <= last; places++) {
    const back = shifted(Math.round(shifted(value, powers, places)), powers, -places);
    if ((isSingle ? Math.fround(back) : back) === value) return places;
  }
  return Infinity;
}

function latticeOf(sample: Float64Array, isDecimal: boolean, isSingle: boolean, limit: number) {
  const powers = powersOf(isDecimal);
  const needed = sample.map((value) => placesOf(value, isDecimal, isSingle));
  const known = needed.filter(Number.isFinite).sort();
  if (known.length === 0) return undefined;
  const digits = sample.reduce((most, value, i) => {
    if (needed[i] === Infinity) return most;
    const whole = Math.round(shifted(Math.abs(value), powers, needed[i]));
    return Math.max(most, countDigits(whole, isDecimal));
  }, 0);

  // A place belongs to the heads if it is other than 0 nearly as often as a random digit is.
  let places = known[Math.floor(known.length * (1 - 0.8 * (1 - 1 / powers[1])))];
  const tenth = Math.floor(sample.length / 10);
  const spread = sample[sample.length - 1 - tenth] - sample[tenth];
  const median = sample[sample.length >> 1];
  const reach = Math.max((HEADROOM * spread) / limit, Math.abs(median) / 2 ** 52);
  while (shifted(reach, powers, places) > 1) {
    if (--places < -mostPlaces(isDecimal)) return undefined;
  }
  const mostExtra = Math.min(
    known[known.length - 1] - places + (isDecimal ? 0 : 8),
    mostDigits(isDecimal),
    mostPlaces(isDecimal) - places,
  );
  const origin = Math.round(shifted(median, powers, places)) + 0;
  return { isDecimal, places, origin, mostExtra, digits, isExact: false };
}

function estimateBits(sample: Float64Array, lattice: Lattice, isSingle: boolean): number {
  const bitsPerDigit = Math.log2(powersOf(lattice.isDecimal)[1]);
  return sample.reduce((bits, value) => {
    const head = headOf(value, lattice, isSingle);
    const rest = restOf(value, lattice, head, isSingle);
    const extra = rest > 0 ? extraDigits(lattice, head) : 0;
    return bits + bitsPerDigit * (lattice.places + extra) + (rest >= 0 ? 0 : 64);
  }, 0);
}

/** @param limit Heads should stay this near to the origin. */
export function chooseLattice(column: Column, limit: number): Lattice {
  const sample = sampleOf(column);
  const isSingle = column.values instanceof Float32Array;
  const [binary, decimal] = [false, true].map((base) => latticeOf(sample, base, isSingle, limit));
  if (!binary || !decimal) return binary ?? decimal ?? ANY_LATTICE;
  const isShorter =
    estimateBits(sample, decimal, isSingle) < estimateBits(sample, binary, isSingle);
  return isShorter ? decimal : binary;
}
