import { PieceStore, type Chunk, type Job, type Sequence } from '@meshpipe/stream/internal';
import { isCloud, triangulateCloud } from '../delaunay/triangulate-cloud.js';
import { triangulateWhole } from '../outline/outline-stage.js';
import type { OutlineOptions } from '../outline/triangulate-outline.js';
import { isOutline, takesTriangles, type PlanarKind } from './kind.js';

export interface PlanarInput {
  readonly kind: PlanarKind;
  readonly store: PieceStore<Chunk>;
}

/** Spools a stream, and finds what it holds. */
export async function spoolPlanar(
  job: Job,
  chunks: Sequence<Chunk>,
  takes = takesTriangles,
): Promise<PlanarInput> {
  const store = new PieceStore<Chunk>(job);
  let hasOutline = false;
  for await (const chunk of chunks) {
    store.add(chunk);
    hasOutline ||= isOutline(chunk.mesh, takes);
    await job.checkpoint();
  }
  if (isCloud(store.totals())) return { kind: 'points', store };
  return { kind: hasOutline ? 'outline' : 'triangles', store };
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
