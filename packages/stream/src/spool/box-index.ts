import { gapBetween, type Bounds } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { MIB, type Release } from '../memory/budget.js';
import { pack, unpack } from '../parcel.js';
import { Shelf } from './shelf.js';

const LARGEST_CACHE = 256 * MIB;

export interface BoxMatch {
  readonly item: number;
  /** The least distance from the query's box to the item's. */
  readonly gap: number;
}

/** The query service: plain values of any total size, found by their boxes. */
export class BoxIndex<T> {
  private readonly shelf: Shelf<T>;
  private readonly boxes: Bounds[] = [];
  private readonly sizes: number[] = [];
  /** Least recently used first. */
  private readonly cache = new Map<number, T>();
  private readonly cacheLimit: number;
  private readonly release: Release;
  private cachedBytes = 0;

  constructor(job: Job) {
    this.shelf = new Shelf(job);
    this.cacheLimit = Math.min(LARGEST_CACHE, job.engine.budget.cacheBytes() / 2);
    this.release = job.reserve(this.cacheLimit, 'the cache of nearby chunks');
  }

  get length(): number {
    return this.boxes.length;
  }

  /** Stores a copy as item number `length`. */
  add(box: Bounds, value: T): void {
    const parcel = pack(value);
    this.shelf.pushPacked(parcel);
    this.boxes.push(box);
    this.sizes.push(parcel.length);
    this.remember(this.length - 1, unpack(parcel));
  }

  boxOf(item: number): Bounds {
    return this.boxes[item];
  }

  /** The items within `reach` of `box`: nearest first, then in the order they were added. */
  query(box: Bounds, reach = 0): BoxMatch[] {
    const matches: BoxMatch[] = [];
    this.boxes.forEach((other, item) => {
      const gap = gapBetween(box, other);
      if (gap <= reach && gap < Infinity) matches.push({ item, gap });
    });
    return matches.sort((a, b) => a.gap - b.gap);
  }

  /** The value is shared with the cache: do not change it. */
  get(item: number): T {
    const value = this.cache.get(item) ?? this.shelf.get(item);
    this.forget(item);
    this.remember(item, value);
    return value;
  }

  /** Frees it before its job ends. */
  dispose(): void {
    this.cache.clear();
    this.shelf.dispose();
    this.release();
  }

  private remember(item: number, value: T): void {
    this.cache.set(item, value);
    this.cachedBytes += this.sizes[item];
    for (const oldest of this.cache.keys()) {
      if (this.cachedBytes <= this.cacheLimit) break;
      this.forget(oldest);
    }
  }

  private forget(item: number): void {
    if (this.cache.delete(item)) this.cachedBytes -= this.sizes[item];
  }
}
