import {
  allocate,
  convertArray,
  largestIndex,
  scalarBytes,
  type TypedArray,
} from '@meshpipe/core/internal';
import { Column, PAGE_ROWS, type Job } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { findMisfit, type Range, type Scalar } from './scalars.js';

export interface ArraySpec {
  /** What messages call it. */
  readonly title: string;
  readonly scalar: Scalar;
  /** The values of a vertex or a cell. */
  readonly size: number;
  /** Its values count the vertices of a piece, and are stored in 32 bits whatever their type. */
  readonly isIndex?: boolean;
  /** Its values may go up in equal steps, as the offsets and types of like cells do. */
  readonly mayBeRegular?: boolean;
  /** It may be read in any order. */
  readonly isLookedUp?: boolean;
}

export const MOST_COMPONENTS = 4096;

const INDEX_RANGE: Range = [0, 2 ** 32 - 1];
const LOOKED_UP_PAGES = 16;
/** What an array costs before it has any values. */
const EMPTY_BYTES = 16 * 1024;
/** A page of an attribute is in its column, in a batch and in the listing at once. */
const PAGE_COPIES = 3;

export function asIndices(run: TypedArray, { title }: ArraySpec): Uint32Array {
  if (run instanceof Uint32Array) return run;
  const values = convertArray(run, 'float64') as Float64Array;
  const misfit = findMisfit(values, INDEX_RANGE);
  if (misfit < 0) return new Uint32Array(values);
  throw faultAt(title, `${values[misfit]} is not a vertex number; export the file again`);
}

function followsSteps(run: TypedArray, first: number, step: number): boolean {
  for (let i = 0; i < run.length; i++) if (run[i] !== first + i * step) return false;
  return true;
}

/** An array of a file, of any length. It waits in the spool for the others of its piece. */
export class StoredArray {
  readonly spec: ArraySpec;
  /** Of an array of indices, or else -1. */
  largestIndex = -1;
  private readonly job: Job;
  private readonly column: Column;
  private readonly releases: (() => void)[];
  private readonly pages: TypedArray[] = [];
  private readonly pageNumbers: number[];
  /** The leading values that go up in equal steps. The column has only those after them. */
  private readonly regular = { first: 0, step: 0, length: 0 };

  constructor(job: Job, spec: ArraySpec) {
    this.spec = spec;
    this.job = job;
    this.releases = [job.reserve(EMPTY_BYTES, 'a file with this many arrays')];
    this.column = new Column(job, spec.isIndex ? 'uint32' : spec.scalar.type);
    this.pageNumbers = new Array<number>(spec.isLookedUp ? LOOKED_UP_PAGES : 1).fill(-1);
  }

  get length(): number {
    return this.regular.length + this.column.rows;
  }

  append(run: TypedArray): void {
    const { spec, column } = this;
    if (spec.mayBeRegular && column.rows === 0 && this.extendRegular(run)) return;
    const inFirstPage = Math.min(run.length, PAGE_ROWS * spec.size - column.rows);
    if (inFirstPage > 0) {
      const bytes = PAGE_COPIES * inFirstPage * scalarBytes(column.type);
      this.releases.push(this.job.reserve(bytes, 'a further array of this file'));
    }
    const indices = spec.isIndex ? asIndices(run, spec) : undefined;
    if (indices) this.largestIndex = Math.max(this.largestIndex, largestIndex(indices));
    column.append(indices ?? run);
  }

  async appendAll(runs: AsyncIterable<TypedArray>): Promise<this> {
    for await (const run of runs) this.append(run);
    return this;
  }

  /** @throws MeshpipeError past the end, where another array of the file pointed. */
  at(index: number): number {
    if (!(index >= 0 && index < this.length) || !Number.isInteger(index)) {
      throw faultAt(this.spec.title, `it has no value ${index}, so an offset or a count is wrong`);
    }
    const { first, step, length } = this.regular;
    if (index < length) return first + index * step;
    const page = Math.floor((index - length) / PAGE_ROWS);
    const slot = page % this.pageNumbers.length;
    if (this.pageNumbers[slot] !== page) {
      this.pages[slot] = this.column.page(page);
      this.pageNumbers[slot] = page;
    }
    return this.pages[slot][index - length - page * PAGE_ROWS];
  }

  /** The step between the values before `end`, if it is known to be the same throughout. */
  stepBefore(end: number): number | undefined {
    return end <= this.regular.length ? this.regular.step : undefined;
  }

  /** @param target Gets the values, in place of a new array. */
  slice(start: number, end: number, target?: TypedArray): TypedArray {
    const { first, step, length } = this.regular;
    if (start >= length) return this.column.slice(start - length, end - length, target);
    const values = target?.subarray(0, end - start) ?? allocate(this.column.type, end - start);
    for (let i = start; i < Math.min(end, length); i++) values[i - start] = first + i * step;
    if (end > length) this.column.slice(0, end - length, values.subarray(length - start));
    return values;
  }

  dispose(): void {
    this.column.dispose();
    for (const release of this.releases) release();
  }

  private extendRegular(run: TypedArray): boolean {
    const { regular } = this;
    if (regular.length === 0)
      [regular.first, regular.step] = [run[0], (run.at(1) ?? run[0]) - run[0]];
    const isRegular = followsSteps(
      run,
      regular.first + regular.length * regular.step,
      regular.step,
    );
    if (isRegular) regular.length += run.length;
    return isRegular;
  }
}
