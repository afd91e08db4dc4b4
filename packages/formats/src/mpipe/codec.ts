import {
  decodeChunks,
  encodeChunks,
  type Chunk,
  type Job,
  type Sequence,
} from '@meshpipe/stream/internal';
import type { MeshSource, Parts, WriteSettings } from '../format.js';
import type { Input } from '../io/input.js';
import { chunksInPrecision } from '../precision.js';

export async function read(job: Job, { reader }: Input): Promise<MeshSource> {
  return { chunks: decodeChunks(job, reader) };
}

export function writeChunks(job: Job, chunks: Sequence<Chunk>, settings: WriteSettings): Parts {
  return encodeChunks(job, chunksInPrecision(chunks, settings.precision));
}
