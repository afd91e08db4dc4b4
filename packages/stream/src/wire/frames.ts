// The parser and the printer in Node.
import { crc32 } from 'node:zlib';
import type { Job } from '../job.js';
import { TASK_BYTES } from '../memory/budget.js';
import { readMessagePack } from '../parcel.js';
import type { ByteReader } from './byte-reader.js';
import { StreamParser, type Parse } from './parser.js';
import { printFrame } from './printer.js';

export function createParser(position = 0): StreamParser {
  return new StreamParser({ crc32, readMessagePack }, position);
}

/** Refuses a frame that does not fit the budget. */
export function checkRoom(job: Job, position: number, length: number): void {
  if (length > TASK_BYTES) job.reserve(length - TASK_BYTES, `the frame near byte ${position}`)();
}

/** Runs a step of a parser on bytes as they come. */
export async function parseFrom<T>(job: Job, reader: ByteReader, step: Parse<T>): Promise<T> {
  let state = step.next();
  while (!state.done) {
    checkRoom(job, reader.position, state.value);
    state = step.next(await reader.read(state.value));
  }
  return state.value;
}

/** The bytes of one frame, in parts. They share memory with `value`. */
export function encodeFrame(value: unknown): Uint8Array[] {
  return printFrame(value, crc32);
}

export async function readFrame(job: Job, reader: ByteReader): Promise<unknown> {
  return (await parseFrom(job, reader, createParser(reader.position).frame())).fields;
}
