// Splits a listing of any size by the `part` of its cells. A sort brings the uses of each vertex
// together, in step with the pages of vertices; a second one takes their new indices back.
import {
  Growable,
  KeyIndex,
  blockLength,
  countVertices,
  eachGroup,
  findAttribute,
  gatherRows,
  selectCells,
  selectVertices,
  type CellBatch,
  type Vertices,
} from '@meshpipe/core/internal';
import {
  Column,
  ListingBuilder,
  PAGE_ROWS,
  Shelf,
  Sorter,
  eachPage,
  type Job,
  type Listing,
} from '@meshpipe/stream/internal';
import { NUMBER_NAMES, numberAttribute } from './numbers.js';

/** A list of batches for each part. Unlike a bucket, it is read a batch at a time. */
class Piles<T> {
  private readonly shelf: Shelf<T>;
  private readonly places: number[][];

  constructor(job: Job, parts: number) {
    this.shelf = new Shelf(job);
    this.places = Array.from({ length: parts }, () => []);
  }

  add(part: number, batch: T): void {
    this.places[part].push(this.shelf.length);
    this.shelf.push(batch);
  }

  of(part: number): Iterable<T> {
    return this.shelf.borrow(this.places[part]);
  }
}

/** Cells of one part. Their indices count from `firstUse` in the list of all uses. */
interface PartCells {
  readonly cells: CellBatch;
  readonly firstUse: number;
  readonly useCount: number;
}

/** A vertex, a part, and the number of this use. */
const USE_WIDTH = 3;

function useRows(vertices: Float64Array, part: number, firstUse: number): Float64Array {
  const rows = new Float64Array(USE_WIDTH * vertices.length).fill(part);
  for (let i = 0; i < vertices.length; i++) {
    rows[USE_WIDTH * i] = vertices[i];
    rows[USE_WIDTH * i + 2] = firstUse + i;
  }
  return rows;
}

/** Deals the vertices out to the parts that use them, in order. One in no cell goes to part 0. */
class VertexDealer {
  private readonly listing: Listing;
  private readonly piles: Piles<Vertices>;
  private readonly counts: Float64Array;
  private readonly rows = new Growable(new Uint32Array(64));
  private readonly parts = new Growable(new Uint32Array(64));
  private vertex = -1;
  private part = 0;

  constructor(listing: Listing, piles: Piles<Vertices>, partCount: number) {
    this.listing = listing;
    this.piles = piles;
    this.counts = new Float64Array(partCount);
  }

  /** Takes sorted uses, and gives pairs of a use and the vertex's index in its part. */
  deal(uses: Float64Array): Float64Array {
    const pairs = new Float64Array((2 * uses.length) / USE_WIDTH);
    for (let at = 0, to = 0; at < uses.length; at += USE_WIDTH) {
      while (this.vertex + 1 < uses[at]) this.give(this.vertex + 1, 0);
      if (uses[at] !== this.vertex || uses[at + 1] !== this.part) this.give(uses[at], uses[at + 1]);
      pairs[to++] = uses[at + 2];
      pairs[to++] = this.counts[this.part] - 1;
    }
    return pairs;
  }

  finish(): void {
    while (this.vertex + 1 < this.listing.vertexCount) this.give(this.vertex + 1, 0);
    this.flushPage();
  }

  private give(vertex: number, part: number): void {
    if (vertex !== this.vertex && vertex % PAGE_ROWS === 0) this.flushPage();
    this.vertex = vertex;
    this.part = part;
    this.rows.push(vertex % PAGE_ROWS);
    this.parts.push(part);
    this.counts[part]++;
  }

  private flushPage(): void {
    if (this.rows.length === 0) return;
    const { vertexPages, vertexCount } = this.listing;
    const index = Math.floor(this.vertex / PAGE_ROWS);
    const page = vertexPages.get(index);
    const first = index * PAGE_ROWS;
    const end = first + countVertices(page);
    const numbers = numberAttribute(NUMBER_NAMES.vertex, first, end, vertexCount);
    const numbered = { ...page, vertexAttributes: [...page.vertexAttributes, numbers] };
    for (const [part, members] of eachGroup(this.parts.view(), this.counts.length)) {
      this.piles.add(part, selectVertices(numbered, gatherRows(this.rows.values, 1, members)));
    }
    this.rows.length = this.parts.length = 0;
  }
}

async function pileCells(job: Job, listing: Listing, parts: number, uses: Sorter) {
  const piles = new Piles<PartCells>(job, parts);
  let [firstCell, firstUse] = [0, 0];
  for (const page of eachPage(listing.cellPages)) {
    const end = firstCell + blockLength(page);
    const numbers = numberAttribute(NUMBER_NAMES.cell, firstCell, end, listing.cellCount);
    const numbered = { ...page, cellAttributes: [...page.cellAttributes, numbers] };
    const partOf = new Uint32Array(blockLength(page));
    if (parts > 1) partOf.set(findAttribute(page.cellAttributes, 'part')?.values ?? []);
    for (const [part, members] of eachGroup(partOf, parts)) {
      const cells = selectCells(numbered, members);
      const used = new KeyIndex();
      used.addAll(cells.indices);
      uses.add(useRows(used.keys(), part, firstUse));
      const indices = used.findAll(cells.indices);
      piles.add(part, { cells: { ...cells, indices }, firstUse, useCount: used.size });
      firstUse += used.size;
    }
    firstCell = end;
    await job.checkpoint();
  }
  return piles;
}

/** Gives a function that builds one part, with its vertices and cells in the whole mesh's order. */
export async function splitListing(
  job: Job,
  listing: Listing,
  parts: number,
): Promise<(pieceJob: Job, part: number) => Promise<Listing>> {
  const uses = new Sorter(job, USE_WIDTH, 2);
  const cellPiles = await pileCells(job, listing, parts, uses);
  const vertexPiles = new Piles<Vertices>(job, parts);
  const dealer = new VertexDealer(listing, vertexPiles, parts);
  const answers = new Sorter(job, 2);
  for await (const rows of uses.sorted()) answers.add(dealer.deal(rows));
  dealer.finish();
  const indexOfUse = new Column(job, listing.vertexCount <= 2 ** 32 ? 'uint32' : 'float64');
  for await (const pairs of answers.sorted()) {
    for (let at = 1; at < pairs.length; at += 2) indexOfUse.push(pairs[at]);
  }

  return async (pieceJob, part) => {
    const builder = new ListingBuilder(pieceJob, { shortensPages: true });
    for (const vertices of vertexPiles.of(part)) {
      builder.addVertices(vertices);
      await pieceJob.checkpoint();
    }
    for (const { cells, firstUse, useCount } of cellPiles.of(part)) {
      const indices = indexOfUse.slice(firstUse, firstUse + useCount) as CellBatch['indices'];
      builder.addCells({ ...cells, indices: gatherRows(indices, 1, cells.indices as Uint32Array) });
      await pieceJob.checkpoint();
    }
    return builder.finish(listing.metadata);
  };
}
