import { crc32 } from 'node:zlib';
import { boundsOf, countCells, countVertices } from '@meshpipe/core';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import { VertexCounter } from '../chunks/numbering.js';
import type { Job } from '../job.js';
import { peek, type Sequence } from '../sequences.js';
import { MPIPE, type Container } from './container.js';
import { StreamPrinter, type ChunkRecord } from './printer.js';
import { chunkFields } from './schema.js';

/** The bytes of a container. Nothing comes before the first chunk has, and the trailer comes last. */
export async function* encodeContainer(
  job: Job,
  chunks: Sequence<Chunk>,
  container: Container,
  recordsOf: (job: Job, chunks: Sequence<Chunk>) => AsyncIterable<ChunkRecord>,
): AsyncGenerator<Uint8Array> {
  const printer = new StreamPrinter(crc32);
  const [first, all] = await peek(chunks);
  yield* printer.header(container, first?.mesh.metadata);
  for await (const record of recordsOf(job, first ? all : [soleChunk()])) {
    yield* printer.chunk(record);
    await job.checkpoint();
  }
  yield* printer.trailer();
}

async function* plainRecords(job: Job, chunks: Sequence<Chunk>): AsyncGenerator<ChunkRecord> {
  const counter = new VertexCounter(job);
  for await (const chunk of chunks) {
    const { mesh } = chunk;
    const vertices = countVertices(mesh) - counter.next(chunk);
    yield {
      fields: chunkFields(chunk),
      box: boundsOf(mesh.positions),
      vertices,
      cells: countCells(mesh),
    };
  }
}

export function encodeChunks(job: Job, chunks: Sequence<Chunk>): AsyncGenerator<Uint8Array> {
  return encodeContainer(job, chunks, MPIPE, plainRecords);
}
