// Sums whose bits do not depend on the order of the terms, after Demmel and Nguyen, "Fast
// Reproducible Floating-Point Summation". A term is cut into digits at fixed powers of BASE, and
// the digits of each place are added exactly, with no carry. Only the leading places are kept.

/** Leaves room for 2^33 terms. */
const BASE = 2 ** 20;
const PLACES = 4;
const LEAST_UNIT = BASE ** -45;
const GREATEST_UNIT = BASE ** 50;

/** A sum is the unit of its leading place, and then the places. All zeros is the empty sum. */
export const SUM_WIDTH = 1 + PLACES;

function unitOf(size: number): number {
  let unit = 1;
  while (size >= unit * BASE && unit < GREATEST_UNIT) unit *= BASE;
  while (size < unit && unit > LEAST_UNIT) unit /= BASE;
  return unit;
}

/** Makes the leading place at least `unit`. */
function raise(sums: Float64Array, at: number, unit: number): void {
  if (sums[at] === 0) sums[at] = unit;
  for (; sums[at] < unit; sums[at] *= BASE) {
    sums.copyWithin(at + 2, at + 1, at + PLACES);
    sums[at + 1] = 0;
  }
}

export function addTerm(sums: Float64Array, at: number, term: number): void {
  if (term === 0) return;
  if (Math.abs(term) >= sums[at] * BASE) raise(sums, at, unitOf(Math.abs(term)));
  let rest = term / sums[at];
  for (let place = 1; place <= PLACES; place++) {
    const digit = Math.trunc(rest);
    sums[at + place] += digit;
    rest = (rest - digit) * BASE;
  }
}

/** Adds the sum at `from` to the one at `to`, times `sign`, and spoils the former. */
export function addSum(sums: Float64Array, to: number, from: number, sign = 1): void {
  raise(sums, to, sums[from]);
  raise(sums, from, sums[to]);
  for (let place = 1; place <= PLACES; place++) sums[to + place] += sign * sums[from + place];
}

export function totalOf(sums: Float64Array, at: number): number {
  let total = 0;
  for (let place = PLACES; place >= 1; place--) total = total / BASE + sums[at + place];
  return total * sums[at];
}
