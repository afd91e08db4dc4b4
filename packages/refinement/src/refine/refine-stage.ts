import type { Duplex } from 'node:stream';
import {
  createStage,
  runRounds,
  runSweep,
  spoolChunks,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { asTriangles } from '../input/as-triangles.js';
import { Allowance } from './allowance.js';
import { finishDraft } from './draft.js';
import { checkOptions, need, type RefineOptions } from './options.js';
import { stagesOf, type Stage } from './passes.js';
import { Reporter, type RefineReport } from './report.js';
import { Planner } from './rounds/planner.js';
import { loadSizeFunction } from './rounds/sent-settings.js';
import { preparePiece } from './rounds/tasks.js';
import { resolveSettings } from './settings.js';

export interface RefineStageOptions extends Omit<RefineOptions, 'maxArea'>, StageOptions {
  /**
   * A size function keeps the work on the calling thread. For all threads, give the `file:` URL of
   * a module whose default export it is.
   */
  readonly maxArea?: RefineOptions['maxArea'] | URL;
  /** Called once, after the last chunk. */
  readonly onReport?: (report: RefineReport) => void;
}

async function prepare(job: Job, input: AsyncIterable<Chunk>) {
  let isDelaunay = true;
  const drafts = runSweep(job, input, {
    name: 'finding segments',
    task: preparePiece,
    options: null,
    onSummary: (isPieceDelaunay) => (isDelaunay &&= isPieceDelaunay),
  });
  const store = await spoolChunks(job, drafts);
  return { store, isDelaunay };
}

async function* refineChunks(
  job: Job,
  input: AsyncIterable<Chunk>,
  options: RefineOptions & Pick<RefineStageOptions, 'onReport'>,
  sizeModule: string | undefined,
): AsyncGenerator<Chunk> {
  const { store, isDelaunay } = await prepare(job, asTriangles(job, input, options));
  const { bounds, cellCounts, vertexCount } = store.totals();
  const hasLines = cellCounts.line !== undefined;
  const settings = resolveSettings(options, { bounds, hasLines, seeds: store.metadata?.seeds });
  const allowance = new Allowance(options.maxAdded, vertexCount);
  const reporter = new Reporter(options, settings);
  const run = { settings, sizeModule, allowance, chunkSize: job.chunkSize };

  async function* inspected(stage: Stage, drafts: Sequence<Chunk>) {
    // A later stage starts only when this one has ended, so the count is this one's.
    for await (const chunk of drafts) {
      reporter.inspect(stage, chunk.mesh, allowance.added);
      yield chunk;
    }
  }
  let drafts: Sequence<Chunk> = store;
  for (const [stage, passes] of stagesOf(options, isDelaunay)) {
    for (const pass of passes) drafts = runRounds(job, drafts, new Planner(pass, run));
    if (passes.length > 0) drafts = inspected(stage, drafts);
  }
  for await (const chunk of drafts) {
    yield { ...chunk, mesh: finishDraft(chunk.mesh, options.markPoor) };
  }
  for (const warning of reporter.warnings(allowance.isSpent)) job.warn(warning);
  options.onReport?.(reporter.report());
}

/**
 * Refines a stream of any size, to any size, in fixed memory. See `refineMesh`, whose guarantees it
 * keeps across chunks. Only an outline is gathered whole, to be triangulated.
 *
 * @example await pipeline(readMesh('lake.poly'), refine({ maxArea: 1e-6 }), writeMesh('lake.vtu'));
 */
export function refine({ maxArea, ...given }: RefineStageOptions = {}): Duplex {
  const options = { ...given, maxArea: maxArea instanceof URL ? undefined : maxArea };
  const sizeModule = maxArea instanceof URL ? maxArea.href : undefined;
  checkOptions(options);
  if (sizeModule) {
    need(sizeModule.startsWith('file:'), 'the module of a size function must be a file');
    loadSizeFunction(sizeModule);
  }
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    refineChunks(job, chunks, options, sizeModule),
  );
}
