// A mesh that must grow a thousandfold grows by levels. Each takes small chunks, and makes the
// triangles 16 times smaller. So only the last level handles the whole mesh at its full size, and
// the rounds after it handle only the strips along the walls.
import { LEAST_CHUNK_SIZE, type Plan, type Round, type Rounds } from '@meshpipe/stream/internal';
import type { Allowance } from '../allowance.js';
import { checkExpected } from '../area-bounds.js';
import { countTriangles } from '../draft.js';
import type { Pass } from '../passes.js';
import { withSize, type SentSettings } from './sent-settings.js';
import { forecastChunk, refineChunk, type ChunkOrder, type ChunkOutcome } from './tasks.js';

const GROWTH_PER_LEVEL = 16;
/** A chunk may always grow by this factor. */
const LEAST_GROWTH = 1.5;
/** The room that is left for a forecast to be wrong. */
const SPARE = 1.25;
/** A chunk may grow to this many chunks, but not past what a task can hold without asking. */
const CHUNKS_PER_QUOTA = 3;
const LEAST_QUOTA = 4096;
const LARGEST_QUOTA = 200_000;
const SURVEYED_CHUNKS = 32;
const MOST_TRIANGLES = 1e12;

const PHASES: Record<Pass, string> = {
  flip: 'flipping',
  presplit: 'splitting',
  scan: 'scanning',
  refine: 'refining',
  'non-obtuse': 'removing obtuse angles',
};

/** What the passes of one run share. */
export interface Run extends SentSettings {
  readonly chunkSize: number;
  readonly allowance: Allowance;
}

/** The rounds of one pass. */
export class Planner implements Rounds<ChunkOrder, ChunkOutcome> {
  readonly name: string;
  readonly dimensions = 2;
  readonly task: typeof refineChunk;
  private readonly pass: Pass;
  private readonly run: Run;
  private readonly sent: SentSettings;
  private readonly quota: number;
  /** The triangles are left GROWTH_PER_LEVEL to this power too large. */
  private level = 0;
  private highestLevel = Infinity;
  /** By what factor the mesh is expected to grow after this round. */
  private laterGrowth = 1;

  constructor(pass: Pass, run: Run) {
    const { settings, sizeModule, chunkSize } = run;
    this.name = PHASES[pass];
    this.task = withSize(refineChunk, settings.size);
    this.pass = pass;
    this.run = run;
    this.sent = { settings: { ...settings, size: undefined }, sizeModule };
    this.quota = Math.max(LEAST_QUOTA, Math.min(CHUNKS_PER_QUOTA * chunkSize, LARGEST_QUOTA));
  }

  async plan(round: Round<ChunkOutcome>): Promise<Plan<ChunkOrder>> {
    const { pass, sent } = this;
    const { allowance } = this.run;
    const { index, outcomes, chunkCount } = round;
    for (const outcome of outcomes) allowance.spend(outcome);
    const isStopped = allowance.isSpent && pass !== 'flip';
    const isFinished = !outcomes.some(({ isUnfinished }) => isUnfinished);
    if (index > 0 && (isStopped || isFinished)) return undefined;
    if (pass === 'refine') await this.chooseLevel(round);
    const coarseness = GROWTH_PER_LEVEL ** this.level;
    return (chunk, { mesh }) => {
      const triangles = Math.max(this.quota, Math.ceil(LEAST_GROWTH * countTriangles(mesh)));
      const quota = allowance.quota(triangles, chunk, chunkCount);
      return { ...sent, order: { pass, isStart: index === 0, coarseness, quota } };
    };
  }

  nextChunkSize(): number {
    const fitting = Math.floor(this.quota / (SPARE * Math.min(this.laterGrowth, GROWTH_PER_LEVEL)));
    const wanted = this.laterGrowth > SPARE ? Math.max(LEAST_CHUNK_SIZE, fitting) : Infinity;
    return Math.min(wanted, this.run.chunkSize);
  }

  /** The finest level that the chunks have room for. */
  private async chooseLevel(round: Round<ChunkOutcome>): Promise<void> {
    const count = round.totals.cellCounts.triangle ?? 0;
    const expected = count * (await this.forecastGrowth(round));
    checkExpected(Math.min(expected, this.run.allowance.mostTriangles), MOST_TRIANGLES);
    const room = Math.max(round.chunkCount * this.quota, LEAST_GROWTH * count);
    // A forecast can be wrong, and must not hold the work at one level.
    if (this.level > 0 && round.outcomes.every(({ added }) => added === 0)) {
      this.highestLevel = this.level - 1;
    }
    const countAt = (level: number): number => expected / GROWTH_PER_LEVEL ** level;
    let level = 0;
    while (level < this.highestLevel && countAt(level) > SPARE * room) level++;
    this.level = level;
    this.laterGrowth = expected / Math.max(1, count, Math.min(room, countAt(level)));
  }

  private async forecastGrowth(round: Round<ChunkOutcome>): Promise<number> {
    const task = withSize(forecastChunk, this.run.settings.size);
    const forecasts = await round.survey(task, this.sent, SURVEYED_CHUNKS);
    const triangles = forecasts.reduce((sum, one) => sum + one.triangles, 0);
    return forecasts.reduce((sum, one) => sum + one.expected, 0) / Math.max(1, triangles);
  }
}
