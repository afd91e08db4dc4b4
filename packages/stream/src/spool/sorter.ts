import { Growable, gatherRows } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { Shelf } from './shelf.js';
import { sortOrder } from './sort-order.js';

/** Sizes in numbers of 8 bytes. A merge holds one page of each run: 4 MiB in all. */
export interface SorterShape {
  readonly runLength: number;
  readonly pageLength: number;
  readonly fanIn: number;
}

const USUAL_SHAPE: SorterShape = { runLength: 2 ** 18, pageLength: 2 ** 12, fanIn: 128 };

/** A sorted stretch of a shelf's pages. */
interface Run {
  readonly start: number;
  readonly end: number;
}

/**
 * The sort service: any number of rows of `width` numbers, sorted by their first `keyWidth`.
 * Rows with equal keys keep the order they were added in, so the budget cannot change the result.
 */
export class Sorter {
  private readonly job: Job;
  private readonly width: number;
  private readonly keyWidth: number;
  private readonly shape: SorterShape;
  private readonly pending = new Growable(new Float64Array(64));
  private pages: Shelf<Float64Array>;
  private runs: Run[] = [];

  constructor(job: Job, width: number, keyWidth = 1, shape = USUAL_SHAPE) {
    const wholeRows = (length: number): number => Math.ceil(length / width) * width;
    this.job = job;
    this.width = width;
    this.keyWidth = keyWidth;
    this.shape = {
      runLength: wholeRows(shape.runLength),
      pageLength: wholeRows(shape.pageLength),
      fanIn: shape.fanIn,
    };
    this.pages = new Shelf(job);
  }

  /** Copies whole rows. No key may be NaN. */
  add(rows: Float64Array): void {
    for (let at = 0; at < rows.length;) {
      const part = rows.subarray(at, at + this.shape.runLength - this.pending.length);
      this.pending.append(part);
      at += part.length;
      if (this.pending.length === this.shape.runLength) this.writeRun();
    }
  }

  /** Yields every row once, in blocks, and frees the sorter. */
  async *sorted(): AsyncGenerator<Float64Array> {
    this.writeRun();
    while (this.runs.length > this.shape.fanIn) await this.mergeLevel();
    for (const page of this.merge(this.runs)) {
      await this.job.checkpoint();
      yield page;
    }
    this.pages.dispose();
  }

  /** Like `sorted`, but rows that agree in the first column are never in different blocks. */
  async *grouped(): AsyncGenerator<Float64Array> {
    const { width } = this;
    let open = new Growable(new Float64Array(0));
    for await (const page of this.sorted()) {
      let cut = page.length - width;
      while (cut > 0 && page[cut - width] === page[cut]) cut -= width;
      if (cut > 0 || (open.length > 0 && open.values[0] !== page[0])) {
        open.append(page.subarray(0, cut));
        yield open.view();
        open = new Growable(new Float64Array(0));
      }
      open.append(page.subarray(cut));
    }
    if (open.length > 0) yield open.view();
  }

  private writeRun(): void {
    const rows = this.pending.view();
    if (rows.length === 0) return;
    const sorted = gatherRows(rows, this.width, sortOrder(rows, this.width, this.keyWidth));
    const start = this.pages.length;
    for (let at = 0; at < sorted.length; at += this.shape.pageLength) {
      this.pages.push(sorted.subarray(at, at + this.shape.pageLength));
    }
    this.runs.push({ start, end: this.pages.length });
    this.pending.length = 0;
  }

  private async mergeLevel(): Promise<void> {
    const pages = new Shelf<Float64Array>(this.job);
    const runs: Run[] = [];
    for (let first = 0; first < this.runs.length; first += this.shape.fanIn) {
      const start = pages.length;
      for (const page of this.merge(this.runs.slice(first, first + this.shape.fanIn))) {
        pages.push(page);
        await this.job.checkpoint();
      }
      runs.push({ start, end: pages.length });
    }
    this.pages.dispose();
    this.pages = pages;
    this.runs = runs;
  }

  private *merge(runs: readonly Run[]): Generator<Float64Array> {
    const merger = new RunMerger(this.pages, runs, this.width, this.keyWidth);
    while (!merger.isDone) yield merger.take(this.shape.pageLength);
  }
}

/** A binary heap of runs, ordered by their next rows and then by their age. */
class RunMerger {
  private readonly shelf: Shelf<Float64Array>;
  private readonly runs: readonly Run[];
  private readonly width: number;
  private readonly keyWidth: number;
  private readonly pageOf: Float64Array[];
  private readonly pageNumberOf: number[];
  private readonly cursorOf: Uint32Array;
  private readonly heap: number[];

  constructor(shelf: Shelf<Float64Array>, runs: readonly Run[], width: number, keyWidth: number) {
    this.shelf = shelf;
    this.runs = runs;
    this.width = width;
    this.keyWidth = keyWidth;
    this.pageNumberOf = runs.map(({ start }) => start);
    this.pageOf = runs.map(({ start }) => shelf.get(start));
    this.cursorOf = new Uint32Array(runs.length);
    this.heap = runs.map((_, run) => run);
    for (let slot = runs.length >> 1; slot >= 0; slot--) this.siftDown(slot);
  }

  get isDone(): boolean {
    return this.heap.length === 0;
  }

  take(length: number): Float64Array {
    const { heap, width, cursorOf } = this;
    const rows = new Float64Array(length);
    let filled = 0;
    while (filled < length && heap.length > 0) {
      const run = heap[0];
      const page = this.pageOf[run];
      for (let k = 0; k < width; k++) rows[filled++] = page[cursorOf[run]++];
      if (cursorOf[run] === page.length) this.turnPage(run);
      this.siftDown(0);
    }
    return rows.subarray(0, filled);
  }

  /** `run` is at the top of the heap. */
  private turnPage(run: number): void {
    this.cursorOf[run] = 0;
    if (++this.pageNumberOf[run] < this.runs[run].end) {
      this.pageOf[run] = this.shelf.get(this.pageNumberOf[run]);
    } else {
      this.heap[0] = this.heap[this.heap.length - 1];
      this.heap.pop();
    }
  }

  private precedes(a: number, b: number): boolean {
    for (let k = 0; k < this.keyWidth; k++) {
      const keyA = this.pageOf[a][this.cursorOf[a] + k];
      const keyB = this.pageOf[b][this.cursorOf[b] + k];
      if (keyA !== keyB) return keyA < keyB;
    }
    return a < b;
  }

  private siftDown(from: number): void {
    const { heap } = this;
    for (let slot = from, child = 2 * slot + 1; child < heap.length; child = 2 * slot + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      const run = heap[slot];
      if (!this.precedes(heap[child], run)) return;
      heap[slot] = heap[child];
      heap[child] = run;
      slot = child;
    }
  }
}
