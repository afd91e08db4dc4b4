// The framing of docs/stream-format.md: a parcel with one checksum after its lengths, so that a
// damaged length is never believed, and one after the rest.
import { crc32 } from 'node:zlib';
import { MeshpipeError } from '@meshpipe/core';
import type { Job } from '../job.js';
import { TASK_BYTES } from '../memory/budget.js';
import { LARGEST_PARCEL, PREFIX_BYTES, packInParts, parcelLength, unpack } from '../parcel.js';
import type { ByteReader } from './byte-reader.js';

const CHECKSUM_BYTES = 4;

function checksumOf(parts: readonly Uint8Array[]): Uint8Array {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(parts.reduce((sum, part) => crc32(part, sum), 0));
  return checksum;
}

/** The bytes of one frame, in parts. They share memory with `value`. */
export function encodeFrame(value: unknown): Uint8Array[] {
  const [head, ...arrays] = packInParts(value);
  const lengths = head.subarray(0, PREFIX_BYTES);
  const header = head.subarray(PREFIX_BYTES);
  const opening = Buffer.concat([lengths, checksumOf([lengths]), header]);
  return [opening, ...arrays, checksumOf([header, ...arrays])];
}

export async function readExactly(reader: ByteReader, target: Uint8Array): Promise<Uint8Array> {
  if ((await reader.readInto(target)) === target.length) return target;
  throw new MeshpipeError(
    'input',
    `the stream ends at byte ${reader.position}, before its trailer is whole; ` +
      'the file was cut short, or the stage that wrote it failed',
  );
}

export function damagedFrame(start: number, cause: string): MeshpipeError {
  return new MeshpipeError('input', `the frame at byte ${start} is damaged: ${cause}`);
}

export async function readFrame(job: Job, reader: ByteReader): Promise<unknown> {
  const start = reader.position;
  const readChecked = async (target: Uint8Array): Promise<Uint8Array> => {
    await readExactly(reader, target);
    const checksum = await readExactly(reader, new Uint8Array(CHECKSUM_BYTES));
    if (Buffer.compare(checksum, checksumOf([target])) === 0) return target;
    throw damagedFrame(start, 'its checksum does not match; make or copy the stream again');
  };
  const lengths = await readChecked(new Uint8Array(PREFIX_BYTES));
  const length = parcelLength(lengths);
  if (length > LARGEST_PARCEL) throw damagedFrame(start, 'it claims more than 2 GiB');
  job.reserve(Math.max(0, length - TASK_BYTES), `the frame at byte ${start}`)();
  const parcel = new Uint8Array(length);
  parcel.set(lengths);
  await readChecked(parcel.subarray(PREFIX_BYTES));
  try {
    return unpack(parcel);
  } catch (error) {
    const isNamed = error instanceof MeshpipeError;
    throw damagedFrame(start, isNamed ? error.message : 'its description is not MessagePack');
  }
}
