import { viewAs, type TypedArray } from '@meshpipe/core/internal';
import { MIB, type ByteReader } from '@meshpipe/stream/internal';
import { CUT_SHORT } from '../io/failures.js';
import { Scratch } from '../scratch.js';
import type { Cursor } from './cursor.js';
import { isWideInteger } from './scalars.js';
import type { ArraySpec } from './stored-array.js';

export type ByteSource = Pick<ByteReader, 'readInto'>;

const RUN_BYTES = MIB;

function joinWords(words: Int32Array, isSigned: boolean, target: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) {
    const high = isSigned ? words[2 * i + 1] : words[2 * i + 1] >>> 0;
    target[i] = high * 2 ** 32 + (words[2 * i] >>> 0);
  }
  return target;
}

/** Copies the low words of 64-bit integers, and tells whether they are the whole of each. */
function takeLowWords(words: Int32Array, target: Int32Array): boolean {
  const rest = target.length % 4;
  let high = 0;
  for (let i = 0; i < rest; i++) {
    high |= words[2 * i + 1];
    target[i] = words[2 * i];
  }
  for (let i = rest, from = 2 * rest; i < target.length; i += 4, from += 8) {
    high |= words[from + 1] | words[from + 3] | words[from + 5] | words[from + 7];
    const a = words[from];
    const b = words[from + 2];
    const c = words[from + 4];
    const d = words[from + 6];
    target[i] = a;
    target[i + 1] = b;
    target[i + 2] = c;
    target[i + 3] = d;
  }
  return high === 0;
}

function unpackBits(bytes: Uint8Array, count: number): Uint8Array {
  const bits = new Uint8Array(count);
  for (let i = 0; i < count; i++) bits[i] = (bytes[i >> 3] >> (7 - (i & 7))) & 1;
  return bits;
}

function swapBytes(bytes: Uint8Array, bits: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bits === 16) buffer.swap16();
  else if (bits === 32) buffer.swap32();
  else if (bits === 64) buffer.swap64();
}

/** @param bytes Little-endian, at the start of their buffer. */
function decode(
  bytes: Uint8Array,
  count: number,
  { scalar, isIndex }: ArraySpec,
  scratch: Scratch<Float64Array>,
): TypedArray {
  if (scalar.bits === 1) return unpackBits(bytes, count);
  // A negative index turns into one that is too large, which is refused with the others.
  const type = isIndex && scalar.type === 'int32' ? 'uint32' : scalar.type;
  if (!isWideInteger(scalar)) return viewAs(type, bytes.buffer, 0, count);
  const words = new Int32Array(bytes.buffer, 0, 2 * count);
  const target = scratch.atLeast(count).subarray(0, count);
  const areSmall = takeLowWords(words, new Int32Array(target.buffer, 0, count));
  if (areSmall) return new Uint32Array(target.buffer, 0, count);
  return joinWords(words, scalar.name === 'Int64', target);
}

/** `count` binary values from `source`, in runs that share their memory. */
export async function* binaryRuns(
  cursor: Cursor,
  source: ByteSource,
  spec: ArraySpec,
  count: number,
  isLittle: boolean,
): AsyncGenerator<TypedArray> {
  if (count === 0) return;
  const { bits } = spec.scalar;
  const step = Math.min(count, (8 * RUN_BYTES) / bits);
  const bytesFor = (done: number): number => Math.ceil((Math.min(step, count - done) * bits) / 8);
  // The next run is read while this one is decoded and stored.
  const buffers = [new Scratch(new Uint8Array(0)), new Scratch(new Uint8Array(0))];
  async function readRun(done: number): Promise<Uint8Array> {
    const bytes = buffers.reverse()[0].atLeast(bytesFor(done)).subarray(0, bytesFor(done));
    if ((await source.readInto(bytes)) === bytes.length) return bytes;
    throw cursor.fault(`${spec.title} ends early, so ${CUT_SHORT}`);
  }
  const scratch = new Scratch(new Float64Array(0));
  for (let done = 0, next = readRun(0); done < count; done += step) {
    const bytes = await next;
    if (done + step < count) next = readRun(done + step);
    // A failure is reported in its turn, or never if the consumer stops first.
    next.catch(() => undefined);
    if (!isLittle) swapBytes(bytes, bits);
    yield decode(bytes, Math.min(step, count - done), spec, scratch);
    await cursor.job.checkpoint();
  }
}
