import {
  MeshpipeError,
  allocate,
  concatArrays,
  concatAttributes,
  eachGroup,
  flagsAt,
  gatherAttributes,
  gatherRows,
  range,
  scatterRows,
  type Attribute,
  type AttributeSpec,
} from '@meshpipe/core/internal';
import {
  Buckets,
  Column,
  PAGE_ROWS,
  pagesFor,
  splitIndices,
  unpackAll,
  type Job,
} from '@meshpipe/stream/internal';

/** Some rows of one page, in the order they came. */
export interface PageRows {
  readonly rows: Uint32Array;
  readonly columns: readonly Attribute[];
}

/** Rows that come in any order, each with its number, and leave a page at a time. */
export class Scatter {
  private readonly job: Job;
  private readonly specs: readonly AttributeSpec[];
  private readonly buckets: Buckets<PageRows>;

  /** @param specs Wide enough for all that is added. */
  constructor(job: Job, specs: readonly AttributeSpec[]) {
    this.job = job;
    this.specs = specs;
    this.buckets = new Buckets(job);
  }

  /** @param sources For each of `numbers`, its row in `columns`. Default: in their order. */
  add(numbers: Uint32Array, columns: readonly Attribute[], sources?: Uint32Array): void {
    if (this.specs.length === 0 || numbers.length === 0) return;
    const { pages, rows } = splitIndices(numbers);
    const pageCount = pages.reduce((last, page) => Math.max(last, page)) + 1;
    for (const [page, members] of eachGroup(pages, pageCount)) {
      const chosen = sources ? gatherRows(sources, 1, members) : members;
      const part = {
        rows: gatherRows(rows, 1, members),
        columns: gatherAttributes(columns, chosen),
      };
      this.buckets.add(page, part);
    }
  }

  /** What was added to a page. */
  page(index: number): PageRows {
    const parts = unpackAll(this.buckets.read(index));
    const counts = parts.map(({ rows }) => rows.length);
    const lists = parts.map(({ columns }) => columns);
    return {
      rows: concatArrays([new Uint32Array(0), ...parts.map(({ rows }) => rows)]),
      columns: concatAttributes(lists, counts, this.specs),
    };
  }

  /**
   * A table for each spec, with zeros in the rows that never came. It frees the scatter.
   * @param everyRow Names the rows, if each must have come exactly once.
   */
  async tables(rowCount: number, everyRow?: string): Promise<Column[]> {
    const tables = this.specs.map(({ type, size }) => new Column(this.job, type, size));
    for (const index of range(0, tables.length > 0 ? pagesFor(rowCount) : 0)) {
      const length = Math.min(PAGE_ROWS, rowCount - index * PAGE_ROWS);
      const { rows, columns } = this.page(index);
      if (everyRow && (rows.length !== length || flagsAt(rows, length).includes(0))) {
        const fault = `the ${everyRow} numbers of the stream have gaps or repeats`;
        throw new MeshpipeError('input', `${fault}; make the stream again`);
      }
      columns.forEach(({ values, size }, i) => {
        const page = allocate(tables[i].type, length * size);
        scatterRows(values, size, rows, page);
        tables[i].append(page);
      });
      await this.job.checkpoint();
    }
    this.dispose();
    return tables;
  }

  dispose(): void {
    this.buckets.dispose();
  }
}

/** The spec of a column that is no attribute. */
export const columnSpec = (
  name: string,
  type: AttributeSpec['type'],
  size: number,
): AttributeSpec => ({
  name,
  type,
  size,
  blend: 'inherit',
});
