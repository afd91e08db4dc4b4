/** Whether rows `a` and `b` of `width` bytes are alike. Unlike numbers, bytes tell -0 and NaNs apart. */
export function haveSameBytes(bytes: Uint8Array, a: number, b: number, width: number): boolean {
  for (let i = 0; i < width; i++) if (bytes[a * width + i] !== bytes[b * width + i]) return false;
  return true;
}
