import type { Duplex } from 'node:stream';
import { CELL_TYPES, findAttribute } from '@meshpipe/core/internal';
import { triangulateMesh } from '@meshpipe/geometry';
import {
  createStage,
  runWhole,
  spoolChunks,
  typesOf,
  type Chunk,
  type Job,
  type MeshTotals,
  type PieceStore,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { clusterChunks } from './cluster/sorted.js';
import { collapseInRounds } from './collapse/in-rounds.js';
import { decimationBytes } from './collapse/tasks.js';
import { checkOptions, resolveSettings, type Settings, type SimplifyOptions } from './options.js';
import {
  countTriangles,
  createReport,
  explainMiss,
  planOf,
  sizeOf,
  type Outcome,
  type SimplifyReport,
} from './report.js';
import { collapseWhole } from './simplify-mesh.js';

export interface SimplifyStageOptions extends SimplifyOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: SimplifyReport) => void;
}

async function* triangulated(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) yield { ...chunk, mesh: triangulateMesh(chunk.mesh) };
}

async function* collapse(
  job: Job,
  store: PieceStore<Chunk>,
  settings: Settings,
): AsyncGenerator<Chunk, Outcome> {
  const { operator, metric } = settings;
  if (operator !== 'pair' && metric !== 'hausdorff') {
    return yield* collapseInRounds(job, store, settings);
  }
  let outcome = { cellsAfter: 0, error: 0 };
  const meshBytes = store.pieces.byteLength;
  yield* runWhole(job, store, {
    name: operator === 'pair' ? '--operator pair' : '--metric hausdorff',
    memory: ({ vertexCount, cellCount }) =>
      1.5 * decimationBytes(vertexCount, cellCount, meshBytes),
    run(whole) {
      const { mesh, error } = collapseWhole(whole, settings);
      outcome = { cellsAfter: countTriangles(mesh), error };
      return mesh;
    },
  });
  return outcome;
}

async function* simplifyChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  options: SimplifyStageOptions,
): AsyncGenerator<Chunk> {
  const measure = ({ cellCounts, cellCount, vertexCount }: MeshTotals): number =>
    sizeOf(options, cellCounts.triangle ?? 0, cellCount, vertexCount);
  let store = await spoolChunks(job, triangulated(chunks));
  const totals = store.totals();
  const before = measure(totals);
  const settings = resolveSettings(options, before, totals.bounds);
  const { clusters, collapses } = planOf(settings, before);
  const attributes = Object.values(totals.attributes).flat();
  for (const name of settings.ignore.filter((name) => !findAttribute(attributes, name))) {
    job.warn(`--ignore names ${JSON.stringify(name)}, and the mesh has no such attribute`);
  }

  let outcome = { cellsAfter: before, error: 0 };
  if (clusters) {
    const clustered = await clusterChunks(job, store, settings);
    store = await spoolChunks(job, clustered.chunks);
    outcome = { cellsAfter: measure(store.totals()), error: clustered.error };
  }
  if (collapses) outcome = yield* collapse(job, store, settings);
  else yield* store.replay();

  const report = createReport(settings, before, totals.bounds, outcome);
  const types = typesOf(totals);
  const hasSolids = types.some((type) => CELL_TYPES[type].dimension === 3);
  if (!report.reached) job.warn(explainMiss(report, settings, attributes, hasSolids));
  if (before === 0 && totals.vertexCount > 0) {
    job.warn(
      'simplify found no faces and changed nothing; --method cluster thins out points and lines',
    );
  }
  options.onReport?.(report);
}

/**
 * Simplifies a stream of any size in fixed memory. See `simplifyMesh`, which it equals for a mesh
 * of one chunk. Only `metric: 'hausdorff'` and `operator: 'pair'` gather the whole mesh.
 *
 * @example await pipeline(readMesh('scan.ply'), simplify({ ratio: 0.02 }), writeMesh('small.ply'));
 */
export function simplify(options: SimplifyStageOptions): Duplex {
  checkOptions(options);
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    simplifyChunks(job, chunks, options),
  );
}
