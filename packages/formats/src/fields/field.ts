import { convertArray, type ScalarType, type TypedArray } from '@meshpipe/core/internal';
import { Column, pagesFor, type Job } from '@meshpipe/stream/internal';

export interface WholeRange {
  least: number;
  most: number;
}

function widenRange(range: WholeRange, values: Float64Array): boolean {
  let { least, most } = range;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if ((value | 0) !== value || (value === 0 && 1 / value < 0)) return false;
    if (value < least) range.least = least = value;
    if (value > most) range.most = most = value;
  }
  return true;
}

function padTo(column: Column, rows: number, filler: number): Column {
  for (let row = column.rows; row < rows; row++) column.push(filler);
  return column;
}

/** A column of a table or a property of features. Rows come in order, and any may be missing. */
export class Field {
  readonly name: string;
  /** Its texts, numbered from 1. */
  readonly labelOf = new Map<string, number>();
  /** It had too many texts, and takes no more values. */
  isDropped = false;
  private readonly job: Job;
  /** NaN where a row has a text or nothing. */
  private numbers: Column | undefined;
  /** 0 where a row has a number or nothing. */
  private labels: Column | undefined;

  constructor(job: Job, name: string) {
    this.job = job;
    this.name = name;
  }

  get hasText(): boolean {
    return this.labels !== undefined;
  }

  /** The column to add the number of `row` to. */
  numbersFrom(row: number): Column {
    return padTo((this.numbers ??= new Column(this.job, 'float64')), row, NaN);
  }

  /** The column to add the label of `row` to. */
  labelsFrom(row: number): Column {
    return padTo((this.labels ??= new Column(this.job, 'int32')), row, 0);
  }

  /** Ends the field. Beside texts, its numbers become texts too. */
  async close(rows: number, label: (text: string) => number): Promise<void> {
    if (!this.hasText) return void this.numbersFrom(rows);
    const labels = this.labelsFrom(rows);
    if (!this.numbers) return;
    const numbers = this.numbersFrom(rows);
    const merged = (this.labels = new Column(this.job, 'int32'));
    for (let index = 0; index < pagesFor(rows) && !this.isDropped; index++) {
      await this.job.checkpoint();
      const page = labels.page(index);
      numbers.page(index).forEach((value, row) => {
        if (!Number.isNaN(value)) page[row] = label(String(value));
      });
      merged.append(page);
    }
    labels.dispose();
    numbers.dispose();
    this.numbers = undefined;
  }

  /** Widens `range` to its numbers; false if one is no int32. */
  async isWhole(range: WholeRange): Promise<boolean> {
    const numbers = this.numbersFrom(0);
    for (let index = 0; index < pagesFor(numbers.rows); index++) {
      await this.job.checkpoint();
      if (!widenRange(range, numbers.page(index) as Float64Array)) return false;
    }
    return true;
  }

  page(index: number, type: ScalarType): TypedArray {
    return convertArray((this.labels ?? this.numbersFrom(0)).page(index), type);
  }

  dispose(): void {
    this.numbers?.dispose();
    this.labels?.dispose();
  }
}
