import { damaged } from '../entropy/coder.js';

/** The heads of a few columns, row by row, and then a row of zeros. */
export interface Heads {
  readonly values: Float64Array;
  /** How many values a row has room for, */
  readonly width: number;
  /** and how many of them are in use. The others are 0. */
  readonly size: number;
}

/** Heads that are blended stay this near to 0, so that a guess is exact and fits 32 bits. */
export const BLEND_LIMIT = 2 ** 25;

export function checkedHead(head: number, limit: number): number {
  if (Math.abs(head) > limit) throw damaged('a value is out of range');
  return head;
}
