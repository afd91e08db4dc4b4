// In a pass, the rounds close in on the work while the rest of the mesh is set aside. A mending
// may push a fault up against that rest, and the next pass then takes it up.
import { addFields } from '@meshpipe/core/internal';
import {
  DEFAULT_CHUNK_SIZE,
  runRounds,
  spoolChunks,
  type Chunk,
  type Job,
  type PieceStore,
} from '@meshpipe/stream/internal';
import { NO_FIGURES, type PieceFigures, type PieceOrder } from './repair-piece.js';
import { repairChunk } from './tasks.js';

/** Much of a chunk of tetrahedra is near its border, so several cuts in a row may hold a vertex. */
const MOST_FRUITLESS_ROUNDS = 6;
const MOST_FRUITLESS_PASSES = 2;
/** Keeps the seeds of the rounds apart from the seeds that users choose. */
const SEED_STRIDE = 2 ** 20;

interface Repair {
  readonly repaired: PieceStore<Chunk>;
  readonly figures: PieceFigures;
  readonly roundCount: number;
}

/** A test, for one attempt after another, of whether more are worth making. */
function patience(mostFruitless: number): (figures: PieceFigures) => boolean {
  let [least, fruitless] = [Infinity, 0];
  return ({ singularVertices, fillingCells }) => {
    const left = singularVertices + fillingCells;
    fruitless = left < least ? 0 : fruitless + 1;
    least = Math.min(least, left);
    return left > 0 && fruitless < mostFruitless;
  };
}

async function runPass(job: Job, before: Repair, order: PieceOrder): Promise<Repair> {
  const goesOn = patience(MOST_FRUITLESS_ROUNDS);
  let { figures, roundCount } = before;
  let { chunkSize } = job;
  let wasWhole = false;
  const rounds = runRounds(job, before.repaired, {
    name: 'repairing labels',
    task: repairChunk,
    keepsState: true,
    plan({ index, outcomes, chunkCount }) {
      const { addedVertices, annealedVertices } = figures;
      figures = outcomes.reduce(addFields, { ...NO_FIGURES, addedVertices, annealedVertices });
      if (index > 0 && (wasWhole || !goesOn(figures))) return undefined;
      wasWhole = chunkCount === 1;
      const seed = order.settings.seed + SEED_STRIDE * roundCount++;
      return () => ({ ...order, settings: { ...order.settings, seed }, startsPass: index === 0 });
    },
    nextChunkSize() {
      // Small chunks are nearly all border.
      chunkSize = Math.max(chunkSize, Math.min(2 * chunkSize, DEFAULT_CHUNK_SIZE));
      return chunkSize;
    },
  });
  const repaired = await spoolChunks(job, rounds);
  return { repaired, figures, roundCount };
}

/** @param marked With the marks of its vertices. It is consumed. */
export async function repairInRounds(
  job: Job,
  marked: PieceStore<Chunk>,
  order: PieceOrder,
): Promise<Repair> {
  const goesOn = patience(MOST_FRUITLESS_PASSES);
  let repair: Repair = { repaired: marked, figures: NO_FIGURES, roundCount: 0 };
  do repair = await runPass(job, repair, order);
  while (goesOn(repair.figures));
  return repair;
}
