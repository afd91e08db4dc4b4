// Each function writes at `at`, may touch 8 bytes past what it prints, and returns the new end.

const ZERO = 48;
const TENS = Int32Array.from({ length: 10 }, (_, k) => 10 ** k);

/** The four digits of each number below 10,000, as a little-endian word. */
const QUADS = new Int32Array(10_000);
for (let n = 0; n < QUADS.length; n++) {
  const shorter = n < 10 ? 0x30303030 : QUADS[(n / 10) | 0];
  QUADS[n] = (shorter >> 8) | ((ZERO + (n % 10)) << 24);
}

/** For values below 10^9. */
export function digitCount(value: number): number {
  // 1233 / 2^12 is log10(2).
  const least = ((32 - Math.clz32(value | 1)) * 1233) >> 12;
  return (value | 1) >= TENS[least] ? least + 1 : least;
}

/** Exactly `count` digits, from 1 to 9. */
export function writeDigits(view: DataView, at: number, value: number, count: number): number {
  if (count <= 4) {
    view.setInt32(at, QUADS[value] >> (32 - 8 * count), true);
    return at + count;
  }
  const high = (value / 10_000) | 0;
  if (count <= 8) {
    view.setInt32(at, QUADS[high] >> (64 - 8 * count), true);
  } else {
    const first = (high / 10_000) | 0;
    view.setUint8(at, ZERO + first);
    view.setInt32(at + 1, QUADS[high - first * 10_000], true);
  }
  view.setInt32(at + count - 4, QUADS[value - high * 10_000], true);
  return at + count;
}

/** A whole number from 0 to 2^53. */
export function writeInteger(view: DataView, at: number, value: number): number {
  if (value < 1e9) return writeDigits(view, at, value | 0, digitCount(value | 0));
  const low = value % 1e9;
  const high = ((value - low) / 1e9) | 0;
  return writeDigits(view, writeDigits(view, at, high, digitCount(high)), low | 0, 9);
}

export function writeAscii(view: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}
