import {
  runRounds,
  type Chunk,
  type Job,
  type PieceStore,
  type Plan,
  type Round,
} from '@meshpipe/stream/internal';
import type { Settings } from '../options.js';
import type { Outcome } from '../report.js';
import { sizeOfChunk } from './decimate.js';
import { isFar, shareByCost, shareEvenly, shareRoughly, type Quotas } from './schedule.js';
import { decimateChunk, surveyChunk, type ChunkOrder } from './tasks.js';

/** How many chunks a far round surveys. */
const ROUGH_SAMPLE = 24;
/** Under this share of its plan, a round shows that the model of costs is wrong here. */
const SHORTFALL = 0.4;
/** A round that removes under this share of its plan and of the mesh has found nothing left. */
const STALL_OF_PLAN = 0.05;
const STALL_OF_MESH = 0.002;
const MOST_STALLS = 3;

/** Decides, before each round, what every chunk is to do. */
class Planner {
  outcome: Outcome = { cellsAfter: 0, error: 0 };
  private readonly settings: Settings;
  private quotas: Quotas | undefined;
  private shortfalls = 0;
  private stalls = 0;
  private wasWhole = false;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  async plan(round: Round<number>): Promise<Plan<ChunkOrder>> {
    this.review(round);
    if (round.index > 0 && this.isDone()) return undefined;
    this.wasWhole = round.chunkCount === 1;
    if (this.wasWhole) {
      const limits = { count: this.settings.targetCount, cost: Infinity };
      return () => ({ settings: this.settings, limits });
    }
    const { settings } = this;
    const quotas = (this.quotas = await this.shareOut(round));
    return (index, { mesh, locked }) => {
      return { settings, limits: quotas.next(index, sizeOfChunk(mesh, locked)) };
    };
  }

  private review({ index, totals, outcomes }: Round<number>): void {
    const count = totals.cellCounts.triangle ?? 0;
    const planned = this.quotas?.planned ?? 0;
    const removed = this.outcome.cellsAfter - count;
    const error = outcomes.reduce((a, b) => Math.max(a, b), this.outcome.error);
    this.outcome = { cellsAfter: count, error };
    if (index === 0) return;
    if (removed < SHORTFALL * planned) this.shortfalls++;
    const isStall = removed < Math.min(STALL_OF_PLAN * planned, STALL_OF_MESH * count);
    this.stalls = isStall ? this.stalls + 1 : 0;
  }

  private isDone(): boolean {
    const { targetCount } = this.settings;
    // With no count to meet, no cost holds a round back, so one stall says it all.
    const mostStalls = targetCount === 0 ? 1 : MOST_STALLS;
    return this.wasWhole || this.outcome.cellsAfter <= targetCount || this.stalls >= mostStalls;
  }

  private async shareOut(round: Round<number>): Promise<Quotas> {
    const { settings, shortfalls } = this;
    const target = settings.targetCount;
    const facts = { index: round.index, count: this.outcome.cellsAfter, target, shortfalls };
    if (settings.method === 'stream' || settings.rank !== 'error' || target === 0) {
      return shareEvenly(facts);
    }
    if (isFar(facts)) {
      const rough = { ...settings, operator: 'halfedge' as const };
      const quotas = shareRoughly(await round.survey(surveyChunk, rough, ROUGH_SAMPLE), facts);
      if (quotas) return quotas;
    }
    return shareByCost(await round.survey(surveyChunk, settings), facts);
  }
}

export async function* collapseInRounds(
  job: Job,
  store: PieceStore<Chunk>,
  settings: Settings,
): AsyncGenerator<Chunk, Outcome> {
  const planner = new Planner(settings);
  const plan = (round: Round<number>) => planner.plan(round);
  yield* runRounds(job, store, { name: 'simplifying', task: decimateChunk, plan });
  return planner.outcome;
}
