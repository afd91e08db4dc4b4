import { allocate, scalarTypeOf, type ScalarType, type TypedArray } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { Shelf } from './shelf.js';

/** The rows in a page of a table or a listing. */
export const PAGE_ROWS = 65_536;

export function pagesFor(rows: number): number {
  return Math.ceil(rows / PAGE_ROWS);
}

/** Rows of `size` values. Every page but the last has `PAGE_ROWS` of them. */
export interface Table {
  readonly rows: number;
  readonly size: number;
  readonly type: ScalarType;
  page(index: number): TypedArray;
}

/** A table in the spool that grows at its end. */
export class Column implements Table {
  readonly size: number;
  readonly type: ScalarType;
  private readonly fullPages: Shelf<TypedArray>;
  private readonly lastPage: TypedArray;
  private lastLength = 0;

  constructor(job: Job, type: ScalarType, size = 1) {
    this.size = size;
    this.type = type;
    this.fullPages = new Shelf(job);
    this.lastPage = allocate(type, PAGE_ROWS * size);
  }

  get rows(): number {
    return this.fullPages.length * PAGE_ROWS + Math.floor(this.lastLength / this.size);
  }

  push(value: number): void {
    this.lastPage[this.lastLength++] = value;
    this.closeFullPage();
  }

  /** Copies the values, converting them to the column's type. They may end inside a row. */
  append(values: TypedArray): void {
    for (let at = 0; at < values.length;) {
      const part = values.subarray(at, at + this.lastPage.length - this.lastLength);
      at += part.length;
      if (part.length === this.lastPage.length && scalarTypeOf(part) === this.type) {
        this.fullPages.push(part);
      } else {
        this.lastPage.set(part, this.lastLength);
        this.lastLength += part.length;
        this.closeFullPage();
      }
    }
  }

  page(index: number): TypedArray {
    const isFull = index < this.fullPages.length;
    return isFull ? this.fullPages.get(index) : this.lastPage.slice(0, this.lastLength);
  }

  /** A copy of rows `start` up to `end`. @param target Gets it, in place of a new array. */
  slice(start: number, end: number, target?: TypedArray): TypedArray {
    if (end > this.rows) throw new RangeError(`no row ${end - 1} in a column of ${this.rows}`);
    const length = (end - start) * this.size;
    const values = target?.subarray(0, length) ?? allocate(this.type, length);
    for (let row = start; row < end;) {
      const first = row % PAGE_ROWS;
      const count = Math.min(end - row, PAGE_ROWS - first);
      const index = Math.floor(row / PAGE_ROWS);
      const isFull = index < this.fullPages.length;
      for (const page of isFull ? this.fullPages.borrow([index]) : [this.lastPage]) {
        const part = page.subarray(first * this.size, (first + count) * this.size);
        values.set(part, (row - start) * this.size);
      }
      row += count;
    }
    return values;
  }

  /** Frees it before its job ends. */
  dispose(): void {
    this.fullPages.dispose();
  }

  private closeFullPage(): void {
    if (this.lastLength < this.lastPage.length) return;
    this.fullPages.push(this.lastPage);
    this.lastLength = 0;
  }
}
