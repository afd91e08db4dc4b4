// Moves rows of any typed array. Rows travel as words or bytes, so every loop here meets one
// array type and stays fast, and every bit is kept.
import { allocateLike, bytesOf, type TypedArray } from './arrays.js';

function wordsOf(array: TypedArray): Int32Array {
  return new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);
}

function isWordAligned(array: TypedArray, rowBytes: number): boolean {
  return rowBytes % 4 === 0 && array.byteOffset % 4 === 0;
}

// V8 loads an array's address anew in each turn of a loop, and many processors hold those loads
// back behind the last store. So these loops read several values and then write them.

function gatherSingles(from: Int32Array, rows: Uint32Array, to: Int32Array): void {
  const rest = rows.length % 4;
  for (let i = 0; i < rest; i++) to[i] = from[rows[i]];
  for (let i = rest; i < rows.length; i += 4) {
    const a = from[rows[i]];
    const b = from[rows[i + 1]];
    const c = from[rows[i + 2]];
    const d = from[rows[i + 3]];
    to[i] = a;
    to[i + 1] = b;
    to[i + 2] = c;
    to[i + 3] = d;
  }
}

function gatherPairs(from: Int32Array, width: number, rows: Uint32Array, to: Int32Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let start = rows[i] * width, end = at + width; at < end; at += 2, start += 2) {
      const a = from[start];
      const b = from[start + 1];
      to[at] = a;
      to[at + 1] = b;
    }
  }
}

function gatherTriples(from: Int32Array, rows: Uint32Array, to: Int32Array): void {
  for (let i = 0; i < rows.length; i++) {
    const start = 3 * rows[i];
    const a = from[start];
    const b = from[start + 1];
    const c = from[start + 2];
    to[3 * i] = a;
    to[3 * i + 1] = b;
    to[3 * i + 2] = c;
  }
}

function gatherQuadruples(from: Int32Array, rows: Uint32Array, to: Int32Array): void {
  for (let i = 0; i < rows.length; i++) {
    const start = 4 * rows[i];
    const a = from[start];
    const b = from[start + 1];
    const c = from[start + 2];
    const d = from[start + 3];
    to[4 * i] = a;
    to[4 * i + 1] = b;
    to[4 * i + 2] = c;
    to[4 * i + 3] = d;
  }
}

function gatherAny(from: Int32Array, width: number, rows: Uint32Array, to: Int32Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rows[i] * width;
    for (let k = 0; k < width; k++) to[at++] = from[start + k];
  }
}

function gatherWords(from: Int32Array, width: number, rows: Uint32Array, to: Int32Array): void {
  if (width === 1) gatherSingles(from, rows, to);
  else if (width === 3) gatherTriples(from, rows, to);
  else if (width === 4) gatherQuadruples(from, rows, to);
  else if (width % 2 === 0) gatherPairs(from, width, rows, to);
  else gatherAny(from, width, rows, to);
}

function gatherBytes(from: Uint8Array, width: number, rows: Uint32Array, to: Uint8Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rows[i] * width;
    for (let k = 0; k < width; k++) to[at++] = from[start + k];
  }
}

function scatterWords(from: Int32Array, width: number, rows: Uint32Array, to: Int32Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rows[i] * width;
    for (let k = 0; k < width; k++) to[start + k] = from[at++];
  }
}

function scatterBytes(from: Uint8Array, width: number, rows: Uint32Array, to: Uint8Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rows[i] * width;
    for (let k = 0; k < width; k++) to[start + k] = from[at++];
  }
}

/** A new array whose row `i` is row `rows[i]` of `values`. A row has `size` values. */
export function gatherRows<T extends TypedArray>(values: T, size: number, rows: Uint32Array): T {
  const gathered = allocateLike(values, rows.length * size);
  const rowBytes = size * values.BYTES_PER_ELEMENT;
  if (isWordAligned(values, rowBytes)) {
    gatherWords(wordsOf(values), rowBytes / 4, rows, wordsOf(gathered));
  } else {
    gatherBytes(bytesOf(values), rowBytes, rows, bytesOf(gathered));
  }
  return gathered;
}

/** Writes row `i` of `values` to row `rows[i]` of `target`, which has the same type. */
export function scatterRows<T extends TypedArray>(
  values: T,
  size: number,
  rows: Uint32Array,
  target: T,
): void {
  const rowBytes = size * values.BYTES_PER_ELEMENT;
  if (isWordAligned(values, rowBytes) && isWordAligned(target, rowBytes)) {
    scatterWords(wordsOf(values), rowBytes / 4, rows, wordsOf(target));
  } else {
    scatterBytes(bytesOf(values), rowBytes, rows, bytesOf(target));
  }
}

/** Group `g` is `members[starts[g]]` up to `members[starts[g + 1]]`, ascending. */
export interface Groups {
  readonly starts: Uint32Array;
  readonly members: Uint32Array;
}

function countMembers(groupOf: Uint32Array, groupCount: number): Uint32Array {
  const starts = new Uint32Array(groupCount + 1);
  for (let i = 0; i < groupOf.length; i++) starts[groupOf[i] + 1]++;
  return starts;
}

function accumulate(counts: Uint32Array): Uint32Array {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts;
}

function listMembers(groupOf: Uint32Array, next: Uint32Array): Uint32Array {
  const members = new Uint32Array(groupOf.length);
  for (let i = 0; i < groupOf.length; i++) members[next[groupOf[i]]++] = i;
  return members;
}

/** Sorts the indices of `groupOf` by their group, which is below `groupCount`. Stable. */
export function groupIndices(groupOf: Uint32Array, groupCount: number): Groups {
  const starts = accumulate(countMembers(groupOf, groupCount));
  return { starts, members: listMembers(groupOf, starts.slice(0, groupCount)) };
}

export function membersOf({ starts, members }: Groups, group: number): Uint32Array {
  return members.subarray(starts[group], starts[group + 1]);
}

/** Each group that has members, with them, in ascending order. */
export function* eachGroup(
  groupOf: Uint32Array,
  groupCount: number,
): Generator<[group: number, members: Uint32Array]> {
  const groups = groupIndices(groupOf, groupCount);
  for (let group = 0; group < groupCount; group++) {
    if (groups.starts[group + 1] > groups.starts[group]) yield [group, membersOf(groups, group)];
  }
}
