import {
  allocate,
  convertArray,
  createAttribute,
  viewAs,
  type Attribute,
  type TypedArray,
  type Vertices,
} from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import { viewOf } from './header.js';
import { storedBytes, type PointField } from './point-layout.js';
import { scaleCounts } from './scaling.js';

export interface PointLayout {
  readonly recordBytes: number;
  readonly scales: readonly number[];
  readonly offsets: readonly number[];
  readonly fields: readonly PointField[];
}

export interface PointBatch extends Vertices {
  /** For each attribute, the bits of its 16-bit words or-ed together; so 0 only if all are 0. */
  readonly usedBits: readonly number[];
}

function readCounts(view: DataView, stride: number, counts: Float64Array): void {
  for (let from = 0, to = 0; to < counts.length; from += stride, to += 3) {
    counts[to] = view.getInt32(from, true);
    counts[to + 1] = view.getInt32(from + 4, true);
    counts[to + 2] = view.getInt32(from + 8, true);
  }
}

function readBytes(
  records: Uint8Array,
  stride: number,
  shift: number,
  mask: number,
  target: Uint8Array,
  size: number,
): number {
  let used = 0;
  for (let from = 0, to = 0; to < target.length; from += stride) {
    for (let k = 0; k < size; k++) used |= target[to++] = (records[from + k] >> shift) & mask;
  }
  return used;
}

function readWords(view: DataView, stride: number, target: Uint16Array, size: number): number {
  let used = 0;
  for (let from = 0, to = 0; to < target.length; from += stride) {
    for (let k = 0; k < size; k++) used |= target[to++] = view.getUint16(from + 2 * k, true);
  }
  return used;
}

function asNumbers(buffer: ArrayBufferLike, { type }: PointField): TypedArray {
  if (type === 'int64') return Float64Array.from(new BigInt64Array(buffer), Number);
  if (type === 'uint64') return Float64Array.from(new BigUint64Array(buffer), Number);
  return viewAs(type, buffer, 0, buffer.byteLength / storedBytes(type));
}

function scaled(stored: TypedArray, { type, scaling }: PointField): TypedArray {
  if (!scaling) return stored;
  const values = convertArray(stored, 'float64') as Float64Array;
  scaling.forEach(([scale, offset], k) => {
    if (!type.startsWith('float')) return scaleCounts(values, k, scaling.length, scale, offset);
    for (let i = k; i < values.length; i += scaling.length) values[i] = values[i] * scale + offset;
  });
  return values;
}

function readField(records: Uint8Array, stride: number, field: PointField): [Attribute, number] {
  const { name, at, type, size = 1, bits: [shift, width] = [0, 8], blend } = field;
  const bytes = storedBytes(type);
  const target = allocate('uint8', (records.length / stride) * size * bytes) as Uint8Array;
  const source = records.subarray(at);
  const used =
    bytes === 1
      ? readBytes(source, stride, shift, (1 << width) - 1, target, size)
      : readWords(viewOf(source), stride, new Uint16Array(target.buffer), (size * bytes) / 2);
  return [createAttribute(name, size, scaled(asNumbers(target.buffer, field), field), blend), used];
}

export function decodeRecords(records: Uint8Array, layout: PointLayout): PointBatch {
  const { recordBytes, scales, offsets, fields } = layout;
  const positions = new Float64Array((3 * records.length) / recordBytes);
  readCounts(viewOf(records), recordBytes, positions);
  for (let axis = 0; axis < 3; axis++) scaleCounts(positions, axis, 3, scales[axis], offsets[axis]);
  const read = fields.map((field) => readField(records, recordBytes, field));
  return {
    positions,
    vertexAttributes: read.map(([attribute]) => attribute),
    usedBits: read.map(([, used]) => used),
  };
}

/** The records, their attributes, and the copy of those in the reply. */
export const DECODING_EXPANSION = 8;

export const decodePoints = defineTask(
  import.meta.url,
  'decodePoints',
  ({ records, layout }: { records: Uint8Array; layout: PointLayout }) =>
    decodeRecords(records, layout),
  (_, bytes) => DECODING_EXPANSION * bytes,
);
