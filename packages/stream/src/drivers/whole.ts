import type { Mesh } from '@meshpipe/core';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import { joinPieces } from '../chunks/join.js';
import { spoolChunks } from '../chunks/piece-store.js';
import { splitChunk } from '../chunks/split.js';
import type { Job } from '../job.js';
import type { MeshTotals } from '../listing/listing.js';
import type { Sequence } from '../sequences.js';

export interface Whole {
  /** Starts a refusal, as in "the factorisation". */
  readonly name: string;
  /** An upper estimate of the bytes that the kernel needs, the mesh itself aside. */
  memory(totals: MeshTotals): number;
  run(mesh: Mesh): Mesh;
}

/** Joining holds the pieces, their concatenation and the result; cutting needs about as much. */
const COPIES_OF_MESH = 4;

/** A stream as one mesh in memory, whatever its size. */
export async function gatherMesh(chunks: Sequence<Chunk>): Promise<Mesh> {
  const pieces: Chunk[] = [];
  for await (const chunk of chunks) pieces.push(chunk);
  return joinPieces(pieces, () => false).mesh;
}

/** A mesh in memory as the chunks of a stream. */
export function chunkMesh(mesh: Mesh, chunkSize: number): Chunk[] {
  return splitChunk(soleChunk(mesh), { chunkSize, firstFreeKey: 0 });
}

/** Runs a kernel on the whole mesh, or refuses before gathering it if it would not fit. */
export async function* runWhole(
  job: Job,
  chunks: Sequence<Chunk>,
  whole: Whole,
): AsyncGenerator<Chunk> {
  const store = await spoolChunks(job, chunks);
  job.reserve(COPIES_OF_MESH * store.pieces.byteLength + whole.memory(store.totals()), whole.name);
  const mesh = await gatherMesh(store.replay());
  store.dispose();
  yield* chunkMesh(whole.run(mesh), job.chunkSize);
}
