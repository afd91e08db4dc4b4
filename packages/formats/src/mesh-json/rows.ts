import { Column, type Job } from '@meshpipe/stream/internal';
import { badJson, type Scalar, type Visitor } from '../json/walk.js';

const LONGEST_ROW = 2 ** 20;

/** Spools an array of numbers, or an array of arrays of them. */
export class Rows implements Visitor {
  readonly values: Column;
  /** The length of each inner array. A flat array has none. */
  readonly lengths: Column;
  shortest = Infinity;
  longest = 0;
  largest = -1;
  private readonly key: string;
  private readonly holds: 'coordinates' | 'indices' | 'values';
  private isFlat = false;
  /** The length of the open inner array, or -1. */
  private length = -1;

  constructor(job: Job, key: string, holds: Rows['holds']) {
    this.values = new Column(job, 'float64');
    this.lengths = new Column(job, 'uint32');
    this.key = key;
    this.holds = holds;
  }

  get isNested(): boolean {
    return this.longest > 0;
  }

  open(_: string, isArray: boolean): Visitor {
    if (!isArray || this.isFlat || this.length >= 0) throw this.wrongShape();
    this.length = 0;
    return this;
  }

  number(_: string, digits: string): void {
    const value = Number(digits);
    if (this.holds === 'indices' && !(Number.isSafeInteger(value) && value >= 0)) {
      throw this.fault(`has ${digits.slice(0, 24)}, and vertices are numbered 0, 1, 2 and so on`);
    }
    if (this.holds === 'coordinates' && value * 0 !== 0) throw this.fault('has an infinite number');
    if (value > this.largest) this.largest = value;
    this.add(value);
  }

  scalar(_: string, value: Scalar): void {
    if (value !== null || this.holds !== 'values')
      throw this.fault('has a value that is no number');
    this.add(NaN);
  }

  close(): void {
    const { length } = this;
    if (length < 0) return;
    if (length === 0) throw this.fault('has an empty array in it');
    if (this.holds === 'coordinates' && (length < 2 || length > 3)) {
      throw this.fault(`has a point of ${length} numbers, not 2 or 3`);
    }
    this.lengths.push(length);
    this.shortest = Math.min(this.shortest, length);
    this.longest = Math.max(this.longest, length);
    if (this.holds === 'coordinates' && this.shortest < this.longest) {
      throw this.fault('has points of both 2 and 3 numbers');
    }
    this.length = -1;
  }

  dispose(): void {
    this.values.dispose();
    this.lengths.dispose();
  }

  private add(value: number): void {
    if (this.length < 0 && this.isNested) throw this.wrongShape();
    if (this.length < 0) this.isFlat = true;
    else if (++this.length > LONGEST_ROW)
      throw this.fault(`has a row of over ${LONGEST_ROW} numbers`);
    this.values.push(value);
  }

  private wrongShape(): Error {
    return this.fault('must be an array of numbers, or an array of such arrays');
  }

  private fault(cause: string): Error {
    return badJson(`"${this.key}" ${cause}; correct it`);
  }
}
