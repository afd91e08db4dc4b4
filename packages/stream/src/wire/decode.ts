import { MeshpipeError, countCells, type Metadata } from '@meshpipe/core';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import { VertexCounter } from '../chunks/numbering.js';
import type { Job } from '../job.js';
import type { ByteReader } from './byte-reader.js';
import { damagedFrame, readExactly, readFrame } from './frames.js';
import {
  FOOTER_BYTES,
  FORMAT_VERSION,
  MAGIC,
  VERSION_BYTES,
  chunkFields,
  metadataFields,
  validateChunk,
  validateMetadata,
  type Frame,
} from './schema.js';

/** Whether these first bytes of a file are those of a stream. */
export function startsLikeStream(head: Uint8Array): boolean {
  return Buffer.compare(head.subarray(0, MAGIC.length), MAGIC) === 0;
}

/** A frame with a sound checksum can still have the wrong shape, if another program wrote it. */
function checked<T>(start: number, interpret: () => T): T {
  try {
    return interpret();
  } catch (error) {
    const isNamed = error instanceof MeshpipeError;
    throw damagedFrame(start, isNamed ? error.message : 'a field is missing or of the wrong type');
  }
}

async function readHeader(job: Job, reader: ByteReader): Promise<Metadata> {
  if (!startsLikeStream(await readExactly(reader, new Uint8Array(MAGIC.length)))) {
    throw new MeshpipeError('input', 'this is not a meshpipe stream: its first bytes are wrong');
  }
  const field = Buffer.alloc(VERSION_BYTES);
  await readExactly(reader, field);
  const version = field.readUInt32LE();
  if (version !== FORMAT_VERSION) {
    throw new MeshpipeError(
      'input',
      `the stream has format version ${version}, and this meshpipe reads version ` +
        `${FORMAT_VERSION}; ${version > FORMAT_VERSION ? 'upgrade meshpipe' : 'it is damaged'}`,
    );
  }
  const start = reader.position;
  const frame = (await readFrame(job, reader)) as Frame | null;
  if (frame?.kind !== 'header') throw damagedFrame(start, 'it should be the header');
  const metadata = checked(start, () => metadataFields(frame.metadata));
  checked(start, () => validateMetadata(metadata));
  return metadata;
}

async function readFooter(reader: ByteReader, trailerStart: number): Promise<void> {
  const footer = Buffer.alloc(FOOTER_BYTES);
  await readExactly(reader, footer);
  if (footer.readBigUInt64LE() !== BigInt(trailerStart)) {
    throw damagedFrame(trailerStart, 'the last 8 bytes do not point at it');
  }
  if (!(await reader.isAtEnd())) {
    throw new MeshpipeError(
      'input',
      `more follows the end of the stream at byte ${reader.position}; to join streams, use merge`,
    );
  }
}

/** The chunks of a stream. It fails at the end unless the trailer is there and agrees. */
export async function* decodeChunks(job: Job, reader: ByteReader): AsyncGenerator<Chunk> {
  const metadata = await readHeader(job, reader);
  const counter = new VertexCounter(job);
  let chunks = 0;
  let cells = 0;
  for (;;) {
    await job.checkpoint();
    const start = reader.position;
    const frame = (await readFrame(job, reader)) as Frame | null;
    if (frame?.kind === 'chunk') {
      const chunk = checked(start, () => chunkFields(frame));
      checked(start, () => validateChunk(chunk));
      cells += countCells(chunk.mesh);
      counter.next(chunk);
      yield chunks++ === 0 ? { ...chunk, mesh: { ...chunk.mesh, metadata } } : chunk;
    } else if (frame?.kind === 'trailer') {
      if (frame.chunks !== chunks || frame.cells !== cells || frame.vertices !== counter.count) {
        throw damagedFrame(
          start,
          `its totals are not the ${chunks} chunks, ${counter.count} vertices and ${cells} cells read`,
        );
      }
      await readFooter(reader, start);
      if (chunks === 0) yield soleChunk({ ...soleChunk().mesh, metadata });
      return;
    } else if (typeof frame?.kind !== 'string' || frame.kind === 'header') {
      throw damagedFrame(start, 'it has no kind, or is a second header');
    }
  }
}
