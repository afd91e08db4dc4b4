// Joining by region. Neighbours in a stream are neighbours in space, so runs of carried pieces
// are joined, level by level, and never cut: what a piece has settled stays inside its region.
import {
  Growable,
  KeyIndex,
  NONE,
  boundsOf,
  concatArrays,
  countCells,
  countVertices,
} from '@meshpipe/core/internal';
import type { Chunk, Piece } from '../chunks/chunk.js';
import { Front } from '../chunks/front.js';
import type { Job } from '../job.js';
import { Shelf } from '../spool/shelf.js';
import type { SweepInput, SweepOutput } from './sweep-task.js';

export type SweepUnit = Pick<SweepInput<unknown>, 'pieces' | 'innerKeys' | 'elsewhere'>;

/** Runs the kernel on each unit, takes what it settles, and yields what is left to do. */
export type SweepRound = <Unit extends SweepUnit>(
  units: Iterable<Unit> | AsyncIterable<Unit>,
) => AsyncIterable<[Unit, SweepOutput<unknown>]>;

/** What is left of chunks `start` up to `end`. */
interface Region {
  readonly start: number;
  readonly end: number;
  readonly pieces: readonly Piece[];
  /** The keys that no chunk before it holds, and those that none after it holds. */
  readonly opens: Float64Array;
  readonly closes: Float64Array;
}

async function spoolRegions(job: Job, chunks: AsyncIterable<Chunk>) {
  const regions = new Shelf<Region>(job);
  const boxes = new Growable(new Float64Array(6));
  const front = new Front(job);
  for await (const { closes, ...piece } of chunks) {
    const known = front.recall(piece.keys);
    const opens = piece.keys.filter((_, i) => known[i] === NONE);
    for (const key of opens) front.remember(key, 0);
    front.close(closes);
    const { min, max } = boundsOf(piece.mesh.positions);
    boxes.append([...min, ...max]);
    regions.push({
      start: regions.length,
      end: regions.length + 1,
      pieces: [piece],
      opens,
      closes,
    });
    await job.checkpoint();
  }
  front.dispose();
  return { regions, boxes: boxes.view() };
}

/** Runs of at least `least` regions, and of more while they fit `capacity`. */
function* runsOf(regions: Iterable<Region>, least: number, capacity: number): Generator<Region[]> {
  let run: Region[] = [];
  let load = 0;
  for (const region of regions) {
    const size = region.pieces.reduce(
      (sum, { mesh }) => sum + countVertices(mesh) + countCells(mesh),
      0,
    );
    if (run.length >= least && load + size > capacity) {
      yield run;
      run = [];
      load = 0;
    }
    run.push(region);
    load += size;
  }
  if (run.length > 0) yield run;
}

function joinRun(run: readonly Region[], boxes: Float64Array): Region & SweepUnit {
  const { start } = run[0];
  const { end } = run[run.length - 1];
  const opens = concatArrays(run.map((region) => region.opens));
  const closes = concatArrays(run.map((region) => region.closes));
  const [opened, closed] = [KeyIndex.of(opens), KeyIndex.of(closes)];
  return {
    start,
    end,
    pieces: run.flatMap((region) => region.pieces),
    opens: opens.filter((key) => !closed.has(key)),
    closes: closes.filter((key) => !opened.has(key)),
    innerKeys: opens.filter((key) => closed.has(key)),
    elsewhere: concatArrays([boxes.subarray(0, 6 * start), boxes.subarray(6 * end)]),
  };
}

/** @returns How many elements the last round left unsettled. */
export async function sweepByRegion(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  runRound: SweepRound,
): Promise<number> {
  const { regions: first, boxes } = await spoolRegions(job, chunks);
  function* units(regions: Shelf<Region>) {
    const runs = regions === first ? runsOf(regions, 1, 0) : runsOf(regions, 2, job.chunkSize);
    for (const run of runs) yield joinRun(run, boxes);
    regions.dispose();
  }
  for (let regions = first; ;) {
    const next = new Shelf<Region>(job);
    let live = 0;
    for await (const [{ start, end, opens, closes }, output] of runRound(units(regions))) {
      next.push({ start, end, opens, closes, pieces: output.carried ? [output.carried] : [] });
      live += output.liveAfter;
    }
    regions = next;
    if (next.length > 1) continue;
    next.dispose();
    return live;
  }
}
