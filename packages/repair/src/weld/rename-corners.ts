import {
  allocate,
  blockLength,
  withCapacity,
  type CellBatch,
  type TypedArray,
} from '@meshpipe/core/internal';
import {
  PAGE_ROWS,
  joinRows,
  pagesFor,
  type Indices,
  type Job,
  type Pages,
  type Table,
} from '@meshpipe/stream/internal';

/** A page of a soup's cells has up to eight pages of vertices, and starts inside one. */
const WINDOW_PAGES = 9;

/** The first page that the indices touch, and the one after the last. */
function pageSpan(indices: Indices): [first: number, end: number] {
  let least = indices[0];
  let most = least;
  for (let i = 1; i < indices.length; i++) {
    const index = indices[i];
    if (index > most) most = index;
    else if (index < least) least = index;
  }
  return [Math.floor(least / PAGE_ROWS), pagesFor(most + 1)];
}

/** `values` starts at row `first`. */
function gatherFrom(values: TypedArray, first: number, indices: Indices, answer: TypedArray): void {
  for (let i = 0; i < indices.length; i++) answer[i] = values[indices[i] - first];
}

/** A few consecutive pages of a table, which move forward only. */
class SlidingWindow {
  private readonly table: Table;
  private readonly values: TypedArray;
  private answer: TypedArray;
  private firstPage = 0;
  private endPage = 0;

  constructor(table: Table) {
    this.table = table;
    this.values = allocate(table.type, Math.min(table.rows, WINDOW_PAGES * PAGE_ROWS));
    this.answer = allocate(table.type, 0);
  }

  /** Valid until the next call. Undefined when the indices are scattered or go back. */
  gather(indices: Indices): TypedArray | undefined {
    const [firstPage, endPage] = pageSpan(indices);
    if (firstPage < this.firstPage || endPage - firstPage > WINDOW_PAGES) return undefined;
    this.slideTo(firstPage, endPage);
    const answer = (this.answer = withCapacity(this.answer, indices.length));
    gatherFrom(this.values, firstPage * PAGE_ROWS, indices, answer);
    return answer.subarray(0, indices.length);
  }

  private slideTo(firstPage: number, endPage: number): void {
    const rowOf = (page: number): number => (page - this.firstPage) * PAGE_ROWS;
    this.values.copyWithin(0, rowOf(firstPage), rowOf(this.endPage));
    this.firstPage = firstPage;
    for (this.endPage = Math.max(firstPage, this.endPage); this.endPage < endPage; this.endPage++) {
      this.values.set(this.table.page(this.endPage), rowOf(this.endPage));
    }
  }
}

/**
 * Each page of cells with the `numbers` of its vertices, valid until the next is asked for.
 * A soup uses its vertices in order, which needs no cache and makes no garbage.
 */
export async function* renameCorners(
  job: Job,
  pages: Pages<CellBatch>,
  numbers: Table,
  advance: (cells: number) => void,
): AsyncGenerator<CellBatch> {
  const window = new SlidingWindow(numbers);
  let done = 0;
  for (; done < pages.length; done++) {
    await job.checkpoint();
    const cells = pages.get(done);
    const indices = window.gather(cells.indices);
    if (!indices) break;
    yield { ...cells, indices: indices as Indices };
    advance(blockLength(cells));
  }
  if (done === pages.length) return;
  const rest = { length: pages.length - done, get: (index: number) => pages.get(done + index) };
  for await (const [cells, indices] of joinRows(job, numbers, rest, (page) => page.indices)) {
    yield { ...cells, indices: indices as Indices };
    advance(blockLength(cells));
  }
}
