// The part of each cell of a listing.
import {
  blockLength,
  dimensionOf,
  gatherRows,
  type CellBatch,
  type Positions,
} from '@meshpipe/core/internal';
import {
  Column,
  Shelf,
  joinRows,
  pagesFor,
  positionTable,
  typesOf,
  type Job,
  type Listing,
} from '@meshpipe/stream/internal';
import { linkEntities } from '../spooled/links.js';
import { cellSlicesOf } from '../spooled/slices.js';
import { placesOfDimension } from '../tables/cell-sequence.js';
import { topDimension } from '../tables/reference-cells.js';
import { Bisection, POINT_WIDTH, centersOf, type PointList } from './bisection.js';
import { markedDimensions, moveToHosts, partsForLinking } from './hosts.js';

/** Those of the highest dimension. */
export function countTopCells(listing: Listing): number {
  const types = typesOf(listing);
  const top = types.filter((type) => dimensionOf(type) === topDimension(types));
  return top.reduce((sum, type) => sum + (listing.cellCounts[type] ?? 0), 0);
}

function createPointList(job: Job): PointList {
  const column = new Column(job, 'float64', POINT_WIDTH);
  return {
    append: (points) => column.append(points),
    *pages() {
      for (let page = 0; page < pagesFor(column.rows); page++) {
        yield column.page(page) as Float64Array;
      }
    },
    dispose: () => column.dispose(),
  };
}

async function partsByPlace(job: Job, listing: Listing, parts: number): Promise<Column> {
  const top = topDimension(typesOf(listing));
  const centers = new Shelf<Float64Array>(job);
  const list = createPointList(job);
  const advance = job.phase('dividing', 'cells', listing.cellCount);
  const located = joinRows(
    job,
    positionTable(listing),
    cellSlicesOf(listing),
    (all) => all.indices,
  );
  let first = 0;
  for await (const [cells, corners] of located) {
    const points = centersOf(cells, corners as Positions, first);
    centers.push(points);
    list.append(gatherRows(points, POINT_WIDTH, placesOfDimension(cells, top)));
    first += blockLength(cells);
    advance(blockLength(cells));
  }
  const bisection = new Bisection(countTopCells(listing), parts);
  const work = bisection.divide(list, () => createPointList(job));
  while (!work.next().done) await job.checkpoint();
  const partOf = new Column(job, 'uint32');
  for (const points of centers.borrow()) {
    partOf.append(bisection.locate(points));
    await job.checkpoint();
  }
  centers.dispose();
  return partOf;
}

/** Each slice of the listing's cells, with their rows of `column`. */
export function* cellsWithParts(
  listing: Listing,
  column: Column,
): Generator<{ slice: number; cells: CellBatch; partOf: Uint32Array }> {
  const slices = cellSlicesOf(listing);
  for (let slice = 0, first = 0; slice < slices.length; slice++) {
    const cells = slices.get(slice);
    const partOf = column.slice(first, (first += blockLength(cells))) as Uint32Array;
    yield { slice, cells, partOf };
  }
}

export async function assignSpooledParts(
  job: Job,
  listing: Listing,
  parts: number,
): Promise<Column> {
  const types = typesOf(listing);
  const top = topDimension(types);
  let column = await partsByPlace(job, listing, parts);
  for (const dimension of markedDimensions(types)) {
    const before = column;
    function* queries() {
      for (const { cells, partOf } of cellsWithParts(listing, before)) {
        yield { cells, dimension, parts: partsForLinking(cells, partOf, top, parts) };
      }
    }
    const links = await linkEntities(job, queries(), listing.cornerCount);
    column = new Column(job, 'uint32');
    for (const { slice, cells, partOf } of cellsWithParts(listing, before)) {
      const places = placesOfDimension(cells, dimension);
      if (places.length > 0) moveToHosts(partOf, places, links.get(slice), parts);
      column.append(partOf);
      await job.checkpoint();
    }
    links.dispose();
    before.dispose();
  }
  return column;
}
