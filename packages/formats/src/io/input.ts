import { readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { ByteReader, type Job } from '@meshpipe/stream/internal';
import { skipByteOrderMark, utf16Of, utf16ToUtf8 } from '../text/encodings.js';
import { systemFailure, unlessAborted } from './failures.js';

/** How much of a file decides its format. */
const HEAD_BYTES = 64 * 1024;
const BLOCK_BYTES = 256 * 1024;

/** A file or a pipe, unzipped, with text in an encoding that has ASCII in it and no mark. */
export interface Input {
  /** Absent for a stream. A format with companion files finds them beside it. */
  readonly path?: string;
  readonly reader: ByteReader;
  /** The first bytes that `reader` will give. */
  readonly head: Uint8Array;
  /** The bytes that `reader` will give, where that is known. */
  readonly size?: number;
}

interface RawInput {
  readonly reader: ByteReader;
  readonly size?: number;
}

/** What messages call a file or a stream. */
export function nameOfInput(source: string | Readable): string {
  if (typeof source === 'string') return source;
  const { fd, path } = source as { fd?: unknown; path?: unknown };
  if (typeof path === 'string') return path;
  return fd === 0 ? 'standard input' : 'the input';
}

async function openFile(job: Job, path: string): Promise<RawInput> {
  const fail = (error: unknown): never => {
    throw systemFailure('read', path, error);
  };
  const file = await open(path).catch(fail);
  const close = (): void => void file.close().catch(() => undefined);
  if (job.signal.aborted) close();
  job.defer(close);
  const stats = await file.stat().catch(fail);
  const size = stats.isFile() ? stats.size : undefined;
  const advance = job.phase('reading', 'bytes', size);
  async function fillFromPipe(target: Uint8Array): Promise<number> {
    const read = file.read(target, 0, target.length, null).catch(fail);
    return (await unlessAborted(job.signal, read)).bytesRead;
  }
  // A file never keeps us waiting for long. Another thread would, with all cores busy.
  async function fillFromFile(target: Uint8Array): Promise<number> {
    await job.checkpoint();
    try {
      return readSync(file.fd, target);
    } catch (error) {
      return fail(error);
    }
  }
  const reader = new ByteReader(async (target) => {
    const count = await (size === undefined ? fillFromPipe(target) : fillFromFile(target));
    advance(count);
    return count;
  });
  return { reader, size };
}

function openStream(job: Job, stream: Readable): RawInput {
  const blocks: AsyncIterator<Uint8Array | string, undefined> = stream[Symbol.asyncIterator]();
  job.defer(() => stream.destroy());
  const advance = job.phase('reading', 'bytes');
  const fail = (error: unknown): never => {
    throw systemFailure('read', nameOfInput(stream), error);
  };
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const { done, value } = await unlessAborted(job.signal, blocks.next().catch(fail));
      if (done) return;
      const block = typeof value === 'string' ? Buffer.from(value) : value;
      advance(block.length);
      yield block;
    }
  }
  return { reader: ByteReader.from(bytes()) };
}

export async function* blocksOf(reader: ByteReader): AsyncGenerator<Uint8Array> {
  while (!(await reader.isAtEnd())) yield await reader.read(BLOCK_BYTES);
}

function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
}

function openSource(job: Job, source: string | Readable): RawInput | Promise<RawInput> {
  return typeof source === 'string' ? openFile(job, source) : openStream(job, source);
}

/** Like `openInput`, for data that may start with any bytes: none is taken for a mark. */
export async function openBytes(
  job: Job,
  source: string | Readable,
  isZipped: boolean,
): Promise<Input> {
  const file = await openSource(job, source);
  if (!isZipped) return { ...file, head: await file.reader.peek(HEAD_BYTES) };
  const { inflate } = await import('./gzip.js');
  const reader = ByteReader.from(inflate(job, blocksOf(file.reader)));
  return { reader, head: await reader.peek(HEAD_BYTES) };
}

/** Opens a file until the job ends. A stream is destroyed then. */
export async function openInput(job: Job, source: string | Readable): Promise<Input> {
  const path = typeof source === 'string' ? source : undefined;
  let { reader, size } = await openSource(job, source);
  if (isGzip(await reader.peek(HEAD_BYTES))) {
    const { inflate } = await import('./gzip.js');
    reader = ByteReader.from(inflate(job, blocksOf(reader)));
    size = undefined;
  }
  const utf16 = utf16Of(await reader.peek(HEAD_BYTES));
  if (utf16) {
    reader = ByteReader.from(utf16ToUtf8(blocksOf(reader), utf16));
    size = undefined;
  }
  await skipByteOrderMark(reader);
  const head = await reader.peek(HEAD_BYTES);
  if (head.length < HEAD_BYTES) size = head.length;
  else if (size !== undefined) size -= reader.position;
  return { path, reader, head, size };
}
