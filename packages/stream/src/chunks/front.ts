import {
  Growable,
  KeyIndex,
  NONE,
  countBelow,
  gatherRows,
  withCapacity,
} from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { Shelf } from '../spool/shelf.js';
import { sortOrder } from '../spool/sort-order.js';

/** 2^18 keys take about 8 MiB. The front of a billion triangles is smaller. */
const KEYS_IN_MEMORY = 2 ** 18;
const PAGE_KEYS = 1024;

/** Keys that left memory together, sorted, on consecutive pages of the shelf. */
interface Run {
  readonly firstPage: number;
  readonly firstKeyOfPage: Float64Array;
}

/** A number for each key that is open, for a consumer of a stream. It spills when it is large. */
export class Front {
  private readonly capacity: number;
  private readonly pages: Shelf<{ keys: Float64Array; values: Float64Array }>;
  private readonly runs: Run[] = [];
  private index = new KeyIndex();
  /** NONE for a key that is closed but not yet swept out. */
  private values = new Float64Array(16);
  private closedCount = 0;

  constructor(job: Job, capacity = KEYS_IN_MEMORY) {
    this.capacity = capacity;
    this.pages = new Shelf(job);
  }

  /** The value of each key, or NONE for one that is new. */
  recall(keys: Float64Array): Float64Array {
    const found = new Float64Array(keys.length);
    for (let i = 0; i < keys.length; i++) {
      const at = this.index.find(keys[i]);
      found[i] = at === NONE ? NONE : this.values[at];
    }
    if (this.runs.length > 0) {
      const ascending = sortOrder(keys, 1, 1);
      for (const run of this.runs) this.searchRun(run, keys, ascending, found);
    }
    return found;
  }

  /** @param value Not negative. */
  remember(key: number, value: number): void {
    const at = this.index.add(key);
    this.values = withCapacity(this.values, at + 1);
    this.values[at] = value;
  }

  /**
   * Remembers the value of each key that is NONE in `known`.
   * @returns How many those are.
   */
  rememberNew(keys: Float64Array, known: Float64Array, values: Float64Array): number {
    let count = 0;
    for (let i = 0; i < keys.length; i++) {
      if (known[i] !== NONE) continue;
      this.remember(keys[i], values[i]);
      count++;
    }
    return count;
  }

  /** Call after each chunk, with its closes. */
  close(keys: Float64Array): void {
    for (let i = 0; i < keys.length; i++) {
      const at = this.index.find(keys[i]);
      if (at === NONE) continue;
      this.values[at] = NONE;
      this.closedCount++;
    }
    const { size } = this.index;
    if (size - this.closedCount > this.capacity / 2) this.spill();
    else if (this.closedCount > size / 2) this.sweep();
  }

  /** Frees it before its job ends. */
  dispose(): void {
    this.pages.dispose();
  }

  private openEntries(): { keys: Float64Array; values: Float64Array } {
    const open = new Growable(new Uint32Array(this.index.size));
    for (let at = 0; at < this.index.size; at++) if (this.values[at] !== NONE) open.push(at);
    return {
      keys: gatherRows(this.index.keys(), 1, open.view()),
      values: gatherRows(this.values, 1, open.view()),
    };
  }

  private sweep(): void {
    const { keys, values } = this.openEntries();
    this.index = KeyIndex.of(keys);
    this.values.set(values);
    this.closedCount = 0;
  }

  /** Spilled keys are never removed: nothing asks for a key once it is closed. */
  private spill(): void {
    const { keys, values } = this.openEntries();
    const order = sortOrder(keys, 1, 1);
    const firstKeyOfPage = new Float64Array(Math.ceil(keys.length / PAGE_KEYS));
    this.runs.push({ firstPage: this.pages.length, firstKeyOfPage });
    for (let page = 0; page < firstKeyOfPage.length; page++) {
      const rows = order.subarray(page * PAGE_KEYS, (page + 1) * PAGE_KEYS);
      firstKeyOfPage[page] = keys[rows[0]];
      this.pages.push({ keys: gatherRows(keys, 1, rows), values: gatherRows(values, 1, rows) });
    }
    this.index = new KeyIndex();
    this.closedCount = 0;
  }

  private searchRun(run: Run, keys: Float64Array, ascending: Uint32Array, found: Float64Array) {
    let pageNumber = NONE;
    let page: { keys: Float64Array; values: Float64Array } | undefined;
    for (const i of ascending) {
      if (found[i] !== NONE) continue;
      const wanted = countBelow(run.firstKeyOfPage, keys[i] + 1) - 1;
      if (wanted !== pageNumber) page = this.pages.get(run.firstPage + (pageNumber = wanted));
      if (!page) continue;
      const at = countBelow(page.keys, keys[i]);
      if (page.keys[at] === keys[i]) found[i] = page.values[at];
    }
  }
}
