// Powers of ten as pairs of doubles, for converting between decimal and binary with about 98 bits.

/** Past this exponent, the low half of a pair may underflow and a product may overflow. */
export const LARGEST_POWER = 250;

/** Veltkamp's constant, which splits a double into two halves of 26 bits. */
const SPLITTER = 2 ** 27 + 1;

/** `a * b - product` exactly, where `product` is the rounded `a * b` (Dekker). */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** 10^k is `POWER_HIGH[LARGEST_POWER + k] + POWER_LOW[LARGEST_POWER + k]`; exactly the first for k in 0..22. */
export const POWER_HIGH = new Float64Array(2 * LARGEST_POWER + 1);
export const POWER_LOW = new Float64Array(2 * LARGEST_POWER + 1);

function store(at: number, value: number, correction: number): void {
  POWER_HIGH[at] = value + correction;
  POWER_LOW[at] = correction - (POWER_HIGH[at] - value);
}

store(LARGEST_POWER, 1, 0);
for (let up = LARGEST_POWER, down = up; down > 0; up++, down--) {
  const product = POWER_HIGH[up] * 10;
  store(up + 1, product, productError(POWER_HIGH[up], 10, product) + POWER_LOW[up] * 10);
  const quotient = POWER_HIGH[down] / 10;
  const back = quotient * 10;
  const remainder = POWER_HIGH[down] - back - productError(quotient, 10, back) + POWER_LOW[down];
  store(down - 1, quotient, remainder / 10);
}
