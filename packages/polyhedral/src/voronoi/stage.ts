import type { Duplex } from 'node:stream';
import {
  VertexCounter,
  createStage,
  runSweep,
  soleChunk,
  spoolChunks,
  typesOf,
  type Chunk,
  type Job,
  type PieceStore,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { checkBox } from '../box.js';
import { needPoints } from '../delaunay/tetrahedra-of-points.js';
import { tetrahedralizeCloud } from '../delaunay/tetrahedralize-cloud.js';
import { domainOf, farSites, type VoronoiOptions } from './domain.js';
import { CellCounter, type VoronoiReport } from './report.js';
import { voronoiSweep } from './settle.js';

export interface VoronoiStageOptions extends VoronoiOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: VoronoiReport) => void;
}

/** @param store It is consumed. */
export async function* spatialVoronoi(
  job: Job,
  store: PieceStore<Chunk>,
  options: VoronoiOptions,
): AsyncGenerator<Chunk, VoronoiReport> {
  const totals = store.totals();
  const { bounds, precision, vertexCount } = totals;
  needPoints(typesOf(totals), 'Voronoi cells in space');
  const counter = new CellCounter();
  if (vertexCount === 0) {
    yield* store.replay();
    return counter.figures(0, 0);
  }
  const domain = domainOf(bounds, options);
  store.add(soleChunk(farSites(domain, precision)));
  let mergedPoints = 0;
  async function* tetrahedra(): AsyncGenerator<Chunk> {
    ({ mergedPoints } = yield* tetrahedralizeCloud(job, store));
  }
  const sweep = { name: 'tracing cells', task: voronoiSweep, options: domain };
  const vertices = new VertexCounter(job);
  for await (const chunk of runSweep(job, tetrahedra(), sweep)) {
    vertices.next(chunk);
    counter.add(chunk.mesh, domain.box);
    yield chunk;
  }
  return counter.figures(vertices.count, mergedPoints);
}

/**
 * The cells of `voronoiMesh`, whatever the chunks, in fixed memory.
 *
 * @example await pipeline(readMesh('grains.xyz'), voronoi(), writeMesh('grains.vtu'));
 */
export function voronoi(options: VoronoiStageOptions = {}): Duplex {
  checkBox(options.box);
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const report = yield* spatialVoronoi(job, await spoolChunks(job, chunks), options);
    options.onReport?.(report);
  });
}
