import { Growable, diagonalOf, eachGroup, gatherRows } from '@meshpipe/core/internal';
import {
  Buckets,
  ListingBuilder,
  PAGE_ROWS,
  Sorter,
  eachPage,
  mapPages,
  unpackAll,
  type Job,
  type Listing,
} from '@meshpipe/stream/internal';
import { findLeaders } from '../weld/renumber.js';
import { nudge, rounded } from './separate.js';

/** Rows of a vertex and a later one that rounds to the same place. */
async function findFollowers(job: Job, listing: Listing): Promise<Sorter> {
  const vertexPages = mapPages(listing.vertexPages, ({ positions }) => {
    return { positions: rounded(positions), vertexAttributes: [] };
  });
  const rule = { match: 'equal', tolerance: 0 } as const;
  const leaders = await findLeaders(job, { ...listing, precision: 'float32', vertexPages }, rule);
  const followers = new Sorter(job, 2);
  for (let index = 0; index < vertexPages.length; index++) {
    const page = leaders.page(index);
    for (let row = 0, vertex = index * PAGE_ROWS; row < page.length; row++, vertex++) {
      if (page[row] !== vertex) followers.add(Float64Array.of(page[row], vertex));
    }
  }
  leaders.dispose();
  return followers;
}

/** For each page of vertices, rows of a follower and its rank. */
async function rankFollowers(job: Job, followers: Sorter, pageCount: number) {
  const ofPage = new Buckets<Float64Array>(job);
  let count = 0;
  for await (const rows of followers.grouped()) {
    const pages = new Growable(new Uint32Array(rows.length / 2));
    const ranked = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at += 2, count++) {
      pages.push(Math.floor(rows[at + 1] / PAGE_ROWS));
      ranked[at] = rows[at + 1] % PAGE_ROWS;
      ranked[at + 1] = rows[at] === rows[at - 2] ? ranked[at - 1] + 1 : 1;
    }
    for (const [page, members] of eachGroup(pages.view(), pageCount)) {
      ofPage.add(page, gatherRows(ranked, 2, members));
    }
  }
  return { ofPage, count };
}

/** `separateMesh` for a listing, which it consumes. */
export async function separateListing(
  job: Job,
  source: Listing,
): Promise<{ listing: Listing; moved: number }> {
  const followers = await findFollowers(job, source);
  const { ofPage, count } = await rankFollowers(job, followers, source.vertexPages.length);
  if (count === 0) return { listing: source, moved: 0 };
  const diagonal = diagonalOf(source.bounds);
  const builder = new ListingBuilder(job);
  for (let index = 0; index < source.vertexPages.length; index++) {
    const page = source.vertexPages.get(index);
    for (const rows of unpackAll(ofPage.read(index))) {
      for (let at = 0; at < rows.length; at += 2) nudge(page, rows[at], rows[at + 1], diagonal);
    }
    builder.addVertices(page);
    await job.checkpoint();
  }
  for (const cells of eachPage(source.cellPages)) {
    builder.addCells(cells);
    await job.checkpoint();
  }
  for (const store of [source, ofPage]) store.dispose();
  return { listing: builder.finish(source.metadata), moved: count };
}
