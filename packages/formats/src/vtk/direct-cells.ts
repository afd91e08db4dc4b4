// Cells of one type are stored by VTK as a listing has them, so they need no second copy.
import { CELL_TYPES, specOf, type CellType } from '@meshpipe/core/internal';
import { PAGE_ROWS, pagesFor, type Listing } from '@meshpipe/stream/internal';
import type { AttributeRows } from './attributes.js';
import { MOST_CORNERS } from './cell-converter.js';
import type { CellList } from './cell-list.js';
import { commonType } from './plain-cells.js';

/** The type of all the cells, if they are sound and fill a listing's pages as they are. */
export function directType(list: CellList, vertexCount: number): CellType | undefined {
  const { connectivity, ends } = list;
  const type = ends.length > 0 ? commonType(list, ends.length) : undefined;
  const corners = type ? CELL_TYPES[type].corners : 0;
  const isSound =
    connectivity.length === corners * ends.length && connectivity.largestIndex < vertexCount;
  return isSound && corners * PAGE_ROWS <= MOST_CORNERS ? type : undefined;
}

/** Gives a listing of vertices alone the cells of `list`, which must outlive it. */
export function withDirectCells(
  listing: Listing,
  { connectivity, ends }: CellList,
  type: CellType,
  rows: AttributeRows,
): Listing {
  const { corners } = CELL_TYPES[type];
  const cellCount = ends.length;
  return {
    ...listing,
    cellCount,
    cornerCount: connectivity.length,
    cellCounts: { [type]: cellCount },
    attributes: { ...listing.attributes, cell: rows(0, 0).map(specOf) },
    cellPages: {
      length: pagesFor(cellCount),
      get(page) {
        const [first, last] = [page * PAGE_ROWS, Math.min(cellCount, (page + 1) * PAGE_ROWS)];
        const indices = connectivity.slice(corners * first, corners * last) as Uint32Array;
        return { type, indices, cellAttributes: rows(first, last), cornerAttributes: [] };
      },
    },
  };
}
