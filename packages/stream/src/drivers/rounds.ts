import {
  countCells,
  randomAt,
  range,
  withoutNumbers,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { followEdit, sharedFlags, type Chunk, type Edited, type Piece } from '../chunks/chunk.js';
import { findGhostConstraints } from '../chunks/constraints.js';
import { PieceStore, spoolChunks } from '../chunks/piece-store.js';
import { recut } from '../chunks/recut.js';
import { affordableChunkSize } from '../chunks/regions.js';
import { withoutScratch } from '../chunks/scratch.js';
import { DEFAULT_CHUNK_SIZE } from '../chunks/size.js';
import type { Job } from '../job.js';
import type { MeshTotals } from '../listing/listing.js';
import { clone } from '../parcel.js';
import type { Sequence } from '../sequences.js';
import { runTasks, runTasksBorrowing } from '../tasks/run-tasks.js';
import type { Task } from '../tasks/task.js';
import { RestingPieces, type Divided } from './rounds-rest.js';

export interface LockedMesh {
  readonly mesh: Mesh;
  /** 1 for each vertex that other chunks hold too. It must keep its place and its attributes. */
  readonly locked: Uint8Array;
}

export interface RoundInput<Options> extends LockedMesh {
  /** With `showsConstraints`: those of other chunks whose vertices are all here. Not in a survey. */
  readonly ghosts?: readonly CellBlock[];
  readonly options: Options;
}

export type RoundOutput<Outcome> = (Edited | Divided) & {
  /** How many edits were made. */
  readonly changes: number;
  readonly outcome: Outcome;
};

/** The mesh between two rounds, without the cells that rest. */
export interface Round<Outcome> {
  /** How many rounds are done. */
  readonly index: number;
  /** With one chunk nothing is locked. */
  readonly chunkCount: number;
  readonly totals: MeshTotals;
  /** What the kernel told of each chunk in the last round. */
  readonly outcomes: readonly Outcome[];
  /** Looks at every chunk, or an even sample of `most`, as the coming round will get it. */
  survey<Options, Survey>(
    task: Task<RoundInput<Options>, Survey>,
    options: Options,
    most?: number,
  ): Promise<Survey[]>;
}

/** The options for each chunk of a round in turn, or undefined when the work is done. */
export type Plan<Options> = ((index: number, chunk: LockedMesh) => Options) | undefined;

export interface Rounds<Options, Outcome> {
  /** Names the phase in progress reports. */
  readonly name: string;
  readonly task: Task<RoundInput<Options>, RoundOutput<Outcome>>;
  /** Whether the task gets `ghosts`. It costs a pass over a mesh of several dimensions. */
  readonly showsConstraints?: boolean;
  /**
   * Set it if the task keeps the numbers of a mesh that has them, and the caller wants the scratch
   * attributes back. The caller drops those, and the numbers too if elements came or went.
   */
  readonly keepsState?: boolean;
  /** 2 for a mesh whose neighbours are near in x and y, whatever their z. Default: 3. */
  readonly dimensions?: number;
  /** After this many rounds in a row without a change, it gives up. Default: 3, or 6 with rest. */
  readonly mostIdleRounds?: number;
  /** Makes the global choices. It is called before each round and after the last. */
  plan(round: Round<Outcome>): Plan<Options> | Promise<Plan<Options>>;
  /** Called after each round. A kernel whose chunks will grow asks for smaller ones. */
  nextChunkSize?(): number;
}

/** Each round without a change doubles the chunks; after this many in a row, nothing will help. */
const MOST_IDLE_ROUNDS = 3;
/** While cells rest, every other idle round wakes those that may be in the way. */
const MOST_IDLE_ROUNDS_WITH_REST = 6;

/** Not past the default size, which every budget can afford. */
function widened(chunkSize: number, doublings: number): number {
  return Math.max(chunkSize, Math.min(chunkSize * 2 ** doublings, DEFAULT_CHUNK_SIZE));
}

function isWellCut(store: PieceStore, chunkSize: number, dimensions = 3): boolean {
  const { min, max } = store.totals().bounds;
  // It may have been cut along z.
  if (dimensions === 2 && store.pieces.length > 1 && min[2] < max[2]) return false;
  const size = affordableChunkSize(chunkSize, store.totals());
  return store.largestPiece <= size && store.pieces.length < 2 * Math.ceil(store.elements / size);
}

function lockedMeshOf(chunk: Chunk, keepsState = false): LockedMesh {
  return { mesh: keepsState ? chunk.mesh : withoutNumbers(chunk.mesh), locked: sharedFlags(chunk) };
}

/** Up to `most` of the numbers below `count`: one at a random place in each equal stretch. */
function evenSample(count: number, most: number): Uint32Array {
  if (count <= most) return range(0, count);
  return range(0, most).map((i) => Math.floor(((i + randomAt(count, i)) * count) / most));
}

async function survey<Options, Survey>(
  job: Job,
  chunks: Iterable<Chunk>,
  task: Task<RoundInput<Options>, Survey>,
  options: Options,
  advance: (cells: number) => void,
): Promise<Survey[]> {
  function* inputs() {
    for (const chunk of chunks) {
      yield { ...lockedMeshOf(chunk), options };
      advance(countCells(chunk.mesh));
    }
  }
  const surveys: Survey[] = [];
  for await (const one of runTasks(job, task, inputs())) surveys.push(one);
  return surveys;
}

async function editAll<Options, Outcome>(
  job: Job,
  store: PieceStore<Chunk>,
  resting: RestingPieces,
  { task, showsConstraints, keepsState }: Rounds<Options, Outcome>,
  optionsOf: NonNullable<Plan<Options>>,
  advance: (cells: number) => void,
): Promise<{ edited: PieceStore; outcomes: Outcome[]; changes: number }> {
  const edited = new PieceStore(job, store.metadata);
  edited.firstFreeKey = Math.max(store.firstFreeKey, resting.firstFreeKey);
  const outcomes: Outcome[] = [];
  let changes = 0;
  /** What is kept of each chunk that is on its way. */
  const keyed: (Omit<Piece, 'mesh'> & { cells: number })[] = [];
  const constraints = showsConstraints ? await findGhostConstraints(job, store) : undefined;
  function* inputs() {
    for (const chunk of store.pieces.borrow()) {
      const index = keyed.length + outcomes.length;
      const input = lockedMeshOf(chunk, keepsState);
      keyed.push(clone({ shared: chunk.shared, keys: chunk.keys, cells: countCells(chunk.mesh) }));
      yield { ...input, ghosts: constraints?.of(chunk, index), options: optionsOf(index, input) };
    }
  }
  for await (const output of runTasksBorrowing(job, task, inputs())) {
    const [before] = keyed.splice(0, 1);
    if ('mesh' in output) edited.add(followEdit(before, output));
    else resting.add(before, output, edited);
    outcomes.push(clone(output.outcome));
    changes += output.changes;
    advance(before.cells);
  }
  constraints?.dispose();
  store.dispose();
  return { edited, outcomes, changes };
}

function finalChunks(
  job: Job,
  store: PieceStore<Chunk>,
  resting: RestingPieces,
  dimensions?: number,
): Sequence<Chunk> {
  if (!resting.isEmpty) return resting.rejoin(store, dimensions);
  return store.largestPiece > job.chunkSize ? recut(job, store, { dimensions }) : store.replay();
}

/**
 * Edits each chunk with its border locked, cuts the mesh again so that the old borders lie inside
 * the new chunks, and repeats until `plan` is content or the rounds change nothing. Chunks that
 * grow are split and chunks that shrink are joined. Scratch attributes carry a kernel's state.
 * With `divideChunk`, a kernel keeps the cells that it has finished out of later rounds.
 */
export async function* runRounds<Options, Outcome>(
  job: Job,
  chunks: Sequence<Chunk>,
  rounds: Rounds<Options, Outcome>,
): AsyncGenerator<Chunk> {
  let store = await spoolChunks(job, chunks);
  const { dimensions } = rounds;
  if (!isWellCut(store, job.chunkSize, dimensions)) {
    store = await spoolChunks(job, recut(job, store, { dimensions }));
  }
  const resting = new RestingPieces(job);
  let outcomes: Outcome[] = [];
  let idleRounds = 0;
  for (let index = 0; ; index++) {
    const current = store;
    const totals = current.totals();
    const phase = (step: string) =>
      job.phase(`${rounds.name}, round ${index + 1}${step}`, 'cells', totals.cellCount);
    const optionsOf = await rounds.plan({
      index,
      chunkCount: current.pieces.length,
      totals,
      outcomes,
      survey(task, options, most = Infinity) {
        const sample = current.pieces.borrow(evenSample(current.pieces.length, most));
        return survey(job, sample, task, options, phase(' survey'));
      },
    });
    const patience =
      rounds.mostIdleRounds ?? (resting.isEmpty ? MOST_IDLE_ROUNDS : MOST_IDLE_ROUNDS_WITH_REST);
    if (!optionsOf || idleRounds >= patience) break;
    const result = await editAll(job, current, resting, rounds, optionsOf, phase(''));
    outcomes = result.outcomes;
    idleRounds = result.changes > 0 ? 0 : idleRounds + 1;
    if (idleRounds % 2 === 1 && !resting.isEmpty) await resting.wakeNeighbours(result.edited);
    const wanted = rounds.nextChunkSize?.() ?? job.chunkSize;
    const chunkSize = widened(wanted, idleRounds % patience);
    const cut = { chunkSize, turn: index + 1, dimensions, keptKeys: resting.keys() };
    store = await spoolChunks(job, recut(job, result.edited, cut));
  }
  for await (const chunk of finalChunks(job, store, resting, dimensions)) {
    yield rounds.keepsState ? chunk : { ...chunk, mesh: withoutScratch(chunk.mesh) };
  }
  resting.dispose();
}
