// Rows of numbers as most formats write them, and their binary form. text/print-records.ts prints them.
import {
  bytesOf,
  fixedCorners,
  scalarBytes,
  type Cells,
  type TypedArray,
} from '@meshpipe/core/internal';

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

export function packRecords(records: Records, isLittle: boolean): Uint8Array {
  const { count, fields } = records;
  const [first] = fields;
  if (fields.length === 1 && !first.countType) return storedBytes(first.values, isLittle);
  const starts = recordStarts(records);
  const target = new DataView(new ArrayBuffer(starts[count]));
  for (const field of fields) packField(field, target, starts.subarray(0, count), isLittle);
  return new Uint8Array(target.buffer);
}
