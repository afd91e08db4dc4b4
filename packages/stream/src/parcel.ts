// A parcel is a value as bytes: two lengths, a MessagePack header, then the raw bytes of each
// typed array in the value. Tasks, the spool and the wire format all use it (docs/stream-format.md).
import {
  MeshpipeError,
  bytesOf,
  scalarTypeOf,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import type * as Msgpackr from 'msgpackr';
// These entries leave out the native string decoder, which is slow to load and of no use here.
import * as packing from 'msgpackr/pack';
import * as unpacking from 'msgpackr/unpack';
import { takeBytes } from './memory/buffer-pool.js';
import {
  LARGEST_PARCEL,
  PREFIX_BYTES,
  openParcel,
  padded,
  parcelLength,
  type ArrayReference,
} from './parcel-layout.js';

export { parcelLength };

/** Any number of parcels of `T`, end to end, starting at a multiple of 8 bytes. */
export type Packed<T> = Uint8Array & { readonly content?: T };

const LEAST_BULK_BYTES = 4096;

// Their own types do not resolve.
const { Packr } = packing as unknown as typeof Msgpackr;
const { Unpackr } = unpacking as unknown as typeof Msgpackr;
const packr = new Packr({ useRecords: false, variableMapSize: true });
const unpackr = new Unpackr({
  useRecords: false,
  mapsAsObjects: true,
  structuredClone: false,
  int64AsType: 'number',
});

/** Like `target.set`, which takes several times as long when either is shared memory. */
export function copyBytes(bytes: Uint8Array, target: Uint8Array, at: number): void {
  if (bytes.length < LEAST_BULK_BYTES || typeof Buffer === 'undefined') target.set(bytes, at);
  else Buffer.from(target.buffer, target.byteOffset + at, bytes.length).fill(bytes);
}

function writePadded(bytes: Uint8Array, target: Uint8Array, at: number): void {
  copyBytes(bytes, target, at);
  const end = at + padded(bytes.length);
  for (let i = at + bytes.length; i < end; i++) target[i] = 0;
}

/** A parcel that is measured but not yet written. */
class Layout {
  readonly byteLength: number;
  private readonly header: Uint8Array;
  private readonly parts: (TypedArray | Layout)[] = [];
  private bodyLength = 0;

  constructor(value: unknown) {
    this.header = packr.pack(this.describe(value));
    this.byteLength = PREFIX_BYTES + padded(this.header.length) + this.bodyLength;
    if (this.byteLength > LARGEST_PARCEL) {
      throw new MeshpipeError('memory', 'a chunk takes over 2 GiB; use a smaller --chunk-size');
    }
  }

  write(target: Uint8Array, start: number): void {
    this.writeHead(target, start);
    let at = start + this.byteLength - this.bodyLength;
    for (const part of this.parts) {
      if (part instanceof Layout) part.write(target, at);
      else writePadded(bytesOf(part), target, at);
      at += padded(part.byteLength);
    }
  }

  /** The same bytes in parts, of which the arrays' are views and no copies. */
  *slices(): Generator<Uint8Array> {
    const head = new Uint8Array(this.byteLength - this.bodyLength);
    this.writeHead(head, 0);
    yield head;
    for (const part of this.parts) {
      if (part instanceof Layout) yield* part.slices();
      else if (part.length > 0) yield bytesOf(part);
      const padding = padded(part.byteLength) - part.byteLength;
      if (padding > 0) yield new Uint8Array(padding);
    }
  }

  private writeHead(target: Uint8Array, start: number): void {
    const lengths = new DataView(target.buffer, target.byteOffset + start, PREFIX_BYTES);
    lengths.setUint32(0, this.header.length, true);
    lengths.setUint32(4, this.bodyLength, true);
    writePadded(this.header, target, start + PREFIX_BYTES);
  }

  private describe(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.describe(item));
    if (value instanceof Layout) return this.refer(value, 'uint8', value.byteLength);
    if (ArrayBuffer.isView(value)) {
      const array = value as TypedArray;
      return this.refer(array, scalarTypeOf(array), array.length);
    }
    const described: Record<string, unknown> = {};
    for (const [key, field] of Object.entries(value)) {
      if (field !== undefined) described[key] = this.describe(field);
    }
    return described;
  }

  private refer(part: TypedArray | Layout, type: ScalarType, length: number): ArrayReference {
    const reference = { $array: type, offset: this.bodyLength, length };
    this.parts.push(part);
    this.bodyLength += padded(part.byteLength);
    return reference;
  }
}

/** Packs plain data, by default into a buffer from the pool. Undefined fields are left out. */
export function pack<T>(value: T, allocate = takeBytes): Packed<T> {
  const layout = new Layout(value);
  const bytes = allocate(layout.byteLength);
  layout.write(bytes, 0);
  return bytes;
}

/** The bytes of `pack` in parts that share memory with `value`. The first has the whole prefix. */
export function packInParts(value: unknown): Uint8Array[] {
  return [...new Layout(value).slices()];
}

/**
 * For a task's result: a part that arrives still packed, so that the main thread can spool it
 * unread. It is written straight into the enclosing parcel, and is no array before that.
 */
export function nest<T>(value: T): Packed<T> {
  return new Layout(value) as unknown as Packed<T>;
}

export function readMessagePack(bytes: Uint8Array): unknown {
  return unpackr.unpack(bytes);
}

/** The first value in `bytes`. Its arrays are views of `bytes`. */
export function unpack<T>(bytes: Packed<T>): T {
  return openParcel(bytes, bytes.subarray(PREFIX_BYTES), readMessagePack) as T;
}

export function unpackAll<T>(bytes: Packed<T>): T[] {
  const values: T[] = [];
  for (let rest = bytes; rest.length > 0; rest = rest.subarray(parcelLength(rest))) {
    values.push(unpack(rest));
  }
  return values;
}

/** A deep copy that shares no memory with `value`. */
export function clone<T>(value: T): T {
  return unpack(pack(value));
}
