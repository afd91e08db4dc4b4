// Lists of vertices, and how to tell which of them name the same entity.
import {
  gatherRows,
  hash32,
  hashInteger,
  selectCells,
  type CellBatch,
} from '@meshpipe/core/internal';

/** Row `r` is `indices[offsets[r]]` up to `indices[offsets[r + 1]]`. Floats count past 2^32. */
export interface Rows {
  readonly offsets: Uint32Array;
  readonly indices: Uint32Array | Float64Array;
}

/** Rows that are each ascending, so that equal sets are equal rows. */
export interface Keys extends Rows {
  readonly indices: Float64Array;
}

export interface RowNumbers {
  /** Equal rows have one number. Numbers go by first appearance. */
  readonly numbers: Uint32Array;
  /** The first row with each number. */
  readonly firsts: Uint32Array;
}

const LONGEST_INSERTION_SORT = 16;

export const countRows = ({ offsets }: Rows): number => offsets.length - 1;

export function longestRow(offsets: Uint32Array): number {
  let longest = 0;
  for (let row = 1; row < offsets.length; row++) {
    longest = Math.max(longest, offsets[row] - offsets[row - 1]);
  }
  return longest;
}

/** Rows as cells with no attributes, for the functions that cut and join cells. */
export function asPolygons<T extends Rows>({
  offsets,
  indices,
}: T): CellBatch & Pick<T, keyof Rows> {
  return { type: 'polygon', offsets, indices, cellAttributes: [], cornerAttributes: [] };
}

export function selectRows<T extends Rows>(rows: T, chosen: Uint32Array): Pick<T, keyof Rows> {
  const { offsets, indices } = selectCells(asPolygons(rows), chosen);
  return { offsets, indices };
}

/** The row of each index. */
export function rowOfEach(offsets: Uint32Array): Uint32Array {
  const rows = new Uint32Array(offsets[offsets.length - 1]);
  for (let row = 0, at = 0; at < rows.length; row++) {
    while (at < offsets[row + 1]) rows[at++] = row;
  }
  return rows;
}

/** A row's value for each of its indices. */
export function spreadOverRows(values: Uint32Array, offsets: Uint32Array): Uint32Array {
  return gatherRows(values, 1, rowOfEach(offsets));
}

function insertionSort(values: Float64Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const value = values[next];
    let at = next;
    for (; at > start && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** A sorted copy of each row. The rows keep their own order, which gives a face its outline. */
export function keysOf({ offsets, indices }: Rows): Keys {
  const sorted = new Float64Array(indices);
  for (let row = 0; row + 1 < offsets.length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (end - start > LONGEST_INSERTION_SORT) sorted.subarray(start, end).sort();
    else insertionSort(sorted, start, end);
  }
  return { offsets, indices: sorted };
}

function hashRow({ offsets, indices }: Keys, row: number, seed: number): number {
  let hash = seed;
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    hash = (Math.imul(hash, 0x9e3779b1) + hashInteger(indices[at])) | 0;
  }
  return hash32(hash);
}

function areEqual({ offsets, indices }: Keys, a: number, b: number): boolean {
  const length = offsets[a + 1] - offsets[a];
  if (length !== offsets[b + 1] - offsets[b]) return false;
  for (let k = 0; k < length; k++) {
    if (indices[offsets[a] + k] !== indices[offsets[b] + k]) return false;
  }
  return true;
}

/** @param groups Rows of different groups are never equal. */
export function numberRows(
  keys: Keys,
  groups: Uint32Array = new Uint32Array(countRows(keys)),
): RowNumbers {
  const numbers = new Uint32Array(countRows(keys));
  const firsts = new Uint32Array(numbers.length);
  // Open addressing, at most two thirds full. A slot holds a first row plus one, or 0.
  const slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.5 * numbers.length + 2)));
  const mask = slots.length - 1;
  let count = 0;
  for (let row = 0; row < numbers.length; row++) {
    let slot = hashRow(keys, row, groups[row]) & mask;
    let first = slots[slot] - 1;
    while (first >= 0 && !(groups[first] === groups[row] && areEqual(keys, first, row))) {
      slot = (slot + 1) & mask;
      first = slots[slot] - 1;
    }
    if (first >= 0) {
      numbers[row] = numbers[first];
    } else {
      slots[slot] = row + 1;
      firsts[count] = row;
      numbers[row] = count++;
    }
  }
  return { numbers, firsts: firsts.slice(0, count) };
}
