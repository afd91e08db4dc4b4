import { range } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { recycleBytes } from '../memory/buffer-pool.js';
import { pack, unpack, type Packed } from '../parcel.js';
import { Buckets } from './buckets.js';

/** The replay service: a list of plain values of any total size, to read again at will. */
export class Shelf<T> implements Iterable<T> {
  length = 0;
  byteLength = 0;
  private readonly buckets: Buckets<T>;

  constructor(job: Job) {
    this.buckets = new Buckets(job);
  }

  /** Stores a copy. */
  push(value: T): void {
    const parcel = pack(value);
    this.pushPacked(parcel);
    recycleBytes(parcel);
  }

  pushPacked(parcel: Packed<T>): void {
    this.buckets.addPacked(this.length++, parcel);
    this.byteLength += parcel.length;
  }

  /** A fresh copy. */
  get(index: number): T {
    return unpack(this.getPacked(index));
  }

  getPacked(index: number): Packed<T> {
    if (!(index >= 0 && index < this.length)) throw new RangeError(`no item ${index} on the shelf`);
    return this.buckets.read(index);
  }

  *[Symbol.iterator](): Generator<T> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  /** Like iterating, but an item's memory is used again once the next one is asked for. */
  *borrow(indices: Iterable<number> = range(0, this.length)): Generator<T> {
    for (const [, parcel] of this.buckets.borrow(indices)) yield unpack(parcel);
  }

  /** Frees it before its job ends. */
  dispose(): void {
    this.buckets.dispose();
  }
}
