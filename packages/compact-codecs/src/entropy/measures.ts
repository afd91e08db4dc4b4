/** Tutte's count of planar triangulations leaves no code for all of them fewer bits a vertex. */
export const TUTTE_BITS_PER_VERTEX = Math.log2(256 / 27);

/** The entropy of a string with these counts of its symbols, in bits for the whole string. */
export function entropyOf(counts: Iterable<number>): number {
  const present = [...counts].filter((count) => count > 0);
  const length = present.reduce((sum, count) => sum + count, 0);
  return present.reduce((bits, count) => bits + count * Math.log2(length / count), 0);
}
