// Every file of Triangle and TetGen is a sequence of lists: a row of counts, then a row for each item.
import type { Job } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import type { NumberTable } from '../number-table.js';
import { NumberRows } from '../text/number-rows.js';

export const MOST_ATTRIBUTES = 64;

/** A row has from `least` to `most` numbers. Those that it lacks are 0. */
export interface RowShape {
  readonly least: number;
  readonly most: number;
}

export class Lists {
  readonly job: Job;
  readonly rows: NumberRows;
  /** The rows that had more numbers than their header declares. */
  private longRows = 0;

  constructor(job: Job, { reader }: Input) {
    this.job = job;
    this.rows = NumberRows.ofText(job, reader, 1);
  }

  /** A fault in the row that was consumed last. */
  fault(cause: string): Error {
    return faultAt(this.rows.place(this.rows.at - 1), cause);
  }

  async hasRow(): Promise<boolean> {
    const { rows } = this;
    while (rows.at === rows.values.length) {
      await this.job.checkpoint();
      if (!(await rows.more())) return false;
    }
    return true;
  }

  /** Consumes a row, which is valid until the next call. */
  async row(what: string): Promise<Float64Array> {
    const { rows } = this;
    await this.needRow(what);
    const start = rows.at;
    rows.at = rows.endOfRow(start);
    return rows.values.subarray(start, rows.at);
  }

  /** Consumes a row of up to `most` counts. */
  async counts(what: string, most: number): Promise<number[]> {
    const row = await this.row(`the count of ${what}`);
    const areCounts = row.every((count) => Number.isSafeInteger(count) && count >= 0);
    if (areCounts && row.length <= most) return Array.from(row);
    throw this.fault(`the count of ${what} is due here; correct this line or the count before it`);
  }

  /** Consumes `count` rows, some at a time, as tables that are `most` wide. */
  async *tables(what: string, count: number, shape: RowShape): AsyncGenerator<NumberTable> {
    for (let done = 0; done < count;) {
      await this.needRow(`the last ${count - done} of the ${count} ${what}`);
      const table = this.takeTable(what, count - done, shape);
      done += table.values.length / table.width;
      yield table;
    }
  }

  async expectEnd(): Promise<void> {
    await this.rows.expectEnd();
    if (this.longRows === 0) return;
    this.job.warn(`${this.longRows} rows have more numbers than declared; those were left out`);
  }

  private async needRow(what: string): Promise<void> {
    if (await this.hasRow()) return;
    throw faultAt(this.rows.place(Infinity), `the data ends before ${what}; ${CUT_SHORT}`);
  }

  /** The rows at hand, up to `most`. */
  private takeTable(what: string, most: number, shape: RowShape): NumberTable {
    const { rows } = this;
    const starts = [rows.at];
    let isUniform = true;
    while (starts.length <= most && rows.at < rows.values.length) {
      const found = rows.endOfRow(rows.at) - rows.at;
      starts.push((rows.at += found));
      if (found === shape.most) continue;
      if (found < shape.least) {
        const fault = `a row of the ${what} needs ${shape.least} numbers and has ${found}`;
        throw this.fault(`${fault}; correct that line or the counts`);
      }
      if (found > shape.most) this.longRows++;
      isUniform = false;
    }
    const width = shape.most;
    const values = isUniform
      ? rows.values.subarray(starts[0], rows.at)
      : padRows(rows.values, starts, width);
    return { values, width, place: (index) => rows.place(starts[Math.floor(index / width)]) };
  }
}

function padRows(values: Float64Array, starts: readonly number[], width: number): Float64Array {
  const padded = new Float64Array((starts.length - 1) * width);
  for (let row = 0; row + 1 < starts.length; row++) {
    const length = Math.min(width, starts[row + 1] - starts[row]);
    for (let k = 0; k < length; k++) padded[row * width + k] = values[starts[row] + k];
  }
  return padded;
}

export function checkAttributeCount(lists: Lists, count: number): void {
  if (count <= MOST_ATTRIBUTES) return;
  throw lists.fault(`${count} attributes are more than ${MOST_ATTRIBUTES}; export fewer`);
}
