import { allocateLike, type TypedArray } from './arrays.js';

/** `array` if it holds `length` values, or else a copy at least twice as long. */
export function withCapacity<T extends TypedArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const grown = allocateLike(array, Math.max(length, 2 * array.length));
  grown.set(array);
  return grown;
}

/**
 * A typed array that grows at its end. `push` is shared by every array type, so the hottest
 * loops call `reserve` and write to `values` themselves.
 */
export class Growable<T extends TypedArray> {
  /** Valid up to `length`. Replaced when it grows. */
  values: T;
  length = 0;

  /** @param storage Sets the type and the first capacity. */
  constructor(storage: T) {
    this.values = storage;
  }

  /** Makes room for `count` more values. */
  reserve(count: number): T {
    this.values = withCapacity(this.values, this.length + count);
    return this.values;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  append(values: ArrayLike<number>): void {
    this.reserve(values.length).set(values, this.length);
    this.length += values.length;
  }

  /** The values so far, not copied. */
  view(): T {
    return this.values.subarray(0, this.length) as T;
  }
}
