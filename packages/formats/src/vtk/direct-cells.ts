// Cells of one type are stored by VTK as a listing has them, so they need no second copy.
import { CELL_TYPES, specOf, type CellBatch, type CellType } from '@meshpipe/core/internal';
import { PAGE_ROWS, pagesFor, type Listing, type Pages } from '@meshpipe/stream/internal';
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

export class DirectPages implements Pages<CellBatch> {
  readonly length: number;
  private readonly list: CellList;
  private readonly type: CellType;
  private readonly rows: AttributeRows;

  constructor(list: CellList, type: CellType, rows: AttributeRows) {
    this.length = pagesFor(list.ends.length);
    this.list = list;
    this.type = type;
    this.rows = rows;
  }

  /** @param target Gets the indices, in place of a new array. */
  get(page: number, target?: Uint32Array): CellBatch {
    const { list, type, rows } = this;
    const { corners } = CELL_TYPES[type];
    const [first, last] = [page * PAGE_ROWS, Math.min(list.ends.length, (page + 1) * PAGE_ROWS)];
    const indices = list.connectivity.slice(corners * first, corners * last, target) as Uint32Array;
    return { type, indices, cellAttributes: rows(first, last), cornerAttributes: [] };
  }

  /** Each page, whose memory is used again for the next. */
  *borrow(): Generator<CellBatch> {
    const target = new Uint32Array(CELL_TYPES[this.type].corners * PAGE_ROWS);
    for (let page = 0; page < this.length; page++) yield this.get(page, target);
  }
}

/** Gives a listing of vertices alone the cells of `list`, which must outlive it. */
export function withDirectCells(
  listing: Listing,
  list: CellList,
  type: CellType,
  rows: AttributeRows,
): Listing {
  return {
    ...listing,
    cellCount: list.ends.length,
    cornerCount: list.connectivity.length,
    cellCounts: { [type]: list.ends.length },
    attributes: { ...listing.attributes, cell: rows(0, 0).map(specOf) },
    cellPages: new DirectPages(list, type, rows),
  };
}
