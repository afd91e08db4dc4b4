import { range, type Positions, type TypedArray } from '@meshpipe/core/internal';
import {
  ListingBuilder,
  Shelf,
  attributeTable,
  eachPage,
  joinRows,
  lookUp,
  mapPages,
  positionTable,
  type Indices,
  type Job,
  type Listing,
  type Table,
} from '@meshpipe/stream/internal';
import { midpointsOf } from '../midpoints.js';
import { firstSlotsIn, linkEntities, numberSlots } from '../spooled/links.js';
import { cellSlicesOf } from '../spooled/slices.js';
import { localEntities } from '../tables/local-entities.js';
import { selectRows } from '../tables/rows.js';
import { withEdgeNodes } from './quadratic.js';

/** Adds a vertex for each two of `ends`. */
async function addMidpoints(job: Job, listing: Listing, ends: Shelf<Indices>, to: ListingBuilder) {
  // One table at a time, so that each has the whole cache.
  async function gather(table: Table): Promise<Shelf<TypedArray>> {
    const shelf = new Shelf<TypedArray>(job);
    for await (const rows of lookUp(job, table, ends)) shelf.push(rows);
    return shelf;
  }
  const specs = listing.attributes.vertex;
  const shelves = [await gather(positionTable(listing))];
  for (const spec of specs) shelves.push(await gather(attributeTable(listing, spec)));
  for (let page = 0; page < ends.length; page++) {
    const [positions, ...columns] = shelves.map((shelf) => shelf.get(page));
    const vertexAttributes = specs.map(({ name, size, blend }, i) => ({
      name,
      size,
      blend,
      values: columns[i],
    }));
    const pairs = { positions: positions as Positions, vertexAttributes };
    to.addVertices(midpointsOf(pairs, range(0, positions.length / 3)));
    await job.checkpoint();
  }
  for (const shelf of [ends, ...shelves]) shelf.dispose();
}

/** The listing with a node on each edge, after its vertices. It consumes the listing. */
export async function makeSpooledQuadratic(job: Job, listing: Listing): Promise<Listing> {
  const queries = mapPages(cellSlicesOf(listing), (cells) => ({ cells, dimension: 1 }));
  const links = await linkEntities(job, eachPage(queries), listing.cornerCount);
  const table = await numberSlots(job, links);
  const builder = new ListingBuilder(job);
  for (const page of eachPage(listing.vertexPages)) {
    builder.addVertices(page);
    await job.checkpoint();
  }
  const ends = new Shelf<Indices>(job);
  for await (const [slots, numbers] of joinRows(job, table, links, ({ own }) => own)) {
    const query = queries.get(ends.length);
    const edges = localEntities(query);
    const middles = new Float64Array(numbers).map((edge) => listing.vertexCount + edge);
    const fits = listing.vertexCount + table.rows <= 2 ** 32;
    builder.addCells(withEdgeNodes(query.cells, edges, fits ? new Uint32Array(middles) : middles));
    ends.push(selectRows(edges.rows, firstSlotsIn(slots)).indices);
  }
  links.dispose();
  table.dispose();
  await addMidpoints(job, listing, ends, builder);
  listing.dispose();
  return builder.finish(listing.metadata);
}
