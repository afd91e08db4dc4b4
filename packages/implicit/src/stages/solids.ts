// Offsets and booleans of streams. The main thread walks the band, and sends runs of blocks to the
// workers with the tiles near them. It contours a block itself if that has too many for a task.
import type { Duplex } from 'node:stream';
import {
  createStage,
  runTasksWith,
  soleChunk,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import type { Patch } from '../contour/patch.js';
import { bandOf, type BandCube } from '../fields/band.js';
import { contourCube } from '../fields/contour-fields.js';
import {
  planBoolean,
  planOffset,
  type BooleanOptions,
  type OffsetOptions,
  type Plan,
  type Planner,
} from '../solids/plan.js';
import { keptMetadata } from '../solids/surface.js';
import { assemblePatches } from './assemble.js';
import { contourBatch } from './solid-tasks.js';
import { SpooledDistance, spoolSolid, type SpooledSolid } from './spooled-solid.js';

const BATCH_BLOCKS = 32;
const BATCH_TILES = 64;

/** Blocks for one task, and what was contoured here just after them. */
interface Run {
  readonly cubes: BandCube[];
  readonly tiles: Set<number>[];
  patch?: Patch;
}

async function* runsOf(job: Job, plan: Plan, fields: readonly SpooledDistance[]) {
  const emptyRun = (): Run => ({ cubes: [], tiles: fields.map(() => new Set()) });
  let run = emptyRun();
  for (const cube of bandOf(plan.grid, fields, plan.operation)) {
    await job.checkpoint();
    const near = fields.map((field, i) => field.tilesFor(plan.grid, cube, cube.colors[i]));
    if (near.flat().length > BATCH_TILES) {
      yield { ...run, patch: contourCube(plan, fields, cube) };
      run = emptyRun();
      continue;
    }
    const joined = near.flatMap((tiles, i) => [...new Set([...run.tiles[i], ...tiles])]);
    if (run.cubes.length === BATCH_BLOCKS || joined.length > BATCH_TILES) {
      yield run;
      run = emptyRun();
    }
    run.cubes.push(cube);
    near.forEach((tiles, i) => tiles.forEach((tile) => run.tiles[i].add(tile)));
  }
  yield run;
}

function warnOfSides(job: Job, plan: Plan, solids: SpooledSolid[], fields: SpooledDistance[]) {
  solids.forEach(({ outline }, i) => {
    if (!plan.distances[i].isSigned) return;
    const name = solids.length > 1 ? `the ${['first', 'second'][i]} mesh` : 'the mesh';
    if (outline.openness !== 0) {
      const advice = `repair it first${solids.length > 1 ? '' : ', or use --shell'}`;
      job.warn(`${name} is not closed and oriented, so its inside is a guess; ${advice}`);
    } else if (fields[i].valueAt(...plan.grid.origin) < -plan.distances[i].offset) {
      job.warn(`${name} faces inwards, so it counts as a cavity; run orient first`);
    }
  });
}

async function* patchesOf(job: Job, plan: Plan, solids: SpooledSolid[]): AsyncGenerator<Patch> {
  const fields = solids.map((solid, i) => new SpooledDistance(solid, plan.distances[i]));
  warnOfSides(job, plan, solids, fields);
  const batchOf = ({ cubes, tiles }: Run) => ({
    plan,
    cubes,
    trees: solids.map((solid, i) => Array.from(tiles[i], (tile) => solid.get(tile))),
  });
  const runs = runsOf(job, plan, fields);
  for await (const [{ patch }, patches] of runTasksWith(job, contourBatch, runs, batchOf)) {
    yield* patches;
    if (patch) yield patch;
  }
  for (const solid of solids) solid.dispose();
}

async function* contourSolids(
  job: Job,
  planner: Planner,
  inputs: readonly Sequence<Chunk>[],
): AsyncGenerator<Chunk> {
  const solids: SpooledSolid[] = [];
  for (const chunks of inputs) solids.push(await spoolSolid(job, chunks));
  const plan = planner(solids.map(({ outline }) => outline));
  if (!plan) {
    yield soleChunk();
    return;
  }
  if (solids.some(({ hasAttributes }) => hasAttributes)) {
    job.warn('the result is a new surface, and has none of the attributes of the input');
  }
  const whyEmpty = 'nothing is left, or it is thinner than --cell';
  const metadata = keptMetadata(solids[0].metadata);
  yield* assemblePatches(job, patchesOf(job, plan, solids), whyEmpty, metadata);
}

/** The triangles of `offsetMesh`, for an input and a grid of any size. */
export function offset(options: OffsetOptions & StageOptions): Duplex {
  const planner = planOffset(options);
  return createStage(options, (chunks, job) => contourSolids(job, planner, [chunks]));
}

/** The triangles of `booleanMesh`, where the stream is the first solid and `other` the second. */
export function boolean(
  other: AsyncIterable<Chunk>,
  options: BooleanOptions & StageOptions,
): Duplex {
  const planner = planBoolean(options);
  return createStage(options, (chunks, job) => contourSolids(job, planner, [chunks, other]));
}
