import { blockLength, sliceCells, type CellBatch } from '@meshpipe/core/internal';
import type { Listing, Pages } from '@meshpipe/stream/internal';

/** The entities of a whole page would not fit a thread's share of memory. */
const SLICES_PER_PAGE = 2;

/** The cells of a listing, in order. A slice may be empty. */
export function cellSlicesOf({ cellPages }: Listing): Pages<CellBatch> {
  return {
    length: SLICES_PER_PAGE * cellPages.length,
    get(index) {
      const page = cellPages.get(Math.floor(index / SLICES_PER_PAGE));
      const cut = (slice: number) => Math.ceil((blockLength(page) * slice) / SLICES_PER_PAGE);
      return sliceCells(page, cut(index % SLICES_PER_PAGE), cut((index % SLICES_PER_PAGE) + 1));
    },
  };
}
