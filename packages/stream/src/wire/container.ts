// What `.mpipe` and `.mpz` have in common: all but their first bytes and the fields of a chunk.
import { MeshpipeError } from '@meshpipe/core';

export interface Container {
  /** What messages call it. */
  readonly name: string;
  /** Eight bytes, one to a character. */
  readonly magic: string;
  readonly version: number;
}

export const MPIPE: Container = { name: 'a meshpipe stream', magic: '\x89MPIPE\r\n', version: 1 };
export const MPZ: Container = { name: 'a compressed mesh', magic: '\x89MPZ\r\n\x1a\n', version: 1 };

export const MAGIC_BYTES = 8;
/** The version follows the magic number, outside any frame, so that a later one may frame anew. */
export const VERSION_BYTES = 4;
export const CHECKSUM_BYTES = 4;
/** The stream ends with the position of its trailer. */
export const FOOTER_BYTES = 8;

/** The CRC-32 of `bytes`, or of what gave `before` and then `bytes`. */
export type Crc32 = (bytes: Uint8Array, before?: number) => number;

/** Whether these first bytes of a file are those of a container. */
export function startsLike({ magic }: Container, head: Uint8Array): boolean {
  return String.fromCharCode(...head.subarray(0, MAGIC_BYTES)) === magic;
}

/** An integer below 2^53 as `length` bytes. */
export function toLittleEndian(value: number, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, i) => Math.floor(value / 256 ** i) % 256);
}

export function fromLittleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => 256 * value + byte, 0);
}

export function damagedFrame(start: number, cause: string): MeshpipeError {
  return new MeshpipeError('input', `the frame at byte ${start} is damaged: ${cause}`);
}

/** A frame with a sound checksum can still have the wrong shape, if another program wrote it. */
export function interpretFrame<T>(
  start: number,
  interpret: () => T,
  otherwise = 'a field is missing or of the wrong type',
): T {
  try {
    return interpret();
  } catch (error) {
    throw damagedFrame(start, error instanceof MeshpipeError ? error.message : otherwise);
  }
}
