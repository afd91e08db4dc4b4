// DOLFIN names a marked edge or face by a cell that has it, and its place in that cell.
import {
  blockLength,
  indicesWhere,
  gatherRows,
  type CellBatch,
  type TypedArray,
} from '@meshpipe/core/internal';
import {
  cellSlicesOf,
  cellsOfDimension,
  cornerLists,
  linkEntities,
} from '@meshpipe/incidence/internal';
import { Shelf, eachPage, mapPages, type Job, type Listing } from '@meshpipe/stream/internal';
import { markerField } from '../markers.js';
import type { TagRows } from './print.js';
import { SIMPLICES, VALUE_KEYS } from './simplices.js';

export interface Collection {
  readonly dimension: number;
  readonly size: number;
  readonly rows: Iterable<TagRows>;
}

/** @param slots Among those of the cells, which have `locals` each. */
function valueRows(slots: Float64Array, locals: number, values: TypedArray) {
  const cells = slots.map((slot) => Math.floor(slot / locals));
  const fields = [cells, slots.map((slot) => slot % locals), values];
  return {
    tag: 'value',
    keys: VALUE_KEYS,
    fields: fields.map((one) => ({ values: one, size: 1 })),
  };
}

/** The labels of some `marks`, which are simplices of `dimension`, on cells of dimension `top`. */
export async function collectMarks(
  job: Job,
  listing: Listing,
  top: number,
  dimension: number,
  marks: Iterable<CellBatch>,
): Promise<Collection> {
  const cellPages = mapPages(cellSlicesOf(listing), (cells) => cellsOfDimension(cells, top));
  const labels = new Shelf<TypedArray>(job);
  function* queries() {
    for (const cells of eachPage(cellPages)) yield { cells, dimension, ordering: 'ufc' as const };
    for (const cells of marks) {
      labels.push(markerField(cells.cellAttributes, blockLength(cells)).values);
      yield { cells, dimension };
    }
  }
  const links = await linkEntities(job, queries(), listing.cornerCount);
  const locals = cornerLists(SIMPLICES[top].type, dimension, 'ufc')?.length ?? 1;
  const cellSlots = locals * (listing.cellCounts[SIMPLICES[top].type] ?? 0);
  const rows = new Shelf<TagRows>(job);
  let [size, lost] = [0, 0];
  for (let page = 0; page < labels.length; page++) {
    const { own } = links.get(cellPages.length + page);
    const found = indicesWhere(Uint8Array.from(own, (slot) => Number(slot < cellSlots)));
    rows.push(valueRows(gatherRows(own, 1, found), locals, gatherRows(labels.get(page), 1, found)));
    size += found.length;
    lost += own.length - found.length;
    await job.checkpoint();
  }
  links.dispose();
  labels.dispose();
  const what = `${lost} ${SIMPLICES[dimension].type} cells`;
  if (lost > 0) job.warn(`DOLFIN cannot hold ${what} that are no side of a ${SIMPLICES[top].name}`);
  return { dimension, size, rows };
}
