import type { Duplex } from 'node:stream';
import {
  createStage,
  spoolChunks,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { isCloud, triangulateCloud, type CloudReport } from './delaunay/triangulate-cloud.js';
import { triangulateWhole } from './outline/outline-stage.js';
import type { OutlineOptions } from './outline/triangulate-outline.js';
import {
  emptyTally,
  mergeTallies,
  statisticsOf,
  tallyTriangles,
  type TriangleStatistics,
} from './statistics/triangle-statistics.js';

export interface TriangulateReport
  extends CloudReport, Partial<Omit<TriangleStatistics, 'triangles'>> {
  /** Only for an outline: the vertices that were added where its segments cross. */
  readonly crossings?: number;
}

export interface TriangulateStageOptions extends StageOptions, OutlineOptions {
  /** Adds the angles and shapes of the triangles to the report. */
  readonly stats?: boolean;
  /** Called once, after the last chunk. */
  readonly onReport?: (report: TriangulateReport) => void;
}

async function* triangulateChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  options: OutlineOptions,
): AsyncGenerator<Chunk, CloudReport> {
  const store = await spoolChunks(job, chunks);
  if (isCloud(store.totals())) return yield* triangulateCloud(job, store);
  return yield* triangulateWhole(job, store, options);
}

async function* reported(
  output: AsyncGenerator<Chunk, CloudReport>,
  { stats, onReport }: TriangulateStageOptions,
): AsyncGenerator<Chunk> {
  let tally = emptyTally();
  let step = await output.next();
  for (; !step.done; step = await output.next()) {
    if (stats) tally = mergeTallies(tally, tallyTriangles(step.value.mesh));
    yield step.value;
  }
  onReport?.(stats ? { ...step.value, ...statisticsOf(tally) } : step.value);
}

/**
 * Triangulates by x and y. A cloud of any size gets the triangles of `triangulatePoints`, in fixed
 * memory. Lines and polygons are gathered, and get those of `triangulateOutline`.
 *
 * @example await pipeline(readMesh('survey.laz'), triangulate(), writeMesh('terrain.ply'));
 */
export function triangulate(options: TriangulateStageOptions = {}): Duplex {
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    reported(triangulateChunks(job, chunks, options), options),
  );
}
