// A sweep marks the singular vertices. Rounds then mend those that are clear of the borders, and
// keep the marks up to date, until none is left.
import type { Duplex } from 'node:stream';
import { withoutNumbers } from '@meshpipe/core/internal';
import {
  createStage,
  spoolChunks,
  sweepInPlace,
  sweepSummaries,
  type Chunk,
  type Job,
  type PieceStore,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { measureChanges, measureDistance } from './measures/streamed.js';
import { resolveSettings, type RepairLabelsOptions, type Settings } from './options.js';
import {
  fillingLabelOf,
  noWork,
  obstacleToInsertion,
  reportRepair,
  settingsFor,
  warningsOf,
  type RepairLabelsReport,
  type Work,
} from './report.js';
import { repairInRounds } from './rounds.js';
import { MARKS, finishState } from './state.js';
import { labelSweep, layoutOfStore } from './survey-stage.js';

export interface RepairLabelsStageOptions extends RepairLabelsOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: RepairLabelsReport) => void;
}

async function* repairChunks(
  job: Job,
  input: PieceStore<Chunk>,
  asked: Settings,
  options: RepairLabelsStageOptions,
): AsyncGenerator<Chunk, RepairLabelsReport> {
  const layout = layoutOfStore(input, options);
  const { bounds, attributes } = input.totals();
  const hasCornerAttributes = attributes.corner.length > 0;
  const obstacle = obstacleToInsertion({ layout, bounds, hasCornerAttributes });
  const [testsDelaunay, listsBorders] = [asked.insert && !obstacle, asked.distance];
  const first = labelSweep(job, { layout, testsDelaunay, listsBorders, marks: MARKS });
  const marked = await spoolChunks(job, sweepInPlace(job, input, first));
  const before = first.census.counts();
  const settings = settingsFor(asked, before);
  function reportOn(work: Work): RepairLabelsReport {
    for (const message of warningsOf(asked, before, obstacle, work)) job.warn(message);
    return reportRepair(layout, before, work);
  }
  if (before.singularVertices === 0) {
    marked.dispose();
    yield* input;
    return reportOn(noWork(settings));
  }

  const { repaired, figures } = await repairInRounds(job, marked, { layout, settings });
  const changes = await measureChanges(job, input, repaired, layout);
  input.dispose();
  const fillingLabel = fillingLabelOf(before);
  function* finished(): Generator<Chunk> {
    for (const chunk of repaired) {
      const mesh = finishState(chunk.mesh, layout, fillingLabel);
      yield { ...chunk, mesh: figures.addedVertices > 0 ? withoutNumbers(mesh) : mesh };
    }
  }
  const last = labelSweep(job, { layout, listsBorders, fillingLabel });
  if (listsBorders || figures.singularVertices > 0) await sweepSummaries(job, finished(), last);
  const boundaryDistance = listsBorders
    ? await measureDistance(job, first.borders, last.borders)
    : undefined;
  yield* finished();
  const after = last.census.counts();
  return reportOn({ ...figures, ...changes, boundaryDistance, after });
}

/**
 * `repairLabelsMesh` for a stream of any size, in fixed memory. The choices depend on the chunks,
 * and the guarantees do not.
 *
 * @example await pipeline(readMesh('head.msh'), repairLabels(), writeMesh('sound.msh'));
 */
export function repairLabels(options: RepairLabelsStageOptions = {}): Duplex {
  const settings = resolveSettings(options);
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const report = yield* repairChunks(job, await spoolChunks(job, chunks), settings, options);
    options.onReport?.(report);
  });
}
