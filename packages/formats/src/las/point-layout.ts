// Where each attribute lies in a point record.
import { scalarBytes, type Blend, type ScalarType } from '@meshpipe/core/internal';
import { faultAt } from '../io/failures.js';
import { DAMAGED, FIRST_EXTENDED, POINT_BYTES, textOf, viewOf, type Header } from './header.js';

export type StoredType = ScalarType | 'int64' | 'uint64';

export interface PointField {
  readonly name: string;
  readonly at: number;
  readonly type: StoredType;
  /** Default: 1. */
  readonly size?: number;
  /** The lowest bit and the count of bits, for a part of a byte. */
  readonly bits?: readonly [number, number];
  /** A scale and an offset for each component. */
  readonly scaling?: readonly (readonly [number, number])[];
  readonly blend?: Blend;
}

const MOST_EXTRA_FIELDS = 64;
const DESCRIPTOR_BYTES = 192;
const [HAS_SCALE, HAS_OFFSET] = [8, 16];
// prettier-ignore
const EXTRA_TYPES: readonly StoredType[] = [
  'uint8', 'int8', 'uint16', 'int16', 'uint32', 'int32', 'uint64', 'int64', 'float32', 'float64',
];

/** By point format: the places of the time, the colour and the near infrared, where it has them. */
// prettier-ignore
const OPTIONAL_PLACES = [
  [0, 0, 0], [20, 0, 0], [0, 20, 0], [20, 28, 0], [20, 0, 0], [20, 28, 0],
  [22, 0, 0], [22, 30, 0], [22, 30, 36], [22, 0, 0], [22, 30, 36],
];
export const WAVEFORM_FORMATS = [4, 5, 9, 10];

export const storedBytes = (type: StoredType): number =>
  type === 'int64' || type === 'uint64' ? 8 : scalarBytes(type);

function bits(name: string, at: number, lowest: number, count: number): PointField {
  return { name, at, type: 'uint8', bits: [lowest, count] };
}

function legacyFields(minorVersion: number): PointField[] {
  // LAS 1.0 has no flags in the byte of the class.
  const classBits = minorVersion === 0 ? 8 : 5;
  return [
    bits('classification', 15, 0, classBits),
    bits('classificationFlags', 15, classBits, 3),
    bits('returnNumber', 14, 0, 3),
    bits('numberOfReturns', 14, 3, 3),
    bits('scanDirection', 14, 6, 1),
    bits('edgeOfFlightLine', 14, 7, 1),
    { name: 'scanAngle', at: 16, type: 'int8', blend: 'interpolate' },
    { name: 'userData', at: 17, type: 'uint8' },
    { name: 'pointSourceId', at: 18, type: 'uint16' },
  ];
}

const EXTENDED_FIELDS: readonly PointField[] = [
  { name: 'classification', at: 16, type: 'uint8' },
  bits('classificationFlags', 15, 0, 4),
  bits('returnNumber', 14, 0, 4),
  bits('numberOfReturns', 14, 4, 4),
  bits('scannerChannel', 15, 4, 2),
  bits('scanDirection', 15, 6, 1),
  bits('edgeOfFlightLine', 15, 7, 1),
  { name: 'scanAngle', at: 18, type: 'int16', scaling: [[0.006, 0]] },
  { name: 'userData', at: 17, type: 'uint8' },
  { name: 'pointSourceId', at: 20, type: 'uint16' },
];

function standardFields({ format, minorVersion }: Header): PointField[] {
  const [time, color, infrared] = OPTIONAL_PLACES[format];
  const optional: PointField[] = [
    { name: 'gpsTime', at: time, type: 'float64' },
    { name: 'color', at: color, type: 'uint16', size: 3 },
    { name: 'nearInfrared', at: infrared, type: 'uint16', blend: 'interpolate' },
  ];
  return [
    { name: 'intensity', at: 12, type: 'uint16' },
    ...(format < FIRST_EXTENDED ? legacyFields(minorVersion) : EXTENDED_FIELDS),
    ...optional.filter(({ at }) => at > 0),
  ];
}

function describedField(descriptor: Uint8Array, at: number): PointField {
  const view = viewOf(descriptor);
  const [code, options] = descriptor.subarray(2, 4);
  const size = Math.ceil(code / EXTRA_TYPES.length);
  const scaling = Array.from({ length: size }, (_, k): [number, number] => [
    options & HAS_SCALE ? view.getFloat64(112 + 8 * k, true) : 1,
    options & HAS_OFFSET ? view.getFloat64(136 + 8 * k, true) : 0,
  ]);
  const name = textOf(descriptor.subarray(4, 36)) || 'extra';
  if (size > 3 || !scaling.flat().every((x) => Math.abs(x) < 1e100)) {
    throw faultAt('the record of extra bytes', `a type or a scale is not valid, so ${DAMAGED}`);
  }
  const isScaled = scaling.some(([scale, offset]) => scale !== 1 || offset !== 0);
  const type = EXTRA_TYPES[(code - 1) % EXTRA_TYPES.length];
  return { name, at, type, size, scaling: isScaled ? scaling : undefined };
}

export function pointFields(header: Header, warn: (message: string) => void): PointField[] {
  const fields = standardFields(header);
  const most = fields.length + MOST_EXTRA_FIELDS;
  const { extraBytes = new Uint8Array(0) } = header.records;
  let at = POINT_BYTES[header.format];
  let unread = header.recordBytes - at;
  for (let start = 0; start + DESCRIPTOR_BYTES <= extraBytes.length; start += DESCRIPTOR_BYTES) {
    const descriptor = extraBytes.subarray(start, start + DESCRIPTOR_BYTES);
    // Type 0 stands for as many unknown bytes as its options say.
    if (descriptor[2] === 0) {
      at += descriptor[3];
      continue;
    }
    const field = describedField(descriptor, at);
    const bytes = (field.size ?? 1) * storedBytes(field.type);
    // Tools that strip the extra bytes often leave their description.
    if ((at += bytes) > header.recordBytes || fields.length === most) break;
    let { name } = field;
    while (fields.some((known) => known.name === name)) name += '_';
    fields.push({ ...field, name });
    unread -= bytes;
  }
  if (unread > 0) warn(`${unread} extra bytes of each point were left out`);
  if (WAVEFORM_FORMATS.includes(header.format)) warn('the waveforms were left out');
  return fields;
}
