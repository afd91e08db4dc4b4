import { Growable, NONE, withCapacity } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import type { Release } from '../memory/budget.js';
import { recycleBytes, takeBytes } from '../memory/buffer-pool.js';
import { nest, pack, type Packed } from '../parcel.js';
import { SpoolFile } from './spool-file.js';
import { SLAB_BYTES, type Spool, type Tenant } from './spool.js';

/** A value on its way from a task to a bucket. */
export interface Delivery<T> {
  readonly bucket: number;
  readonly parcel: Packed<T>;
}

/** For a task's result. */
export function deliver<T>(bucket: number, value: T): Delivery<T> {
  return { bucket, parcel: nest(value) };
}

// The fields of a bucket's record. Its data is a chain of extents on disk, then a chain of spans
// in memory. Both chains point backwards, so a record has a fixed size.
const BYTES = 0;
const SPAN_COUNT = 1;
const LAST_SPAN = 2;
const EXTENT_POSITION = 3;
const EXTENT_LENGTH = 4;
const RECORD = 5;

// The fields of a span, a stretch of one slab.
const SPAN_START = 0;
const SPAN_LENGTH = 1;
const SPAN_BEFORE = 2;
const SPAN = 3;

/** An extent starts with the position and the length of the one before it. */
const LINK_BYTES = 16;

/**
 * Any number of append-only lists of values, in memory while the budget allows and on disk after
 * that. Every service of the spool stands on it.
 */
export class Buckets<T> implements Tenant {
  /** Frees it before its job ends. */
  readonly dispose: Release;
  private readonly spool: Spool;
  private records = new Float64Array(RECORD);
  private readonly spans = new Growable(new Float64Array(SPAN));
  private bucketsInMemory: number[] = [];
  private slabs: Uint8Array[] = [];
  private bytesInMemory = 0;
  private file: SpoolFile | undefined;
  private isDisposed = false;
  private failedSpill: Error | undefined;

  constructor(job: Job) {
    this.spool = job.engine.spool;
    this.dispose = job.defer(() => {
      this.isDisposed = true;
      this.clearMemory();
      this.spool.dismiss(this);
      this.file?.close();
    });
    this.spool.admit(this);
  }

  get slabCount(): number {
    return this.slabs.length;
  }

  byteLength(bucket: number): number {
    return bucket * RECORD < this.records.length ? this.records[bucket * RECORD + BYTES] : 0;
  }

  add(bucket: number, value: T): void {
    const parcel = pack(value);
    this.addPacked(bucket, parcel);
    recycleBytes(parcel);
  }

  addAll(deliveries: readonly Delivery<T>[]): void {
    for (const { bucket, parcel } of deliveries) this.addPacked(bucket, parcel);
  }

  addPacked(bucket: number, parcel: Packed<T>): void {
    this.checkAlive();
    this.records = withCapacity(this.records, (bucket + 1) * RECORD);
    for (let done = 0; done < parcel.length;) {
      const offset = this.bytesInMemory % SLAB_BYTES;
      if (offset === 0) this.slabs.push(this.spool.takeSlab());
      const length = Math.min(parcel.length - done, SLAB_BYTES - offset);
      this.slabs[this.slabs.length - 1].set(parcel.subarray(done, done + length), offset);
      this.addSpan(bucket, length);
      done += length;
      if (offset === 0) this.spool.enforceLimit();
    }
  }

  /** All of a bucket's values in the order they were added, in a buffer from the pool. */
  read(bucket: number): Packed<T> {
    this.checkAlive();
    const length = this.byteLength(bucket);
    if (length === 0) return new Uint8Array(0);
    // Filled from the end. Each extent's link lands where the extent before it will go.
    const bytes = takeBytes(LINK_BYTES + length);
    let end = bytes.length;
    for (const span of this.spansOf(bucket).reverse()) bytes.set(span, (end -= span.length));
    const links = new DataView(bytes.buffer);
    let position = this.records[bucket * RECORD + EXTENT_POSITION];
    let extentLength = this.records[bucket * RECORD + EXTENT_LENGTH];
    while (extentLength > 0) {
      const link = end - extentLength - LINK_BYTES;
      this.file?.read(position, bytes.subarray(link, end));
      end -= extentLength;
      position = links.getFloat64(link, true);
      extentLength = links.getFloat64(link + 8, true);
    }
    return bytes.subarray(LINK_BYTES);
  }

  /** Reads buckets in turn. Each one's memory is used again once the next is asked for. */
  *borrow(buckets: Iterable<number>): Generator<[bucket: number, values: Packed<T>]> {
    for (const bucket of buckets) {
      const bytes = this.read(bucket);
      yield [bucket, bytes];
      recycleBytes(bytes);
    }
  }

  spill(): void {
    try {
      this.writeOut();
    } catch (error) {
      // The spill may have been for another job's sake, and this one must not read half of it.
      this.failedSpill = error as Error;
      throw error;
    } finally {
      this.clearMemory();
    }
  }

  private writeOut(): void {
    const file = (this.file ??= new SpoolFile(this.spool.folder));
    const link = new DataView(new ArrayBuffer(LINK_BYTES));
    for (const bucket of this.bucketsInMemory) {
      const record = this.records.subarray(bucket * RECORD, (bucket + 1) * RECORD);
      link.setFloat64(0, record[EXTENT_POSITION], true);
      link.setFloat64(8, record[EXTENT_LENGTH], true);
      record[EXTENT_POSITION] = file.length;
      file.append(new Uint8Array(link.buffer));
      for (const span of this.spansOf(bucket)) file.append(span);
      record[EXTENT_LENGTH] = file.length - record[EXTENT_POSITION] - LINK_BYTES;
      record[SPAN_COUNT] = 0;
    }
    this.spool.spilledBytes += this.bytesInMemory;
  }

  private addSpan(bucket: number, length: number): void {
    const { records, spans } = this;
    const record = bucket * RECORD;
    const isFirst = records[record + SPAN_COUNT]++ === 0;
    if (isFirst) this.bucketsInMemory.push(bucket);
    const span = spans.length;
    spans.push(this.bytesInMemory);
    spans.push(length);
    spans.push(isFirst ? NONE : records[record + LAST_SPAN]);
    records[record + LAST_SPAN] = span;
    records[record + BYTES] += length;
    this.bytesInMemory += length;
  }

  /** The bucket's bytes in memory, oldest first. */
  private spansOf(bucket: number): Uint8Array[] {
    const { values } = this.spans;
    const views = new Array<Uint8Array>(this.records[bucket * RECORD + SPAN_COUNT]);
    let span = this.records[bucket * RECORD + LAST_SPAN];
    for (let i = views.length - 1; i >= 0; i--, span = values[span + SPAN_BEFORE]) {
      const slab = this.slabs[Math.floor(values[span + SPAN_START] / SLAB_BYTES)];
      const offset = values[span + SPAN_START] % SLAB_BYTES;
      views[i] = slab.subarray(offset, offset + values[span + SPAN_LENGTH]);
    }
    return views;
  }

  private clearMemory(): void {
    this.spool.returnSlabs(this.slabs);
    this.slabs = [];
    this.bucketsInMemory = [];
    this.spans.length = 0;
    this.bytesInMemory = 0;
  }

  private checkAlive(): void {
    if (this.failedSpill) throw this.failedSpill;
    if (this.isDisposed) throw new Error('a spool store was used after it was freed');
  }
}
