import { NONE } from '@meshpipe/core/internal';
import type { Words } from './words.js';

/** A few integers among many, ascending: a bit vector that costs nothing for its zeros. */
export class SortedSet {
  readonly members: Words;

  constructor(members: Words) {
    this.members = members;
  }

  /** How many members are below `value`. */
  rank(value: number): number {
    let low = 0;
    for (let high = this.members.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.members.get(middle) < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  indexOf(value: number): number {
    const rank = this.rank(value);
    return rank < this.members.length && this.members.get(rank) === value ? rank : NONE;
  }

  /** How many integers from 0 up to `value` are no members, or NONE if it is one itself. */
  rankOutside(value: number): number {
    const rank = this.rank(value);
    return rank < this.members.length && this.members.get(rank) === value ? NONE : value - rank;
  }

  /** The inverse of `rankOutside`. */
  selectOutside(rank: number): number {
    let low = 0;
    for (let high = this.members.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.members.get(middle) - middle <= rank) low = middle + 1;
      else high = middle;
    }
    return rank + low;
  }
}
