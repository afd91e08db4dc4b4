// Transpose and Intersection for relations of any size: both sort pairs.
import { Growable, NONE } from '@meshpipe/core/internal';
import { Shelf, Sorter, type Job } from '@meshpipe/stream/internal';
import { countRows, type Rows } from '../tables/rows.js';

/** Divides a page of a listing, so that a block never spans two. */
export const BLOCK_ROWS = 4096;
const PAIRS_AT_ONCE = 2 ** 15;

/** A relation in the spool, in blocks of whole rows. */
export class SpooledRelation {
  readonly blocks: Shelf<Rows>;
  rowCount = 0;
  indexCount = 0;

  constructor(job: Job) {
    this.blocks = new Shelf(job);
  }

  add({ offsets, indices }: Rows): void {
    if (offsets.length === 1) return;
    this.blocks.push({ offsets, indices });
    this.rowCount += offsets.length - 1;
    this.indexCount += indices.length;
  }
}

/** Takes pairs of a row and an index in any order. */
export class PairSorter {
  private readonly job: Job;
  private readonly sorter: Sorter;
  private readonly pending = new Float64Array(2 * PAIRS_AT_ONCE);
  private length = 0;

  constructor(job: Job) {
    this.job = job;
    this.sorter = new Sorter(job, 2, 2);
  }

  add(row: number, index: number): void {
    this.pending[this.length++] = row;
    this.pending[this.length++] = index;
    if (this.length === this.pending.length) this.flush();
  }

  /** In blocks of `BLOCK_ROWS` rows, each of which ascends and has no repeats. */
  async toRelation(rowCount: number): Promise<SpooledRelation> {
    const relation = new SpooledRelation(this.job);
    const offsets = new Uint32Array(BLOCK_ROWS + 1);
    const indices = new Growable(new Float64Array(BLOCK_ROWS));
    let row = 0;
    let last = NONE;
    function closeRow(): void {
      const closed = ++row - relation.rowCount;
      offsets[closed] = indices.length;
      last = NONE;
      if (closed < BLOCK_ROWS && row < rowCount) return;
      relation.add({ offsets: offsets.subarray(0, closed + 1), indices: indices.view() });
      indices.length = 0;
    }
    function take(pairs: Float64Array): void {
      for (let at = 0; at < pairs.length; at += 2) {
        while (row < pairs[at]) closeRow();
        if (pairs[at + 1] !== last) indices.push((last = pairs[at + 1]));
      }
    }
    this.flush();
    for await (const pairs of this.sorter.sorted()) take(pairs);
    while (row < rowCount) closeRow();
    return relation;
  }

  private flush(): void {
    this.sorter.add(this.pending.subarray(0, this.length));
    this.length = 0;
  }
}

function addReversed({ offsets, indices }: Rows, firstRow: number, pairs: PairSorter): void {
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) pairs.add(indices[at], firstRow + row);
  }
}

export async function transposeSpooled(
  job: Job,
  relation: SpooledRelation,
  count: number,
): Promise<SpooledRelation> {
  const pairs = new PairSorter(job);
  let firstRow = 0;
  for (const block of relation.blocks.borrow()) {
    addReversed(block, firstRow, pairs);
    firstRow += countRows(block);
    await job.checkpoint();
  }
  return pairs.toRelation(count);
}

/** Adds the pairs of the indices from `first` on, until they are many. Returns where to go on. */
function addMeetings({ offsets, indices }: Rows, first: number, pairs: PairSorter): number {
  let at = first;
  for (let row = 0, added = 0; at < indices.length && added < PAIRS_AT_ONCE; at++) {
    while (offsets[row + 1] <= at) row++;
    for (let other = offsets[row]; other < offsets[row + 1]; other++, added++) {
      if (indices[other] !== indices[at]) pairs.add(indices[at], indices[other]);
    }
  }
  return at;
}

/** For each of `count` entities, the others that are in a row of `back` with it. */
export async function intersectSpooled(
  job: Job,
  back: SpooledRelation,
  count: number,
): Promise<SpooledRelation> {
  const pairs = new PairSorter(job);
  for (const block of back.blocks.borrow()) {
    for (let at = 0; at < block.indices.length; at = addMeetings(block, at, pairs)) {
      await job.checkpoint();
    }
  }
  return pairs.toRelation(count);
}
