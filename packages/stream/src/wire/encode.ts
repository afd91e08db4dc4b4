import { Growable, boundsOf, countCells } from '@meshpipe/core/internal';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import { VertexCounter } from '../chunks/numbering.js';
import type { Job } from '../job.js';
import { peek, type Sequence } from '../sequences.js';
import { encodeFrame } from './frames.js';
import {
  FOOTER_BYTES,
  FORMAT_VERSION,
  MAGIC,
  VERSION_BYTES,
  chunkFields,
  metadataFields,
  type Frame,
} from './schema.js';

/** The bytes of a stream. Nothing comes before the first chunk has, and the trailer comes last. */
export async function* encodeChunks(job: Job, chunks: Sequence<Chunk>): AsyncGenerator<Uint8Array> {
  const opening = Buffer.concat([MAGIC], MAGIC.length + VERSION_BYTES);
  opening.writeUInt32LE(FORMAT_VERSION, MAGIC.length);
  let position = opening.length;
  function frame(value: Frame): Uint8Array[] {
    const parts = encodeFrame(value);
    for (const part of parts) position += part.length;
    return parts;
  }

  const [first, all] = await peek(chunks);
  yield opening;
  const metadata = metadataFields(first?.mesh.metadata);
  yield* frame({ kind: 'header', metadata });

  const counter = new VertexCounter(job);
  const offsets = new Growable(new Float64Array(16));
  const boxes = new Growable(new Float64Array(16));
  let cells = 0;
  for await (const chunk of first ? all : [soleChunk()]) {
    const { min, max } = boundsOf(chunk.mesh.positions);
    offsets.push(position);
    boxes.append([...min, ...max]);
    cells += countCells(chunk.mesh);
    counter.next(chunk);
    yield* frame({ kind: 'chunk', ...chunkFields(chunk) });
    await job.checkpoint();
  }

  const footer = Buffer.alloc(FOOTER_BYTES);
  footer.writeBigUInt64LE(BigInt(position));
  const totals = { chunks: offsets.length, vertices: counter.count, cells };
  yield* frame({ kind: 'trailer', ...totals, offsets: offsets.view(), boxes: boxes.view() });
  yield footer;
}
