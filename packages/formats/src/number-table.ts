// Rows of numbers of one width, as the formats of solvers list their vertices and cells.
import {
  createAttribute,
  findNonFinite,
  type Attribute,
  type TypedArray,
} from '@meshpipe/core/internal';
import { narrowIndices } from './faces.js';
import { NOT_FINITE, faultAt, indexOutOfRange } from './io/failures.js';

export interface NumberTable {
  readonly values: Float64Array;
  readonly width: number;
  /** Where a value stands, as in "line 8". */
  readonly place: (index: number) => string;
}

export const isInt32 = (value: number): boolean => (value | 0) === value;

export function rowsOf({ values, width }: Pick<NumberTable, 'values' | 'width'>): number {
  return values.length / width;
}

/** `size` values of each row from column `first` on; those past the `present` ones are `missing`. */
export function columns(
  table: Float64Array,
  width: number,
  first: number,
  present: number,
  size = present,
  missing = 0,
): Float64Array {
  const values = new Float64Array((table.length / width) * size);
  if (missing !== 0) values.fill(missing);
  for (let from = first, to = 0; to < values.length; from += width, to += size) {
    for (let k = 0; k < present; k++) values[to + k] = table[from + k];
  }
  return values;
}

/** Finite positions from column `first` on. In two dimensions, z is 0. */
export function positionsIn(table: NumberTable, first: number, dimension: number): Float64Array {
  const positions = columns(table.values, table.width, first, dimension, 3);
  const wrong = findNonFinite(positions);
  if (wrong >= 0) throw faultAt(table.place(wrong * table.width), NOT_FINITE);
  return positions;
}

/** The attribute `label` from one column. It is absent where all are 0, which means the same. */
export function labelsIn({ values, width, place }: NumberTable, column: number): Attribute[] {
  const labels = new Int32Array(values.length / width);
  let anyBits = 0;
  for (let row = 0, at = column; row < labels.length; row++, at += width) {
    labels[row] = values[at];
    anyBits |= labels[row];
    if (labels[row] !== values[at]) throw faultAt(place(at), notALabel(values[at]));
  }
  return anyBits === 0 ? [] : [createAttribute('label', 1, labels)];
}

export function notALabel(value: number): string {
  return `${value} is no marker, since it is not a whole number of 32 bits; correct it`;
}

/** How a file numbers its vertices. */
export interface Numbering {
  readonly first: 0 | 1;
  readonly count: number;
}

/** Indices from 0. Corner `k` of a cell is in column `first + order[k]`. */
export function indicesIn(
  { values, width, place }: NumberTable,
  first: number,
  order: readonly number[],
  numbering: Numbering,
): Uint32Array | Float64Array {
  const indices = new Float64Array((values.length / width) * order.length);
  const { first: base, count } = numbering;
  for (let from = first, to = 0; to < indices.length; from += width) {
    for (let k = 0; k < order.length; k++) {
      const index = values[from + order[k]] - base;
      if (!(index >= 0 && index < count && Math.floor(index) === index)) {
        throw faultAt(place(from + order[k]), indexOutOfRange(index + base, count, base));
      }
      indices[to++] = index;
    }
  }
  return narrowIndices(indices, count);
}

/** The order of corners that stay as they are. */
export function sameOrder(corners: number): number[] {
  return Array.from({ length: corners }, (_, corner) => corner);
}

/** The inverse of `indicesIn`: each cell's corners in the file's order, counted from 1. */
export function storedIndices(indices: TypedArray, order: readonly number[]): Uint32Array {
  const stored = new Uint32Array(indices.length);
  for (let start = 0; start < stored.length; start += order.length) {
    for (let k = 0; k < order.length; k++) stored[start + order[k]] = indices[start + k] + 1;
  }
  return stored;
}
