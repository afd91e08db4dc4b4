// A worker's replies go through shared memory, and are copied out on arrival. Transferring them
// would spare that copy, but once a thread has transferred one buffer, V8 checks for it at every
// access to every typed array. That costs a kernel a fifth of its speed.
import { MIB } from '../memory/budget.js';
import { takeBytes } from '../memory/buffer-pool.js';
import { copyBytes } from '../parcel.js';

/** Enough for the replies of the default chunk size. Only the part that is used is resident. */
const CAPACITY = 24 * MIB;
/** From this size the allocator maps a buffer by itself, and does not touch it to clear it. */
const MAPPED_BYTES = 32 * MIB;
/** The state comes first, padded to keep the bytes aligned. */
const HEADER_BYTES = 8;
const EMPTY = 0;
const FULL = 1;

const stateOf = (buffer: SharedArrayBuffer): Int32Array => new Int32Array(buffer, 0, 1);

/** Holds one reply at a time. */
export class Outbox {
  private readonly buffer = new SharedArrayBuffer(MAPPED_BYTES);

  /**
   * Room for a reply, as soon as the last one has been collected. A reply that is too large gets a
   * buffer of its own, to be transferred.
   */
  claim(length: number): Uint8Array {
    if (length > CAPACITY) return new Uint8Array(length);
    const state = stateOf(this.buffer);
    while (Atomics.exchange(state, 0, FULL) === FULL) Atomics.wait(state, 0, FULL);
    return new Uint8Array(this.buffer, HEADER_BYTES, length);
  }
}

/** On the receiving thread: a reply in memory of its own. It frees the worker's outbox. */
export function collectReply(sent: Uint8Array): Uint8Array {
  if (!(sent.buffer instanceof SharedArrayBuffer)) return sent;
  const state = stateOf(sent.buffer);
  try {
    const reply = takeBytes(sent.length);
    copyBytes(sent, reply, 0);
    return reply;
  } finally {
    Atomics.store(state, 0, EMPTY);
    Atomics.notify(state, 0);
  }
}
