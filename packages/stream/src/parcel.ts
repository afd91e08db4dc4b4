// A parcel is a value as bytes: two lengths, a MessagePack header, then the raw bytes of each
// typed array in the value. Tasks, the spool and the wire format all use it (docs/stream-format.md).
import {
  MeshpipeError,
  bytesOf,
  isScalarType,
  scalarBytes,
  scalarTypeOf,
  viewAs,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import type * as Msgpackr from 'msgpackr';
// This entry leaves out the native string decoder, which is slow to load and of no use here.
import * as portable from 'msgpackr/pack';
import { takeBytes } from './memory/buffer-pool.js';

/** Any number of parcels of `T`, end to end, starting at a multiple of 8 bytes. */
export type Packed<T> = Uint8Array & { readonly content?: T };

export const PREFIX_BYTES = 8;
export const LARGEST_PARCEL = 2 ** 31;
const DEEPEST_NESTING = 64;
const LEAST_BULK_BYTES = 4096;

// In Node the entry has all the exports of the main one, but its own types do not resolve.
const { Packr, Unpackr } = portable as unknown as typeof Msgpackr;
const packr = new Packr({ useRecords: false, variableMapSize: true });
const unpackr = new Unpackr({
  useRecords: false,
  mapsAsObjects: true,
  structuredClone: false,
  int64AsType: 'number',
});

/** Stands in the header for a typed array. `offset` counts from the end of the padded header. */
interface ArrayReference {
  readonly $array: ScalarType;
  readonly offset: number;
  readonly length: number;
}

const padded = (length: number): number => Math.ceil(length / 8) * 8;

/** Like `target.set`, which takes several times as long when either is shared memory. */
export function copyBytes(bytes: Uint8Array, target: Uint8Array, at: number): void {
  if (bytes.length < LEAST_BULK_BYTES) target.set(bytes, at);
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

function lengthsOf(prefix: Uint8Array): { header: number; body: number } {
  const view = new DataView(prefix.buffer, prefix.byteOffset, PREFIX_BYTES);
  return { header: view.getUint32(0, true), body: view.getUint32(4, true) };
}

/** The length of the whole parcel that starts with `prefix`. */
export function parcelLength(prefix: Uint8Array): number {
  const { header, body } = lengthsOf(prefix);
  return PREFIX_BYTES + padded(header) + body;
}

function resolveArray({ $array, offset, length }: ArrayReference, body: Uint8Array): TypedArray {
  const isSound =
    Number.isInteger(length) &&
    length >= 0 &&
    Number.isInteger(offset) &&
    offset >= 0 &&
    offset % 8 === 0 &&
    offset + length * scalarBytes($array) <= body.length;
  if (!isSound) throw new MeshpipeError('input', 'an array lies outside its frame');
  return viewAs($array, body.buffer, body.byteOffset + offset, length);
}

function restore(value: unknown, body: Uint8Array, depth: number): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (depth > DEEPEST_NESTING) throw new MeshpipeError('input', 'a frame is nested too deeply');
  // An array of a type from a later release stays a plain map, so that a reader can skip it.
  if ('$array' in value && isScalarType(value.$array)) {
    return resolveArray(value as ArrayReference, body);
  }
  const fields = value as Record<string, unknown>;
  for (const key of Object.keys(fields)) fields[key] = restore(fields[key], body, depth + 1);
  return value;
}

/** The first value in `bytes`. Its arrays are views of `bytes`. */
export function unpack<T>(bytes: Packed<T>): T {
  const { header, body } = lengthsOf(bytes);
  const bodyStart = PREFIX_BYTES + padded(header);
  const described: unknown = unpackr.unpack(bytes.subarray(PREFIX_BYTES, PREFIX_BYTES + header));
  return restore(described, bytes.subarray(bodyStart, bodyStart + body), 0) as T;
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
