import type { Precision } from '@meshpipe/core';
import {
  decodeChunks,
  encodeChunks,
  type Chunk,
  type Job,
  type Sequence,
} from '@meshpipe/stream/internal';
import type { MeshSource, Parts, WriteSettings } from '../format.js';
import type { Input } from '../io/input.js';
import { inPrecision } from '../precision.js';

export async function read(job: Job, { reader }: Input): Promise<MeshSource> {
  return { chunks: decodeChunks(job, reader) };
}

async function* converted(chunks: Sequence<Chunk>, precision: Precision): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) yield { ...chunk, mesh: inPrecision(chunk.mesh, precision) };
}

export function writeChunks(job: Job, chunks: Sequence<Chunk>, settings: WriteSettings): Parts {
  return encodeChunks(job, settings.precision ? converted(chunks, settings.precision) : chunks);
}
