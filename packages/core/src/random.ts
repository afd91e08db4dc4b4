/** Scrambles 32 bits, one to one. */
export function hash32(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) >>> 0;
}

/** 32 well-mixed bits of an integer below 2^53. */
export function hashInteger(value: number): number {
  return hash32((value | 0) ^ Math.imul((value / 2 ** 32) | 0, 0x9e3779b1));
}

/** Element `index` of the sequence `seed`, in [0, 1). It has no state, so chunks agree on it. */
export function randomAt(seed: number, index: number): number {
  return hash32(hashInteger(index) ^ hashInteger(seed + 0x9e3779b9)) / 2 ** 32;
}
