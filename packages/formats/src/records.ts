// Rows of numbers as most formats write them, and their binary form. text/print-records.ts prints them.
import {
  bytesOf,
  fixedCorners,
  scalarBytes,
  type Cells,
  type TypedArray,
} from '@meshpipe/core/internal';
import type { Scratch } from './scratch.js';

export const TRIPLE_BYTES = 13;

/** Some values of every record, written in the type of their array. */
export interface Field {
  readonly values: TypedArray;
  /** The values of a record, or of each of its corners where there are `offsets`. */
  readonly size: number;
  readonly offsets?: Uint32Array;
  /** Set where a record's values follow their count, which has this type. */
  readonly countType?: 'uint8' | 'uint32';
}

export interface Records {
  readonly count: number;
  readonly fields: readonly Field[];
}

/** A field of `size` values for each corner of each cell. */
export function cornerField(cells: Cells, values: TypedArray, size: number): Field {
  return cells.offsets
    ? { values, size, offsets: cells.offsets }
    : { values, size: size * fixedCorners(cells) };
}

/** Where each record starts, and where the last one ends. */
function recordStarts({ count, fields }: Records): Uint32Array {
  const starts = new Uint32Array(count + 1);
  let fixedBytes = 0;
  for (const { values, size, offsets, countType } of fields) {
    const bytes = size * values.BYTES_PER_ELEMENT;
    fixedBytes += (countType ? scalarBytes(countType) : 0) + (offsets ? 0 : bytes);
    if (offsets) for (let i = 0; i <= count; i++) starts[i] += bytes * offsets[i];
  }
  for (let i = 0; i <= count; i++) starts[i] += fixedBytes * i;
  return starts;
}

/** The values as a file stores them, in a buffer that starts at a word. */
function storedBytes(values: TypedArray, isLittle: boolean): Uint8Array {
  const width = values.BYTES_PER_ELEMENT;
  if ((isLittle || width === 1) && values.byteOffset % 4 === 0) return bytesOf(values);
  const copy = Buffer.from(bytesOf(values).slice().buffer);
  if (isLittle || width === 1) return new Uint8Array(copy.buffer);
  if (width === 2) copy.swap16();
  else if (width === 4) copy.swap32();
  else copy.swap64();
  return new Uint8Array(copy.buffer);
}

/** Writes a field at each record's cursor, and moves the cursors past it. */
function packField(field: Field, target: DataView, cursors: Uint32Array, isLittle: boolean): void {
  const { size, offsets, countType } = field;
  const width = field.values.BYTES_PER_ELEMENT;
  const bytes = storedBytes(field.values, isLittle);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  const countBytes = countType ? scalarBytes(countType) : 0;
  for (let record = 0, from = 0; record < cursors.length; record++) {
    const length = offsets ? size * (offsets[record + 1] - offsets[record]) : size;
    let at = cursors[record];
    if (countBytes === 1) target.setUint8(at, length);
    else if (countBytes === 4) target.setUint32(at, length, isLittle);
    at += countBytes;
    const end = at + length * width;
    if (width >= 4) for (; at < end; at += 4) target.setInt32(at, words[from++], true);
    else for (; at < end; at++) target.setUint8(at, bytes[from++]);
    cursors[record] = end;
  }
}

/** The commonest faces: a byte that says 3, and three words. */
function packTriples(values: Uint32Array, target: DataView, isLittle: boolean): void {
  for (let i = 0, at = 0; i < values.length; i += 3, at += TRIPLE_BYTES) {
    target.setUint8(at, 3);
    target.setUint32(at + 1, values[i], isLittle);
    target.setUint32(at + 5, values[i + 1], isLittle);
    target.setUint32(at + 9, values[i + 2], isLittle);
  }
}

/** The result may lie in `scratch`. */
export function packRecords(
  records: Records,
  isLittle: boolean,
  scratch: Scratch<Uint8Array>,
): Uint8Array {
  const { count, fields } = records;
  const [{ values, size, offsets, countType }] = fields;
  if (fields.length === 1 && !countType) return storedBytes(values, isLittle);
  const areTriples = fields.length === 1 && size === 3 && !offsets && countType === 'uint8';
  if (areTriples && values instanceof Uint32Array) {
    const bytes = scratch.atLeast(TRIPLE_BYTES * count);
    packTriples(values, new DataView(bytes.buffer), isLittle);
    return bytes.subarray(0, TRIPLE_BYTES * count);
  }
  const starts = recordStarts(records);
  const bytes = scratch.atLeast(starts[count]);
  const target = new DataView(bytes.buffer);
  for (const field of fields) packField(field, target, starts.subarray(0, count), isLittle);
  return bytes.subarray(0, starts[count]);
}
