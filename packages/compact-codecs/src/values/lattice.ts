// Every number is coded as an integer head, which is predicted, and the digits after it, which are
// noise. Numbers that came from text have few decimal digits, so a lattice is binary or decimal.
import type { TypedArray } from '@meshpipe/core';
import { damaged, type Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';
import { POWERS_OF_TEN, POWERS_OF_TWO, bitLength } from '../entropy/powers.js';

/** One component of each row of an array. */
export interface Column {
  readonly values: TypedArray;
  readonly size: number;
  readonly component: number;
}

export interface Lattice {
  readonly isDecimal: boolean;
  /** The digits after the point that a head has. Below 0, it ends before the point. */
  readonly places: number;
  /** Heads count from here. */
  readonly origin: number;
  /** A number goes on for at most this many digits after its head, */
  readonly mostExtra: number;
  /** and has at most this many that are significant. */
  readonly digits: number;
  /** Whether the heads tell everything. */
  readonly isExact: boolean;
}

/** Integers of this many digits are exact. */
export const mostDigits = (isDecimal: boolean): number => (isDecimal ? 15 : 53);
/** Powers of the base up to this one are exact. */
export const mostPlaces = (isDecimal: boolean): number => (isDecimal ? 22 : 1000);
export const powersOf = (isDecimal: boolean): Float64Array =>
  isDecimal ? POWERS_OF_TEN : POWERS_OF_TWO;

/** Moves the point to the right. It rounds once, as a parser of text does. */
export function shifted(value: number, powers: Float64Array, places: number): number {
  return places < 0 ? value / powers[-places] : value * powers[places];
}

export function countDigits(magnitude: number, isDecimal: boolean): number {
  if (!isDecimal) return bitLength(magnitude);
  let digits = 0;
  while (magnitude >= POWERS_OF_TEN[digits]) digits++;
  return digits;
}

/** How many digits follow a head, which here counts from 0. */
export function extraDigits({ isDecimal, digits, mostExtra }: Lattice, head: number): number {
  const left = digits - countDigits(head < 0 ? -head - 1 : head, isDecimal);
  return Math.max(0, Math.min(left, mostExtra));
}

export const ANY_LATTICE: Lattice = {
  isDecimal: false,
  places: 0,
  origin: 0,
  mostExtra: 0,
  digits: 0,
  isExact: true,
};

export function codeLattice(coder: Coder, lattice: Lattice): Lattice {
  const numbers = new IntegerModel();
  const isDecimal = coder.bits(Number(lattice.isDecimal), 1) === 1;
  const isExact = coder.bits(Number(lattice.isExact), 1) === 1;
  const places = numbers.signed(coder, lattice.places);
  const origin = numbers.signed(coder, lattice.origin, 0, 12);
  const mostExtra = isExact ? 0 : coder.bits(lattice.mostExtra, 6);
  const digits = isExact ? 0 : coder.bits(lattice.digits, 6);
  const reach = Math.max(Math.abs(places), places + mostExtra);
  if (reach > mostPlaces(isDecimal) || mostExtra > mostDigits(isDecimal)) {
    throw damaged('a number has too many digits');
  }
  return { isDecimal, places, origin, mostExtra, digits, isExact };
}
