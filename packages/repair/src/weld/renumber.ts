// Finds, out of core, the survivor that each vertex of a listing becomes.
import { Growable, range, selectVertices, type Vertices } from '@meshpipe/core/internal';
import {
  Buckets,
  Column,
  PAGE_ROWS,
  joinRows,
  lookUp,
  pagesFor,
  runTasksBorrowing,
  type Indices,
  type Job,
  type Listing,
  type Pages,
  type Table,
} from '@meshpipe/stream/internal';
import { haveEqualValues } from './weld-mesh.js';
import {
  BATCH_PAGES,
  BATCH_ROWS,
  leadersOfBatch,
  matchPoints,
  scatterPoints,
  type Links,
  type Points,
  type Rule,
} from './weld-tasks.js';

/** Keeps the task of a bucket within a thread's share of memory. */
const POINTS_PER_BUCKET = { equal: 200_000, near: 100_000 };

export function indexPages(table: Table): Pages<Indices> {
  return { length: pagesFor(table.rows), get: (index) => table.page(index) as Indices };
}

function numberColumn(job: Job, limit: number): Column {
  return new Column(job, limit <= 2 ** 32 ? 'uint32' : 'float64');
}

async function findLinks(job: Job, listing: Listing, rule: Rule): Promise<Buckets<Links>> {
  const { vertexPages, vertexCount } = listing;
  const bucketCount = Math.ceil(vertexCount / POINTS_PER_BUCKET[rule.match]);
  function* batches() {
    for (let first = 0; first < vertexPages.length; first += BATCH_PAGES) {
      const indices = range(first, Math.min(first + BATCH_PAGES, vertexPages.length));
      const pages = Array.from(indices, (index) => vertexPages.get(index).positions);
      yield { pages, batch: first / BATCH_PAGES, bucketCount, rule };
    }
  }
  const buckets = new Buckets<Points>(job);
  for await (const points of runTasksBorrowing(job, scatterPoints, batches())) {
    buckets.addAll(points);
  }

  const advance = job.phase('matching', 'vertices', vertexCount);
  function* inputs() {
    for (const [, points] of buckets.borrow(range(0, bucketCount))) yield { points, rule };
    buckets.dispose();
  }
  const linksOfBatch = new Buckets<Links>(job);
  let bucket = 0;
  for await (const links of runTasksBorrowing(job, matchPoints, inputs())) {
    linksOfBatch.addAll(links);
    advance(Math.floor((vertexCount + bucket++) / bucketCount));
  }
  return linksOfBatch;
}

/** For each vertex, itself or an earlier one that it matches: the first, if they are equal. */
export async function findLeaders(job: Job, listing: Listing, rule: Rule): Promise<Column> {
  const { vertexCount } = listing;
  const linksOfBatch = await findLinks(job, listing, rule);
  const leaders = numberColumn(job, vertexCount);
  for (const [batch, links] of linksOfBatch.borrow(range(0, Math.ceil(vertexCount / BATCH_ROWS)))) {
    const start = batch * BATCH_ROWS;
    leaders.append(leadersOfBatch(links, start, Math.min(start + BATCH_ROWS, vertexCount)));
    await job.checkpoint();
  }
  linksOfBatch.dispose();
  return leaders;
}

/** Follows leaders to the ends of their chains, which halve with each pass. It consumes them. */
async function findRoots(job: Job, leaders: Column): Promise<Column> {
  const jumped = numberColumn(job, leaders.rows);
  let isSettled = true;
  for await (const [before, after] of joinRows(job, leaders, indexPages(leaders), (page) => page)) {
    isSettled &&= haveEqualValues(before, after);
    jumped.append(after);
  }
  leaders.dispose();
  return isSettled ? jumped : findRoots(job, jumped);
}

/** For each point, how many roots come before it. */
async function countRoots(job: Job, roots: Column): Promise<Column> {
  const counts = numberColumn(job, roots.rows);
  let count = 0;
  for (let index = 0; index < pagesFor(roots.rows); index++) {
    const page = roots.page(index);
    const first = index * PAGE_ROWS;
    for (let row = 0; row < page.length; row++) {
      page[row] = page[row] === first + row ? count++ : count;
    }
    counts.append(page);
    await job.checkpoint();
  }
  return counts;
}

/** Row `i` of the result is row `first[i]` of `second`. It consumes both. */
export async function compose(job: Job, first: Column, second: Column): Promise<Column> {
  const composed = new Column(job, second.type);
  for await (const page of lookUp(job, second, indexPages(first))) composed.append(page);
  first.dispose();
  second.dispose();
  return composed;
}

/** For each vertex, the number of its survivor. Survivors are numbered in their order. */
export async function renumberVertices(job: Job, listing: Listing, rule: Rule): Promise<Column> {
  const leaders = await findLeaders(job, listing, rule);
  // Equality is transitive, so those leaders are roots already.
  const roots = rule.match === 'equal' ? leaders : await findRoots(job, leaders);
  return compose(job, roots, await countRoots(job, roots));
}

/** The first vertex with each of the `numbers` that `renumberVertices` gave, page by page. */
export async function* survivorsOf(
  job: Job,
  listing: Listing,
  numbers: Table,
): AsyncGenerator<Vertices> {
  const rows = new Growable(new Uint32Array(PAGE_ROWS));
  let count = 0;
  for (let index = 0; index < listing.vertexPages.length; index++) {
    const page = numbers.page(index);
    rows.length = 0;
    for (let row = 0; row < page.length; row++) {
      if (page[row] === count + rows.length) rows.push(row);
    }
    count += rows.length;
    yield selectVertices(listing.vertexPages.get(index), rows.view());
    await job.checkpoint();
  }
}
