// The sweep for points, which share no keys and so are joined by region:
//  1. the points are sorted into the leaves of a k-d tree;
//  2. the kernel runs on each leaf, and then on what is carried, node by node up to the root;
//  3. the cells that the joins settle go back to the leaves, which become the chunks.
// The bulk of the cells is never sorted: it stays in the leaf that made it.
import type { Mesh } from '@meshpipe/core/internal';
import type { Chunk, Piece } from '../../chunks/chunk.js';
import { PieceBins } from '../../chunks/piece-bins.js';
import type { PieceStore } from '../../chunks/piece-store.js';
import { scatterPiece } from '../../chunks/recut-tasks.js';
import { affordableChunkSize } from '../../chunks/regions.js';
import type { Job } from '../../job.js';
import { TASK_BYTES } from '../../memory/budget.js';
import { Shelf } from '../../spool/shelf.js';
import { runTasksBorrowing } from '../../tasks/run-tasks.js';
import type { CloudInput, CloudOutput, CloudRetry, CloudTask } from './kernel.js';
import {
  buildRegionTree,
  leavesOf,
  nextJoins,
  surroundingsOf,
  type RegionNode,
} from './region-tree.js';
import { sortPoints, type SortedCloud } from './sort-points.js';

export interface CloudSweep<Summary> {
  /** Names the phase in progress reports. */
  readonly name: string;
  /** From `defineCloudSweep`. */
  readonly task: CloudTask<Summary>;
  /** 2 if the kernel looks at x and y alone. */
  readonly dimensions: 2 | 3;
  /** About how many cells it makes. */
  readonly cellsPerPoint: number;
  /** Called in an order that does not depend on the threads or the memory. */
  readonly onSummary: (summary: Summary) => void;
}

/** A sample places the walls, so regions aim lower than a chunk and few must be cut again. */
const REGION_FILL = 0.85;

/**
 * In space a third of a one-chunk leaf would lie at its walls, and each join works through the walls
 * of its parts once more. So the pieces are larger there: a leaf in chunks, and a join in leaves.
 */
const PIECE_SIZES = { 2: { leaf: 1, join: 1 }, 3: { leaf: 4, join: 2 } };

/** Runs the task on each piece, and again where the kernel asks for more memory. */
async function* runPieces<Summary>(
  job: Job,
  task: CloudTask<Summary>,
  inputs: Iterable<CloudInput>,
): AsyncGenerator<CloudOutput<Summary>> {
  for await (const output of runTasksBorrowing(job, task, inputs)) {
    if ('retry' in output) yield* runAgain(job, task, output);
    else yield output;
  }
}

function runAgain<Summary>(job: Job, task: CloudTask<Summary>, { retry, cause }: CloudRetry) {
  const inputBytes = sum(retry.parts.map((part) => part.length));
  // This refuses by the cause, where the task would only name its size.
  job.reserve(Math.max(0, task.memory(retry, inputBytes) - TASK_BYTES), cause)();
  return runPieces(job, task, [retry]);
}

class Climb<Summary> {
  private readonly job: Job;
  private readonly sweep: CloudSweep<Summary>;
  private readonly cloud: SortedCloud;
  private readonly root: RegionNode;
  private readonly carried: Shelf<Mesh>;
  private readonly shelfPlaceOf = new Map<RegionNode, number>();
  private readonly carriedBy = new Map<RegionNode, number>();

  constructor(job: Job, sweep: CloudSweep<Summary>, cloud: SortedCloud) {
    this.job = job;
    this.sweep = sweep;
    this.cloud = cloud;
    this.root = buildRegionTree(cloud.partition, cloud.bounds);
    this.carried = new Shelf(job);
  }

  /** Puts what each leaf settles into its bin. */
  async sweepLeaves(bins: PieceBins): Promise<void> {
    const { job, root, sweep } = this;
    const { points, counts, totals } = this.cloud;
    const leaves = leavesOf(root);
    function* inputs() {
      let firstKey = 0;
      for (const [region, part] of points.borrow(leaves.keys())) {
        const pointCount = counts[region];
        const fresh = { firstKey, totals };
        yield { ...surroundingsOf(leaves[region], root), parts: [part], pointCount, fresh };
        firstKey += pointCount;
      }
      points.dispose();
    }
    const advance = job.phase(sweep.name, 'vertices', sum(counts));
    let region = 0;
    for await (const output of runPieces(job, sweep.task, inputs())) {
      if (output.settled) bins.add(region, output.settled.parcel, output.settled.keys);
      this.record(leaves[region], output);
      advance(counts[region++]);
    }
  }

  /** @returns What the joins settle. */
  async joinUp(capacity: number): Promise<Shelf<Piece>> {
    const { job, root, sweep, carriedBy } = this;
    const seams = new Shelf<Piece>(job);
    while (!carriedBy.has(root)) {
      const joins = nextJoins(root, carriedBy, capacity);
      let done = 0;
      for await (const output of runPieces(job, sweep.task, this.inputsOf(joins))) {
        if (output.settled) seams.pushPacked(output.settled.parcel);
        this.record(joins[done++].node, output);
      }
    }
    this.carried.dispose();
    const left = carriedBy.get(root);
    if (left)
      throw new Error(`${sweep.task.name} carried ${left} points with nothing left to join`);
    return seams;
  }

  private *inputsOf(joins: ReturnType<typeof nextJoins>) {
    for (const { node, parts } of joins) {
      yield {
        ...surroundingsOf(node, this.root),
        parts: parts.map((part) => this.carried.getPacked(this.shelfPlaceOf.get(part) as number)),
        pointCount: sum(parts.map((part) => this.carriedBy.get(part) as number)),
      };
    }
  }

  private record(node: RegionNode, output: CloudOutput<Summary>): void {
    this.shelfPlaceOf.set(node, this.carried.length);
    this.carried.pushPacked(output.carried);
    this.carriedBy.set(node, output.carriedCount);
    this.sweep.onSummary(output.summary);
  }
}

function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

async function binSeams(job: Job, seams: Shelf<Piece>, cloud: SortedCloud, bins: PieceBins) {
  function* inputs() {
    for (const piece of seams.borrow()) {
      // Every vertex of a seam has a key already.
      yield { piece, partition: cloud.partition, turn: 0, firstFreeKey: 0 };
    }
    seams.dispose();
  }
  for await (const parts of runTasksBorrowing(job, scatterPiece, inputs())) {
    for (const { region, parcel, keys } of parts) bins.add(region, parcel, keys);
  }
}

/**
 * Makes cells on a cloud of points, each as soon as no point elsewhere can change it.
 * @param store Has no cells but `vertex` cells. It is consumed.
 */
export async function* sweepCloud<Summary>(
  job: Job,
  store: PieceStore<Chunk>,
  sweep: CloudSweep<Summary>,
): AsyncGenerator<Chunk> {
  const { dimensions, cellsPerPoint } = sweep;
  const affordable = affordableChunkSize(job.chunkSize, store.totals());
  const { leaf, join } = PIECE_SIZES[dimensions];
  const regionSize = REGION_FILL * Math.min(affordable, (leaf * job.chunkSize) / cellsPerPoint);
  const cloud = await sortPoints(job, store, dimensions, regionSize);

  const bins = new PieceBins(job);
  const climb = new Climb(job, sweep, cloud);
  await climb.sweepLeaves(bins);
  await binSeams(job, await climb.joinUp(join * regionSize), cloud, bins);
  const options = { chunkSize: job.chunkSize, dimensions, firstFreeKey: sum(cloud.counts) };
  yield* bins.chunks([...cloud.counts.keys()], options, store.metadata);
}
