// Where the parts of a parcel lie. It is apart from msgpackr, which a small decoder leaves out.
import {
  MeshpipeError,
  isScalarType,
  scalarBytes,
  viewAs,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';

export const PREFIX_BYTES = 8;
export const LARGEST_PARCEL = 2 ** 31;
const DEEPEST_NESTING = 64;

/** Stands in the header for a typed array. `offset` counts from the end of the padded header. */
export interface ArrayReference {
  readonly $array: ScalarType;
  readonly offset: number;
  readonly length: number;
}

export const padded = (length: number): number => Math.ceil(length / 8) * 8;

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

/** @param rest What follows the prefix, from a multiple of 8 bytes. The arrays are views of it. */
export function openParcel(
  prefix: Uint8Array,
  rest: Uint8Array,
  readMessagePack: (bytes: Uint8Array) => unknown,
): unknown {
  const { header, body } = lengthsOf(prefix);
  const described = readMessagePack(rest.subarray(0, header));
  return restore(described, rest.subarray(padded(header), padded(header) + body), 0);
}
