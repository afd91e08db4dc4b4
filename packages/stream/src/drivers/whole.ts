import { countVertices, type Mesh } from '@meshpipe/core';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import { groupComponents } from '../chunks/components.js';
import { joinPieces } from '../chunks/join.js';
import { spoolChunks } from '../chunks/piece-store.js';
import { inSourceOrder } from '../chunks/source-order.js';
import { splitChunk } from '../chunks/split.js';
import { chunkMesh } from '../chunks/in-memory.js';
import type { Job } from '../job.js';
import type { MeshTotals } from '../listing/listing.js';
import { gatherMesh } from '../memory-streams.js';
import { unpackAll } from '../parcel.js';
import type { Sequence } from '../sequences.js';

export interface Whole {
  /** Starts a refusal, as in "the factorisation". */
  readonly name: string;
  /** An upper estimate of the bytes that the kernel needs, the mesh itself aside. */
  memory(totals: MeshTotals): number;
  /** 2 to cut the result by x and y alone. Default: 3. */
  readonly dimensions?: number;
  /** Gets the mesh in its source's order, if the stream carries that. */
  run(mesh: Mesh): Mesh;
}

/** Joining holds the pieces, their concatenation and the result; cutting needs about as much. */
const COPIES_OF_MESH = 4;

/** The whole mesh, with its memory reserved. It refuses before gathering what would not fit. */
export async function gatherWhole(
  job: Job,
  chunks: Sequence<Chunk>,
  whole: Pick<Whole, 'name' | 'memory'>,
): Promise<{ mesh: Mesh; totals: MeshTotals; release: () => void }> {
  const store = await spoolChunks(job, chunks);
  const totals = store.totals();
  const cost = COPIES_OF_MESH * store.pieces.byteLength + whole.memory(totals);
  const release = job.reserve(cost, whole.name);
  const mesh = await gatherMesh(store.replay());
  store.dispose();
  return { mesh, totals, release };
}

/** Runs a kernel on the whole mesh. */
export async function* runWhole(
  job: Job,
  chunks: Sequence<Chunk>,
  whole: Whole,
): AsyncGenerator<Chunk> {
  const { mesh, release } = await gatherWhole(job, chunks, whole);
  yield* chunkMesh(whole.run(mesh), job.chunkSize, whole.dimensions);
  release();
}

/**
 * Runs a kernel on one connected component at a time, or on a chunk's worth of small ones. If the
 * costliest would not fit, it refuses before the kernel has run on any.
 */
export async function* runWholeByComponent(
  job: Job,
  chunks: Sequence<Chunk>,
  whole: Whole,
): AsyncGenerator<Chunk> {
  const store = await spoolChunks(job, chunks);
  const { piecesOf, totals } = await groupComponents(job, store);
  const costs = totals.map(
    (ofGroup, group) => COPIES_OF_MESH * piecesOf.byteLength(group) + whole.memory(ofGroup),
  );
  const highestCost = costs.reduce((a, b) => Math.max(a, b));
  const release = job.reserve(highestCost, whole.name);
  let firstFreeKey = 0;
  for (let group = 0; group < costs.length; group++) {
    await job.checkpoint();
    const { mesh } = inSourceOrder(joinPieces(unpackAll(piecesOf.read(group)), () => false).mesh);
    const result = whole.run({ ...mesh, metadata: store.metadata });
    const chunk = soleChunk(group === 0 ? result : { ...result, metadata: undefined });
    yield* splitChunk(chunk, {
      chunkSize: job.chunkSize,
      firstFreeKey,
      dimensions: whole.dimensions,
    });
    firstFreeKey += countVertices(result);
  }
  piecesOf.dispose();
  release();
}
