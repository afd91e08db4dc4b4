// Engines may round Math.pow as they like, so the powers that a format depends on are multiplied.
function powersOf(base: number, count: number): Float64Array {
  const powers = new Float64Array(count).fill(1);
  for (let i = 1; i < count; i++) powers[i] = base * powers[i - 1];
  return powers;
}

export const POWERS_OF_TWO = powersOf(2, 1024);
/** All that are exact. */
export const POWERS_OF_TEN = powersOf(10, 23);

export function powerOfTwo(exponent: number): number {
  return exponent < 0 ? 1 / POWERS_OF_TWO[-exponent] : POWERS_OF_TWO[exponent];
}

/** The binary digits of an integer from 0 to 2^53. */
export function bitLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}
