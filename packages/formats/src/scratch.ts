import { withCapacity, type TypedArray } from '@meshpipe/core/internal';

/**
 * An array that is used again and again, since fresh memory costs more than filling it.
 * A task may return a view of it, because its result is packed before the next task starts.
 */
export class Scratch<T extends TypedArray> {
  private values: T;

  constructor(storage: T) {
    this.values = storage;
  }

  /** At least `length` values, with those that were written before. */
  atLeast(length: number): T {
    return (this.values = withCapacity(this.values, length));
  }
}
