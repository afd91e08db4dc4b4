import { countCells } from '@meshpipe/core';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import { VertexCounter } from '../chunks/numbering.js';
import type { Job } from '../job.js';
import type { Sequence } from '../sequences.js';
import type { ByteReader } from './byte-reader.js';
import { MPIPE, interpretFrame, type Container } from './container.js';
import { createParser, parseFrom } from './frames.js';
import type { Frame } from './parser.js';
import { chunkFields, validateChunk } from './schema.js';

/** Makes a valid chunk of each frame. */
export type FrameDecoder = (job: Job, frames: Sequence<Frame>) => AsyncIterable<Chunk>;

/** The chunks of a container. It fails at the end unless the trailer is there and agrees. */
export async function* decodeContainer(
  job: Job,
  reader: ByteReader,
  container: Container,
  decodeFrames: FrameDecoder,
): AsyncGenerator<Chunk> {
  const parser = createParser(reader.position);
  const metadata = await parseFrom(job, reader, parser.header(container));
  async function* frames(): AsyncGenerator<Frame> {
    for (;;) {
      await job.checkpoint();
      const frame = await parseFrom(job, reader, parser.nextChunk());
      if (!frame) return;
      yield frame;
    }
  }
  const counter = new VertexCounter(job);
  let chunks = 0;
  let cells = 0;
  for await (const chunk of decodeFrames(job, frames())) {
    cells += countCells(chunk.mesh);
    counter.next(chunk);
    yield chunks++ === 0 ? { ...chunk, mesh: { ...chunk.mesh, metadata } } : chunk;
  }
  parser.checkTotals({ chunks, vertices: counter.count, cells });
  if (chunks === 0) yield soleChunk({ ...soleChunk().mesh, metadata });
}

async function* plainChunks(_: Job, frames: Sequence<Frame>): AsyncGenerator<Chunk> {
  for await (const { start, fields } of frames) {
    const chunk = interpretFrame(start, () => chunkFields(fields as Chunk));
    interpretFrame(start, () => validateChunk(chunk));
    yield chunk;
  }
}

export function decodeChunks(job: Job, reader: ByteReader): AsyncGenerator<Chunk> {
  return decodeContainer(job, reader, MPIPE, plainChunks);
}
