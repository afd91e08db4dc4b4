// The public header and the variable-length records of ASPRS LAS 1.0 to 1.4.
import { MIB, type ByteReader } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import { decodeText, latin1 } from '../text/characters.js';
import { SIGNATURE } from './format.js';

/** The bytes of a point in each format, without its extra bytes. */
export const POINT_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
/** From this format on, points have the layout of LAS 1.4. */
export const FIRST_EXTENDED = 6;
export const DAMAGED = 'the file is damaged; copy or export it again';

const SHORT_HEADER = 227;
const LONG_HEADER = 375;
const LONGEST_RECORD = MIB;
const MOST_RECORDS = 100_000;

/** The records that we use, by user and number. */
const RECORD_NAMES = {
  'LASF_Projection 2112': 'wkt',
  'LASF_Projection 34735': 'geoKeys',
  'LASF_Projection 34737': 'geoText',
  'LASF_Spec 4': 'extraBytes',
  'laszip encoded 22204': 'laszip',
} as const;

export type Records = Partial<Record<(typeof RECORD_NAMES)[keyof typeof RECORD_NAMES], Uint8Array>>;

export interface Header {
  readonly minorVersion: number;
  readonly prefersWkt: boolean;
  readonly format: number;
  readonly isCompressed: boolean;
  readonly recordBytes: number;
  readonly pointCount: number;
  readonly scales: readonly number[];
  readonly offsets: readonly number[];
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** The records after the points. */
  readonly extended: { readonly start: number; readonly count: number };
  /** Whether anything may follow the points. */
  readonly hasTail: boolean;
  readonly records: Records;
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const uint64At = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

/** Text that ends at its first zero. */
export function textOf(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end)).trim();
}

export async function readExactly(
  reader: ByteReader,
  length: number,
  what: string,
): Promise<Uint8Array> {
  const bytes = await reader.read(length);
  if (bytes.length === length) return bytes;
  throw faultAt(`byte ${reader.position}`, `the data ends inside ${what}; ${CUT_SHORT}`);
}

export async function skipTo(reader: ByteReader, position: number, what: string): Promise<void> {
  if (position < reader.position) {
    throw faultAt(`byte ${reader.position}`, `${what} overlap what comes before, so ${DAMAGED}`);
  }
  while (reader.position < position) {
    await readExactly(reader, Math.min(MIB, position - reader.position), what);
  }
}

export async function readRecords(
  reader: ByteReader,
  count: number,
  isExtended: boolean,
): Promise<Records> {
  const what = 'the variable-length records';
  if (count > MOST_RECORDS) {
    throw faultAt(`byte ${reader.position}`, `${what} are over ${MOST_RECORDS}, so ${DAMAGED}`);
  }
  const records: Records = {};
  for (let done = 0; done < count; done++) {
    const head = await readExactly(reader, isExtended ? 60 : 54, what);
    const view = viewOf(head);
    const length = isExtended ? uint64At(view, 20) : view.getUint16(20, true);
    const key = `${textOf(head.subarray(2, 18))} ${view.getUint16(18, true)}`;
    const name = (RECORD_NAMES as Record<string, keyof Records | undefined>)[key];
    if (name && length > LONGEST_RECORD) {
      throw faultAt(`byte ${reader.position}`, `the record ${key} is over 1 MiB, so ${DAMAGED}`);
    }
    if (name) records[name] = await readExactly(reader, length, what);
    else await skipTo(reader, reader.position + length, what);
  }
  return records;
}

function countPoints(view: DataView): number {
  const legacy = view.getUint32(107, true);
  const count = view.byteLength >= LONG_HEADER ? uint64At(view, 247) : 0;
  if (count > 0 && legacy > 0 && count < 2 ** 32 && count !== legacy) {
    throw faultAt(
      'byte 247',
      `the header counts both ${legacy} and ${count} points, so ${DAMAGED}`,
    );
  }
  return count || legacy;
}

function parseHeader(view: DataView): Omit<Header, 'records'> {
  const triple = (at: number, step: number): number[] =>
    [0, 1, 2].map((axis) => view.getFloat64(at + step * axis, true));
  const format = view.getUint8(104) & 63;
  const recordBytes = view.getUint16(105, true);
  if (format >= POINT_BYTES.length) {
    throw faultAt('byte 104', `point format ${format} is not one of 0 to 10; export it in one`);
  }
  if (recordBytes < POINT_BYTES[format]) {
    throw faultAt(
      'byte 105',
      `a point of format ${format} cannot have ${recordBytes} bytes, so ${DAMAGED}`,
    );
  }
  const [scales, offsets] = [triple(131, 8), triple(155, 8)];
  if (scales.includes(0) || ![...scales, ...offsets].every((x) => Math.abs(x) < 1e100)) {
    throw faultAt('byte 131', `a scale is 0, or a scale or offset is out of range, so ${DAMAGED}`);
  }
  const isLong = view.byteLength >= LONG_HEADER;
  const extended = {
    start: isLong ? uint64At(view, 235) : 0,
    count: isLong ? view.getUint32(243, true) : 0,
  };
  const encoding = view.getUint16(6, true);
  return {
    minorVersion: view.getUint8(25),
    prefersWkt: (encoding & 16) !== 0,
    format,
    isCompressed: view.getUint8(104) > 63,
    recordBytes,
    pointCount: countPoints(view),
    scales,
    offsets,
    max: triple(179, 16),
    min: triple(187, 16),
    extended,
    hasTail: extended.count > 0 || (encoding & 2) !== 0,
  };
}

/** Leaves the reader at the first point. */
export async function readHeader(reader: ByteReader): Promise<Header> {
  if (latin1(await reader.peek(4)) !== SIGNATURE) {
    throw faultAt('byte 0', `a LAS file starts with ${SIGNATURE}; check the format`);
  }
  const start = await readExactly(reader, SHORT_HEADER, 'the header');
  const [major, minor] = start.subarray(24, 26);
  if (major !== 1 || minor > 4) {
    throw faultAt('byte 24', `LAS ${major}.${minor} is not one of 1.0 to 1.4; export it as 1.4`);
  }
  const rest = await readExactly(
    reader,
    minor === 4 ? LONG_HEADER - SHORT_HEADER : 0,
    'the header',
  );
  const view = viewOf(Buffer.concat([start, rest]));
  const header = parseHeader(view);
  await skipTo(reader, view.getUint16(94, true), 'the variable-length records');
  const records = await readRecords(reader, view.getUint32(100, true), false);
  await skipTo(reader, view.getUint32(96, true), 'the points');
  return { ...header, records };
}
