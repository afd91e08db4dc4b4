import type { Duplex } from 'node:stream';
import { countCells, type Mesh } from '@meshpipe/core/internal';
import {
  Job,
  Shelf,
  createStage,
  runSweep,
  spoolChunks,
  sweepSummaries,
  typesOf,
  type Chunk,
  type PieceStore,
  type Sequence,
  type StageOptions,
  type Sweep,
} from '@meshpipe/stream/internal';
import { Census, reportLabels, type LabelsReport } from './census.js';
import { chooseLayout, type Layout } from './layout.js';
import type { LabelOptions } from './options.js';
import { surveyPiece, type Summary, type SweepOptions } from './tasks.js';

/** A sweep, with what it has found once it has run. */
export interface LabelSweep extends Sweep<SweepOptions, Summary> {
  readonly census: Census;
  readonly borders: Shelf<Mesh>;
}

export function labelSweep(job: Job, options: SweepOptions): LabelSweep {
  const [census, borders] = [new Census(), new Shelf<Mesh>(job)];
  function onSummary(summary: Summary): void {
    census.add(summary.counts);
    if (summary.borders && countCells(summary.borders) > 0) borders.push(summary.borders);
  }
  return {
    name: 'testing labels',
    task: surveyPiece,
    options,
    keepsOrder: true,
    onSummary,
    census,
    borders,
  };
}

export function layoutOfStore(store: PieceStore<Chunk>, { attribute }: LabelOptions): Layout {
  const totals = store.totals();
  return chooseLayout(typesOf(totals), totals.attributes.cell, attribute);
}

/** The report of `labelsOfMesh` for a stream of any size. */
export function labels(
  chunks: Sequence<Chunk>,
  options: LabelOptions & StageOptions = {},
): Promise<LabelsReport> {
  return Job.run(options, async (job) => {
    const input = await spoolChunks(job, chunks);
    const layout = layoutOfStore(input, options);
    const sweep = labelSweep(job, { layout });
    await sweepSummaries(job, input, sweep);
    return reportLabels(sweep.census.counts(), layout, input.metadata);
  });
}

export interface MarkSingularOptions extends LabelOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: LabelsReport) => void;
}

/** Gives each vertex the attribute `singular`, with the marks of `labelsOfMesh`. */
export function markSingular(options: MarkSingularOptions = {}): Duplex {
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const input = await spoolChunks(job, chunks);
    const layout = layoutOfStore(input, options);
    const sweep = labelSweep(job, { layout, marks: 'singular' });
    yield* runSweep(job, input, sweep);
    options.onReport?.(reportLabels(sweep.census.counts(), layout, input.metadata));
  });
}
