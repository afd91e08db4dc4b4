// V8 frees array buffers late, so the large ones that carry tasks are used again instead. Each
// thread has one pool.

/** Smaller buffers are not worth keeping. */
const SMALLEST_POOLED = 64 * 1024;
const POOL_BYTES = 12 * 1024 * 1024;

/** Oldest first. */
const idle: ArrayBuffer[] = [];
let idleBytes = 0;

/** One of four sizes to an octave, so that similar requests fit each other's buffers. */
function roundUp(length: number): number {
  const step = 2 ** (Math.floor(Math.log2(length)) - 2);
  return Math.ceil(length / step) * step;
}

/** `length` bytes of any content, at the start of a buffer that nothing else uses. */
export function takeBytes(length: number): Uint8Array {
  if (length < SMALLEST_POOLED) return new Uint8Array(length);
  let best = -1;
  for (let i = 0; i < idle.length; i++) {
    const { byteLength } = idle[i];
    const fits = byteLength >= length && byteLength <= 2 * length;
    if (fits && (best < 0 || byteLength < idle[best].byteLength)) best = i;
  }
  if (best < 0) return new Uint8Array(new ArrayBuffer(roundUp(length)), 0, length);
  const [buffer] = idle.splice(best, 1);
  idleBytes -= buffer.byteLength;
  return new Uint8Array(buffer, 0, length);
}

/** Gives back what `takeBytes` gave. No view of it may be used afterwards. */
export function recycleBytes(bytes: Uint8Array): void {
  const buffer = bytes.buffer as ArrayBuffer;
  if (buffer.byteLength < SMALLEST_POOLED || buffer.byteLength > POOL_BYTES) return;
  idle.push(buffer);
  idleBytes += buffer.byteLength;
  while (idleBytes > POOL_BYTES) idleBytes -= idle.splice(0, 1)[0].byteLength;
}
