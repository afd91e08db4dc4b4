import { PieceStore, type Chunk, type Job, type Sequence } from '@meshpipe/stream/internal';
import { needsTriangulation } from './as-triangle-mesh.js';
import { isCloud, triangulateCloud } from './delaunay/triangulate-cloud.js';
import { triangulateWhole } from './outline/outline-stage.js';
import type { OutlineOptions } from './outline/triangulate-outline.js';

export interface PlanarInput {
  readonly kind: 'points' | 'outline' | 'triangles';
  readonly store: PieceStore<Chunk>;
}

/** Spools a stream, and finds what it holds. */
export async function spoolPlanar(job: Job, chunks: Sequence<Chunk>): Promise<PlanarInput> {
  const store = new PieceStore<Chunk>(job);
  let isOutline = false;
  for await (const chunk of chunks) {
    store.add(chunk);
    isOutline ||= needsTriangulation(chunk.mesh, chunk.shared);
    await job.checkpoint();
  }
  const totals = store.totals();
  if (isCloud(totals)) return { kind: 'points', store };
  return { kind: isOutline || !totals.cellCounts.triangle ? 'outline' : 'triangles', store };
}

/** Consumes the store. */
export async function* trianglesOf(
  job: Job,
  { kind, store }: PlanarInput,
  options: OutlineOptions = {},
): AsyncGenerator<Chunk> {
  if (kind === 'points') yield* triangulateCloud(job, store);
  else if (kind === 'outline') yield* triangulateWhole(job, store, options);
  else {
    yield* store.replay();
    store.dispose();
  }
}

/** The stream of `asTriangleMesh`. Only an outline is gathered. */
export async function* asTriangles(
  job: Job,
  chunks: Sequence<Chunk>,
  options: OutlineOptions = {},
): AsyncGenerator<Chunk> {
  yield* trianglesOf(job, await spoolPlanar(job, chunks), options);
}
