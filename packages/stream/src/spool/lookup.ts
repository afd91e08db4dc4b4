// Follows indices into a table of any size. A cache of pages serves while the table fits or the
// indices are coherent; otherwise the indices are sorted by page. Both give the same answers.
import {
  NONE,
  allocate,
  eachGroup,
  flagsAt,
  gatherRows,
  indicesWhere,
  range,
  scalarBytes,
  scatterRows,
  type TypedArray,
} from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { unpackAll } from '../parcel.js';
import { Buckets } from './buckets.js';
import { PAGE_ROWS, pagesFor, type Table } from './column.js';

export type Indices = Uint32Array | Float64Array;

/** Items by number. Reading one twice gives equal values. */
export interface Pages<T> {
  readonly length: number;
  get(index: number): T;
}

/** The cache is given up when it has read the table this often, plus this many pages a request. */
const TOLERATED_PASSES = 2;
const TOLERATED_LOADS_PER_REQUEST = 8;

function writeSplit(indices: Indices, pages: Uint32Array, rows: Uint32Array): void {
  const pageRows = PAGE_ROWS;
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    pages[i] = index / pageRows;
    rows[i] = index & (pageRows - 1);
  }
}

/** Each index's page, and its row there. */
export function splitIndices(indices: Indices): { pages: Uint32Array; rows: Uint32Array } {
  const split = { pages: new Uint32Array(indices.length), rows: new Uint32Array(indices.length) };
  writeSplit(indices, split.pages, split.rows);
  return split;
}

function addSlotStarts(rows: Uint32Array, pages: Uint32Array, slotOfPage: Int32Array): void {
  for (let i = 0; i < rows.length; i++) rows[i] += slotOfPage[pages[i]] * PAGE_ROWS;
}

class PageCache {
  loads = 0;
  private readonly table: Table;
  private readonly values: TypedArray;
  private readonly slotOfPage: Int32Array;
  private readonly pageOfSlot: Int32Array;
  private nextSlot = 0;

  constructor(table: Table, capacity: number) {
    this.table = table;
    // Any page may land in any slot, so each slot holds the longest.
    this.values = allocate(table.type, capacity * Math.min(table.rows, PAGE_ROWS) * table.size);
    this.slotOfPage = new Int32Array(pagesFor(table.rows)).fill(NONE);
    this.pageOfSlot = new Int32Array(capacity).fill(NONE);
  }

  /** Undefined when the indices touch more pages than the cache holds. */
  gather(indices: Indices): TypedArray | undefined {
    const { slotOfPage } = this;
    const { pages, rows } = splitIndices(indices);
    const isNeeded = flagsAt(pages, slotOfPage.length);
    const needed = indicesWhere(isNeeded);
    if (needed.length > this.pageOfSlot.length) return undefined;
    for (const page of needed) if (slotOfPage[page] === NONE) this.load(page, isNeeded);
    addSlotStarts(rows, pages, slotOfPage);
    return gatherRows(this.values, this.table.size, rows);
  }

  /** Replaces the oldest page that is not needed now. */
  private load(page: number, isNeeded: Uint8Array): void {
    const { pageOfSlot, slotOfPage, table } = this;
    let slot = this.nextSlot;
    while (pageOfSlot[slot] !== NONE && isNeeded[pageOfSlot[slot]]) {
      slot = (slot + 1) % pageOfSlot.length;
    }
    this.nextSlot = (slot + 1) % pageOfSlot.length;
    if (pageOfSlot[slot] !== NONE) slotOfPage[pageOfSlot[slot]] = NONE;
    pageOfSlot[slot] = page;
    slotOfPage[page] = slot;
    this.values.set(table.page(page), slot * PAGE_ROWS * table.size);
    this.loads++;
  }
}

/** Yields the answers from the first request on, and returns how many it gave. */
async function* lookUpCached(
  job: Job,
  table: Table,
  requests: Pages<Indices>,
): AsyncGenerator<TypedArray, number> {
  const pageCount = pagesFor(table.rows);
  const pageBytes = PAGE_ROWS * table.size * scalarBytes(table.type);
  const capacity = Math.min(pageCount, Math.floor(job.engine.budget.cacheBytes() / pageBytes));
  const release = job.reserve(capacity * pageBytes, 'the cache of pages');
  const cache = new PageCache(table, capacity);
  let served = 0;
  while (served < requests.length) {
    if (cache.loads > TOLERATED_PASSES * pageCount + TOLERATED_LOADS_PER_REQUEST * served) break;
    await job.checkpoint();
    const answer = cache.gather(requests.get(served));
    if (!answer) break;
    // A consumer that knows the count need not ask for the end.
    if (++served === requests.length) release();
    yield answer;
  }
  release();
  return served;
}

async function* lookUpSorted(
  job: Job,
  table: Table,
  requests: Pages<Indices>,
  first: number,
): AsyncGenerator<TypedArray> {
  const pageCount = pagesFor(table.rows);
  const questions = new Buckets<{ request: number; rows: Uint32Array }>(job);
  for (let request = first; request < requests.length; request++) {
    await job.checkpoint();
    const { pages, rows } = splitIndices(requests.get(request));
    for (const [page, members] of eachGroup(pages, pageCount)) {
      questions.add(page, { request, rows: gatherRows(rows, 1, members) });
    }
  }

  const answers = new Buckets<TypedArray>(job);
  for (const [page, packed] of questions.borrow(range(0, pageCount))) {
    await job.checkpoint();
    const values = table.page(page);
    for (const { request, rows } of unpackAll(packed)) {
      answers.add(request, gatherRows(values, table.size, rows));
    }
  }
  questions.dispose();

  for (const [request, packed] of answers.borrow(range(first, requests.length))) {
    await job.checkpoint();
    const { pages } = splitIndices(requests.get(request));
    const answer = allocate(table.type, pages.length * table.size);
    const parts = unpackAll(packed);
    let part = 0;
    for (const [, members] of eachGroup(pages, pageCount)) {
      scatterRows(parts[part++], table.size, members, answer);
    }
    if (request === requests.length - 1) answers.dispose();
    yield answer;
  }
}

/** For each request in turn, the rows of `table` at its indices, which must all be in range. */
export async function* lookUp(
  job: Job,
  table: Table,
  requests: Pages<Indices>,
): AsyncGenerator<TypedArray> {
  const served = yield* lookUpCached(job, table, requests);
  if (served < requests.length) yield* lookUpSorted(job, table, requests, served);
}

/** Each item of `pages`, with the rows of `table` at the item's indices. */
export async function* joinRows<T>(
  job: Job,
  table: Table,
  pages: Pages<T>,
  indicesOf: (item: T) => Indices,
): AsyncGenerator<[item: T, rows: TypedArray]> {
  // The cache answers each request as it reads it, so one remembered item saves a second read.
  let last: { index: number; item: T } | undefined;
  const itemAt = (index: number): T =>
    (last = last?.index === index ? last : { index, item: pages.get(index) }).item;
  const requests = { length: pages.length, get: (index: number) => indicesOf(itemAt(index)) };
  let index = 0;
  for await (const rows of lookUp(job, table, requests)) yield [itemAt(index++), rows];
}
