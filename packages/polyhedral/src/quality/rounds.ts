// Refinement out of core. In each round a chunk grows by a bounded amount, and what its border held
// up is mended once another cut has put that border inside.
import { buildTetraVot } from '@meshpipe/corner-table/internal';
import {
  NONE,
  countVertices,
  createMesh,
  findBlock,
  keepSpecimen,
  withoutScratch,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  DEFAULT_CHUNK_SIZE,
  besideRest,
  defineTask,
  divideBesideRest,
  runRounds,
  type Chunk,
  type Job,
  type RoundInput,
  type RoundOutput,
  type Sequence,
} from '@meshpipe/stream/internal';
import { activeCells, flagCorners } from './active-cells.js';
import type { Goal } from './goal.js';
import { Refiner } from './refiner.js';

interface Order {
  readonly goal: Goal;
  /** The most tetrahedra that the chunk may grow to. */
  readonly most: number;
}

/** In a smaller chunk nearly every cavity would reach the border. */
const LEAST_WORKING_SIZE = 4096;
/** After these, small chunks widen: most of one is near its border, so little could ever rest. */
const NARROW_ROUNDS = 3;
const GROWTH = 4;
/** The arrays that it grows in, and the copies of the result. */
const BYTES_PER_TETRAHEDRON = 120;
/** A third of a chunk is near its border, so a few cuts in a row may all cross the same cavity. */
const MOST_IDLE_ROUNDS = 12;

function refinerOf(mesh: Mesh, indices: Uint32Array, goal: Goal): Refiner {
  const twins = buildTetraVot(mesh, indices).opposites;
  for (let face = 0; face < twins.length; face++) if (twins[face] === face) twins[face] = NONE;
  return new Refiner(mesh, new Int32Array(indices), twins, goal);
}

function restFinished(mesh: Mesh, isNear: Uint8Array, locked: Uint8Array, before: Mesh) {
  const isBesideRest = besideRest(before, isNear.length);
  for (let vertex = 0; vertex < locked.length; vertex++) {
    if (locked[vertex] && !isBesideRest[vertex]) isNear[vertex] = 1;
  }
  const { indices } = mesh.cells[0];
  const isActive = activeCells(indices, isNear);
  flagCorners(indices, isActive, 0, isBesideRest);
  return divideBesideRest(mesh, locked, isActive, isBesideRest);
}

/** Its outcome tells whether work is left. */
function editChunk({ mesh, locked, options }: RoundInput<Order>): RoundOutput<boolean> {
  const indices = findBlock(mesh, 'tetra')?.indices;
  if (!indices) return { mesh, changes: 0, outcome: false };
  const refiner = refinerOf(withoutScratch(mesh), indices, options.goal);
  const isThrough = refiner.run(options.most);
  const isWaiting = refiner.waitingVertices();
  const refined = refiner.finish();
  keepSpecimen(() => refinerOf(createMesh(), new Uint32Array(0), options.goal), Refiner);
  const changes = countVertices(refined) - countVertices(mesh);
  if (!isThrough) return { mesh: refined, changes, outcome: true };
  const outcome = isWaiting.includes(1);
  return { ...restFinished(refined, isWaiting, locked, mesh), changes, outcome };
}

export const refineChunk = defineTask(
  import.meta.url,
  'refineChunk',
  editChunk,
  ({ options }, inputBytes) => GROWTH * inputBytes + BYTES_PER_TETRAHEDRON * options.most,
);

/** The tetrahedra of a chunk at the start of the first rounds. */
export function workingSizeOf({ chunkSize }: Job): number {
  return Math.min(Math.max(chunkSize, LEAST_WORKING_SIZE), DEFAULT_CHUNK_SIZE);
}

/** @param chunks The Delaunay tetrahedra of the goal's box. */
export function refineInRounds(
  job: Job,
  chunks: Sequence<Chunk>,
  goal: Goal,
): AsyncGenerator<Chunk> {
  let workingSize = workingSizeOf(job);
  return runRounds(job, chunks, {
    name: 'refining',
    task: refineChunk,
    mostIdleRounds: MOST_IDLE_ROUNDS,
    plan({ index, outcomes }) {
      if (index > 0 && !outcomes.includes(true)) return undefined;
      if (index >= NARROW_ROUNDS) workingSize = Math.min(2 * workingSize, DEFAULT_CHUNK_SIZE);
      return (_, { mesh }) => {
        const size = (findBlock(mesh, 'tetra')?.indices.length ?? 0) / 4;
        return { goal, most: size + (GROWTH - 1) * workingSize };
      };
    },
    nextChunkSize: () => workingSize,
  });
}
