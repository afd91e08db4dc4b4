import type { Duplex } from 'node:stream';
import {
  VertexCounter,
  createStage,
  type Chunk,
  type Job,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { frameCloud } from '../quality/frame-cloud.js';
import { isBounded, resolveGoal } from '../quality/goal.js';
import { checkOptions, fillsBox, type TetrahedralizeOptions } from '../quality/options.js';
import { refineInRounds } from '../quality/rounds.js';
import { Inspector } from '../quality/statistics.js';
import { createReport, type ReportOptions } from './report.js';
import { spoolPoints, tetrahedralizeCloud } from './tetrahedralize-cloud.js';

export interface TetrahedralizeStageOptions
  extends StageOptions, TetrahedralizeOptions, ReportOptions {}

/** No disk holds more. */
const MOST_BOUNDED_TETRAHEDRA = 2 ** 38;

async function* tetrahedralizeChunks(
  job: Job,
  input: AsyncIterable<Chunk>,
  options: TetrahedralizeStageOptions,
): AsyncGenerator<Chunk> {
  const store = await spoolPoints(job, input);
  const { bounds, precision } = store.totals();
  const hasBox = fillsBox(options) && (store.elements > 0 || options.box);
  const goal = hasBox
    ? resolveGoal(
        options,
        bounds,
        store.elements > 0 ? precision : 'float64',
        MOST_BOUNDED_TETRAHEDRA,
      )
    : undefined;
  const pointCount = goal ? await frameCloud(job, store, goal) : 0;

  let settlement = { tetrahedra: 0, mergedPoints: 0 };
  async function* delaunayChunks() {
    settlement = yield* tetrahedralizeCloud(job, store);
  }
  const refines = goal && isBounded(goal);
  const inspector = new Inspector(options);
  const counter = new VertexCounter(job);
  for await (const chunk of refines
    ? refineInRounds(job, delaunayChunks(), goal)
    : delaunayChunks()) {
    if (goal || options.stats) inspector.inspect(chunk.mesh);
    if (goal) counter.next(chunk);
    yield chunk;
  }

  const { tetrahedra, poor } = inspector;
  if (poor > 0)
    job.warn(
      `left ${poor} of ${tetrahedra} tetrahedra above a bound: mending them would crowd the vertices`,
    );
  const addedVertices = counter.count - pointCount + settlement.mergedPoints;
  options.onReport?.(createReport(settlement, inspector, goal && addedVertices));
}

/**
 * The tetrahedra of `tetrahedralizePoints` for a cloud of any size. A box that is refined gets other
 * vertices than in memory, with the same guarantees.
 *
 * @example await pipeline(readMesh('points.xyz'), tetrahedralize(), writeMesh('solid.vtu'));
 */
export function tetrahedralize(options: TetrahedralizeStageOptions = {}): Duplex {
  checkOptions(options);
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    tetrahedralizeChunks(job, chunks, options),
  );
}
