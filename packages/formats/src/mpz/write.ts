import {
  compressChunks,
  decodeFrames,
  type ReportingOptions,
} from '@meshpipe/compact-codecs/internal/stream';
import {
  ByteReader,
  MPZ,
  decodeContainer,
  peek,
  type Chunk,
  type Job,
  type Sequence,
} from '@meshpipe/stream/internal';
import type { ChunkWriter, MeshSource, Parts, WriteSettings } from '../format.js';
import { asChunks } from '../open.js';
import { chunksInPrecision } from '../precision.js';

/** It loses nothing, not even the order of a stream that has one. */
export async function* writeChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  { precision }: WriteSettings,
): Parts {
  const [first, all] = await peek(chunksInPrecision(chunks, precision));
  yield* compressChunks(job, all, { keepOrder: first?.mesh.vertexNumbers !== undefined });
}

/** The mesh that comes back from a file with these options. A `.mpz` output gets that very file. */
export function throughFile(job: Job, source: MeshSource, options: ReportingOptions): MeshSource {
  const writer: ChunkWriter = {
    writeChunks(job, chunks, { precision }) {
      const bounds = precision ? undefined : source.listing?.bounds;
      return compressChunks(job, chunksInPrecision(chunks, precision), options, bounds);
    },
  };
  async function* chunks(): AsyncGenerator<Chunk> {
    const reader = ByteReader.from(writer.writeChunks(job, asChunks(job, source), {}));
    yield* decodeContainer(job, reader, MPZ, decodeFrames);
  }
  return { chunks: chunks(), recipe: { format: 'mpz', source, writer } };
}
