// For stages that drop much of a stream: chunks go, and their closes must not go with them.
import {
  Growable,
  NONE,
  concatArrays,
  countCells,
  countVertices,
  selectVertices,
  unusedVertices,
} from '@meshpipe/core/internal';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import { Front } from '../chunks/front.js';
import { joinPieces } from '../chunks/join.js';
import type { Job } from '../job.js';
import type { Sequence } from '../sequences.js';

/** Bounds what a long run of empty chunks can pile up. */
const MOST_WAITING_CLOSES = 2 ** 16;

/** A chunk of nothing, with the precision, the vertex attributes and the metadata of another. */
function emptied({ mesh }: Chunk): Chunk {
  return soleChunk({ ...mesh, ...selectVertices(mesh, new Uint32Array(0)), cells: [] });
}

/** The chunks that pass a test. A dropped chunk's closes go to the last one that was kept. */
export async function* filterChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  isKept: (chunk: Chunk) => boolean,
): AsyncGenerator<Chunk> {
  const keptKeys = new Front(job);
  const closes = new Growable(new Float64Array(64));
  let waiting: Chunk | undefined;
  for await (const chunk of chunks) {
    if (isKept(chunk)) {
      if (waiting) yield { ...waiting, closes: closes.view().slice() };
      closes.length = 0;
      waiting = chunk;
      for (const key of chunk.keys) keptKeys.remember(key, 0);
    }
    waiting ??= emptied(chunk);
    const known = keptKeys.recall(chunk.closes);
    for (let i = 0; i < known.length; i++) if (known[i] !== NONE) closes.push(chunk.closes[i]);
    keptKeys.close(chunk.closes);
    await job.checkpoint();
  }
  if (waiting) yield { ...waiting, closes: closes.view() };
}

function joinChunks(chunks: readonly Chunk[]): Chunk {
  if (chunks.length === 1) return chunks[0];
  return {
    ...joinPieces(chunks, () => true),
    closes: concatArrays(chunks.map((one) => one.closes)),
  };
}

/** Joins consecutive chunks while they fill at most half of one, so empty ones vanish. */
export async function* joinSmallChunks(job: Job, chunks: Sequence<Chunk>): AsyncGenerator<Chunk> {
  let group: Chunk[] = [];
  let elements = 0;
  let closeCount = 0;
  for await (const chunk of chunks) {
    const { mesh, closes } = chunk;
    const size = countCells(mesh) + unusedVertices(mesh).length;
    const overflows = elements > 0 && size > 0 && elements + size > job.chunkSize / 2;
    if (overflows || closeCount > MOST_WAITING_CLOSES) {
      yield joinChunks(group);
      [group, elements, closeCount] = [[], 0, 0];
    }
    if (group.length === 0 || countVertices(mesh) + closes.length > 0) group.push(chunk);
    elements += size;
    closeCount += closes.length;
  }
  if (group.length > 0) yield joinChunks(group);
}
