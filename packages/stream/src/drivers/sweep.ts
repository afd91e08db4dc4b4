import { CellNumbering, countCells, countVertices, type Metadata } from '@meshpipe/core/internal';
import { Assembly } from '../chunks/assembly.js';
import type { Chunk, Piece } from '../chunks/chunk.js';
import { VertexNumbering } from '../chunks/numbering.js';
import { PieceStore, spoolChunks } from '../chunks/piece-store.js';
import { recut } from '../chunks/recut.js';
import type { Job } from '../job.js';
import { brokenOrder } from '../listing/order-tasks.js';
import { clone } from '../parcel.js';
import { peek, type Sequence } from '../sequences.js';
import { runTasksBorrowing } from '../tasks/run-tasks.js';
import { Homes } from './sweep-homes.js';
import { withNearbyBoxes, type BoxTask, type NearChunk } from './sweep-nearby.js';
import type { SweepOutput, SweepTask } from './sweep-task.js';

export interface Sweep<Options, Summary> {
  /** Names the phase in progress reports. */
  readonly name: string;
  /** From `defineRingSweep` or `defineSweep`. */
  readonly task: SweepTask<Options, Summary>;
  readonly options: Options;
  /** Set it if the kernel settles each vertex and cell of its input, with its number. */
  readonly keepsOrder?: boolean;
  /**
   * Set it if the kernel's bits do not depend on the order of its piece, to save the sorting.
   * A ring kernel that counts by `owned.vertices` does depend on it.
   */
  readonly takesAnyOrder?: boolean;
  /** With `takesAnyOrder`: set it if nobody reads the numbers of cells, to save carrying them. */
  readonly dropsCellNumbers?: boolean;
  /** 2 for a mesh in x and y, which cuts along a rough z would shred. Default: 3. */
  readonly dimensions?: number;
  /** For a kernel that joins what is near in space: it then gets `nearby`. */
  readonly boxes?: BoxTask<Options>;
  /** Called in an order that does not depend on the threads or the memory. */
  readonly onSummary?: (summary: Summary) => void;
}

/** A round that leaves more than this share of its work doubles the pieces, once. */
const SLOW_SHARE = 1 / 4;
/** One that leaves more than this doubles them again and again: it may never end otherwise. */
const STUCK_SHARE = 3 / 4;

/** Runs the kernel on each chunk, takes what it settles, and yields what is left to do. */
type SweepRound = (chunks: AsyncIterable<Chunk>) => AsyncIterable<SweepOutput<unknown>>;

/** Copies what a kernel settled, and returns what it carried. The output's memory is used again. */
type Collect = (output: SweepOutput<unknown>, isFirstRound: boolean) => Piece | undefined;

/** The chunks without metadata, and with numbers: their source's, or else the stream's. */
async function* numbered(
  job: Job,
  chunks: Sequence<Chunk>,
  hasNumbers: boolean,
  dropsCellNumbers = false,
) {
  const numbering = new VertexNumbering(job);
  const cellNumbering = new CellNumbering();
  for await (const chunk of chunks) {
    const mesh = { ...chunk.mesh, metadata: undefined };
    if (!hasNumbers) mesh.vertexNumbers = numbering.next(chunk).numbers;
    // A stage may keep the vertices and their numbers, and make new cells.
    mesh.cells = mesh.cells.map((block) => {
      if (dropsCellNumbers) return { ...block, cellNumbers: undefined };
      return hasNumbers && block.cellNumbers ? block : cellNumbering.next(block);
    });
    if (!mesh.vertexNumbers && countVertices(mesh) > 0) throw brokenOrder('vertex');
    yield { ...chunk, mesh };
  }
}

/**
 * Cuts what is carried anew for each round, across the old borders.
 * @returns How many elements the last round left unsettled.
 */
async function sweepInRounds(
  job: Job,
  input: AsyncIterable<Chunk>,
  runRound: SweepRound,
  dimensions?: number,
) {
  let chunks = input;
  let { chunkSize } = job;
  for (let turn = 1; ; turn++) {
    const carried = new PieceStore(job);
    let [before, after, pieceCount] = [0, 0, 0];
    for await (const output of runRound(chunks)) {
      if (output.carried) carried.add(output.carried);
      before += output.liveBefore;
      after += output.liveAfter;
      pieceCount++;
    }
    if (after === 0 || (turn > 1 && pieceCount === 1)) {
      carried.dispose();
      return after;
    }
    if (after > (chunkSize === job.chunkSize ? SLOW_SHARE : STUCK_SHARE) * before) chunkSize *= 2;
    chunks = recut(job, carried, { chunkSize, turn, dimensions });
  }
}

async function settleAll<Options, Summary>(
  job: Job,
  chunks: Sequence<Chunk>,
  sweep: Sweep<Options, Summary>,
  hasNumbers: boolean,
  collect: Collect,
): Promise<void> {
  const { task, options, takesAnyOrder } = sweep;
  const keepsOrder = hasNumbers && sweep.keepsOrder === true;
  let round = 0;
  const runRound: SweepRound = async function* (pieces) {
    const isFirstRound = round++ === 0;
    const advance = job.phase(isFirstRound ? sweep.name : `${sweep.name}, round ${round}`, 'cells');
    const seen: AsyncIterable<NearChunk> = sweep.boxes
      ? withNearbyBoxes(job, pieces, sweep.boxes, options)
      : pieces;
    async function* inputs() {
      for await (const { mesh, shared, keys, nearby } of seen) {
        const piece = { mesh, shared, keys };
        yield { piece, nearby, isFirstRound, keepsOrder, takesAnyOrder, options };
        advance(countCells(mesh));
      }
    }
    for await (const output of runTasksBorrowing(job, task, inputs())) {
      const carried = collect(output, isFirstRound);
      if (output.summary !== undefined) sweep.onSummary?.(clone(output.summary));
      yield { ...output, carried };
    }
  };
  const left = await sweepInRounds(
    job,
    numbered(job, chunks, hasNumbers, sweep.dropsCellNumbers),
    runRound,
    sweep.dimensions,
  );
  if (left > 0) throw new Error(`${task.name} carried ${left} elements with nothing left to join`);
}

/**
 * Runs a kernel on each chunk, joins what it carries and runs it again, until all is settled.
 * The settled meshes make the stream.
 */
export async function* runSweep<Options, Summary>(
  job: Job,
  chunks: Sequence<Chunk>,
  sweep: Sweep<Options, Summary>,
): AsyncGenerator<Chunk> {
  const [first, all] = await peek(chunks);
  const metadata: Metadata | undefined = first?.mesh.metadata;
  const assembly = new Assembly(job, metadata);
  const hasNumbers = first?.mesh.vertexNumbers !== undefined;
  await settleAll(job, all, sweep, hasNumbers, ({ settled, carried }) => {
    if (settled) assembly.add(settled);
    return carried;
  });
  yield* assembly.chunks(sweep.dimensions);
}

async function settleAtHome<Options, Summary>(
  job: Job,
  chunks: Sequence<Chunk>,
  sweep: Sweep<Options, Summary>,
): Promise<[Homes, Metadata | undefined]> {
  const [first, all] = await peek(chunks);
  const homes = new Homes(job);
  const hasNumbers = first?.mesh.vertexNumbers !== undefined;
  await settleAll(job, all, sweep, hasNumbers, ({ settled, carried }, isFirstRound) => {
    if (isFirstRound) return homes.open(settled, carried);
    if (settled) homes.add(settled);
    return carried;
  });
  return [homes, first?.mesh.metadata];
}

/**
 * Like `runSweep`, for a kernel that moves no vertex and keeps their attributes. A new vertex must
 * need no name, and inherit its labels. Each chunk stays about as it was, which saves sorting.
 */
export async function* sweepInPlace<Options, Summary>(
  job: Job,
  chunks: Sequence<Chunk>,
  sweep: Sweep<Options, Summary>,
): AsyncGenerator<Chunk> {
  const [homes, metadata] = await settleAtHome(job, chunks, sweep);
  yield* homes.chunks(metadata);
}

/**
 * Like `sweepInPlace`, for a kernel that may find nothing to do. The input then passes as it came,
 * with its order.
 * @param hasChanged Asked after the last summary.
 */
export async function* sweepOrPass<Options, Summary>(
  job: Job,
  chunks: Sequence<Chunk>,
  sweep: Sweep<Options, Summary>,
  hasChanged: () => boolean,
): AsyncGenerator<Chunk> {
  const store = await spoolChunks(job, chunks);
  const [homes, metadata] = await settleAtHome(job, store, sweep);
  const isChanged = hasChanged();
  if (!isChanged) {
    homes.dispose();
    yield* store.replay();
  }
  if (store !== chunks) store.dispose();
  if (isChanged) yield* homes.chunks(metadata);
}

/** Like `runSweep`, for the summaries alone. */
export async function sweepSummaries<Options, Summary>(
  job: Job,
  chunks: Sequence<Chunk>,
  sweep: Sweep<Options, Summary>,
): Promise<void> {
  const [first, all] = await peek(chunks);
  await settleAll(
    job,
    all,
    sweep,
    first?.mesh.vertexNumbers !== undefined,
    ({ carried }) => carried,
  );
}
