import { NONE, withCapacity } from '@meshpipe/core/internal';

/**
 * Pairs of integers that are taken and given back. A handle is below NONE, so one slot can hold an
 * index, NONE or a handle, and needs no flag to say which.
 */
export class PairPool {
  private values = new Int32Array(0);
  private length = 0;
  /** Free pairs are chained through their second halves. */
  private free = NONE;

  get byteLength(): number {
    return this.values.byteLength;
  }

  first(pair: number): number {
    return this.values[-2 - pair];
  }

  second(pair: number): number {
    return this.values[-1 - pair];
  }

  take(first: number, second: number): number {
    let pair = this.free;
    if (pair === NONE) {
      pair = -2 - this.length;
      this.length += 2;
      this.values = withCapacity(this.values, this.length);
    } else {
      this.free = this.second(pair);
    }
    this.values[-2 - pair] = first;
    this.values[-1 - pair] = second;
    return pair;
  }

  release(pair: number): void {
    this.values[-1 - pair] = this.free;
    this.free = pair;
  }

  trim(): void {
    this.values = this.values.slice(0, this.length);
  }
}

export const isPair = (slot: number): boolean => slot < NONE;
