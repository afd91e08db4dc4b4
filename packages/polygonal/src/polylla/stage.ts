import type { Duplex } from 'node:stream';
import { spoolPlanar, trianglesOf } from '@meshpipe/refinement/internal';
import {
  VertexCounter,
  createStage,
  sweepJoining,
  type Chunk,
  type Job,
  type StageOptions,
} from '@meshpipe/stream/internal';
import {
  nothingToMap,
  resolveSettings,
  takesAllButPolygons,
  type PolygonizeOptions,
  type Settings,
} from './options.js';
import {
  EMPTY_TALLY,
  addTallies,
  createReport,
  warningsOf,
  type PolygonizeReport,
} from './report.js';
import { polygonizeSweep } from './task.js';

export interface PolygonizeStageOptions extends PolygonizeOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: PolygonizeReport) => void;
  /**
   * Asks for the map, and is called once, after the last chunk. The batches give each triangle of
   * the input, in its order, the index of its polygon among those of the output, or -1 if it
   * repeats a vertex. The input's faces must be triangles.
   */
  readonly onMap?: (polygonOfTriangle: AsyncIterable<Float64Array>) => Promise<void>;
}

/** Points and outlines as triangles. Other faces pass, and are cut piece by piece. */
async function* facesOf(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  options: PolygonizeStageOptions,
): AsyncGenerator<Chunk> {
  const { kind, store } = await spoolPlanar(job, chunks, takesAllButPolygons);
  if (options.onMap && kind !== 'triangles' && store.elements > 0) throw nothingToMap();
  yield* trianglesOf(job, { kind, store }, options);
}

async function* polygonizeChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  settings: Settings,
  { onReport, onMap }: PolygonizeStageOptions,
): AsyncGenerator<Chunk> {
  const vertices = new VertexCounter(job);
  let tally = EMPTY_TALLY;
  const polygons = sweepJoining(job, chunks, {
    name: 'polygonizing',
    task: polygonizeSweep,
    options: settings,
    type: 'polygon',
    onMap,
    dimensions: 2,
    onSummary(summary) {
      tally = addTallies(tally, summary.tally);
    },
  });
  for await (const chunk of polygons) {
    vertices.next(chunk);
    yield chunk;
  }
  for (const warning of warningsOf(tally)) job.warn(warning);
  onReport?.(createReport(tally, vertices.count));
}

/**
 * Joins the triangles of a stream of any size into polygons, in fixed memory. They are exactly
 * those of `polygonizeMesh`, whatever the chunks. An outline is gathered to be triangulated.
 *
 * @example await pipeline(readMesh('lake.ele'), polygonize(), writeMesh('lake.vtu'));
 */
export function polygonize(options: PolygonizeStageOptions = {}): Duplex {
  const settings = resolveSettings(options, options.onMap !== undefined);
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    polygonizeChunks(job, facesOf(job, chunks, options), settings, options),
  );
}
