// A LAZ file is chunks that unzip on their own. Their table comes last, so they wait in the spool.
import { Column, MIB, type ByteReader, type Job } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import { DifferenceDecoder } from './arithmetic.js';
import type { PointLayout } from './decode.js';
import { DAMAGED, FIRST_EXTENDED, POINT_BYTES, readExactly, uint64At, viewOf } from './header.js';
import type { Header } from './header.js';
import { WAVEFORM_FORMATS } from './point-layout.js';
import type { ZippedChunk } from './unzip.js';

const VARYING_SIZE = 2 ** 32 - 1;
const MOST_CHUNKS = 2 ** 20;
/** Of a chunk, zipped or not. The usual one has under 2 MiB. */
const LARGEST_CHUNK = 128 * MIB;
/** No entry of the table takes more. */
const ENTRY_BYTES = 12;
const UNZIP_IT = 'unzip it with laszip, or zip it again with that';

/** The points in a chunk, if laz-perf can unzip this kind of file. */
function chunkSizeOf({ records: { laszip }, format }: Header): number {
  if (!laszip || laszip.length < 34) {
    throw faultAt('byte 104', `the points are zipped and no record tells how, so ${DAMAGED}`);
  }
  if (WAVEFORM_FORMATS.includes(format)) {
    throw faultAt('byte 104', 'LAZ with waveforms cannot be read; unzip it with laszip');
  }
  const view = viewOf(laszip);
  // The compressor and the items of each generation have the same number.
  const generation = format < FIRST_EXTENDED ? 2 : 3;
  let isKnown = view.getUint16(0, true) === generation;
  for (let at = 38; at + 2 <= laszip.length; at += 6) {
    isKnown &&= view.getUint16(at, true) === generation;
  }
  if (!isKnown) throw faultAt('the LASzip record', `this kind of LAZ cannot be read; ${UNZIP_IT}`);
  return view.getUint32(12, true);
}

/** Spools up to `end`, or all that is left. */
async function spoolBytes(job: Job, reader: ByteReader, end: number): Promise<Column> {
  const column = new Column(job, 'uint8');
  const buffer = new Uint8Array(MIB);
  while (reader.position < end && !(await reader.isAtEnd())) {
    const count = await reader.readInto(buffer.subarray(0, Math.min(MIB, end - reader.position)));
    column.append(buffer.subarray(0, count));
    await job.checkpoint();
  }
  return column;
}

interface Entry {
  readonly pointCount: number;
  readonly start: number;
  readonly end: number;
}

/** @param tableAt The table's place in `body`, which starts at byte `base` of the file. */
function* entriesOf(
  header: Header,
  chunkSize: number,
  body: Column,
  tableAt: number,
  base: number,
): Generator<Entry> {
  const fail = (fault: string): Error => faultAt(`byte ${base + tableAt}`, fault);
  const bytesAt = (start: number, length: number): Uint8Array =>
    body.slice(start, Math.min(body.rows, start + length)) as Uint8Array;
  const head = viewOf(bytesAt(tableAt, 8));
  const count = head.getUint32(4, true);
  if (head.getUint32(0, true) !== 0 || count > MOST_CHUNKS) {
    throw fail(`the table of chunks is not valid or has over ${MOST_CHUNKS}; ${UNZIP_IT}`);
  }
  const decoder = new DifferenceDecoder(bytesAt(tableAt + 8, ENTRY_BYTES * (count + 1)));
  let [left, start, pointCount, length] = [header.pointCount, 0, 0, 0];
  for (let chunk = 0; chunk < count; chunk++) {
    pointCount =
      chunkSize === VARYING_SIZE ? pointCount + decoder.next(0) : Math.min(chunkSize, left);
    length += decoder.next(1);
    if (pointCount < 0 || length < (pointCount && header.recordBytes) || start + length > tableAt)
      break;
    if (Math.max(length, pointCount * header.recordBytes) > LARGEST_CHUNK) {
      throw fail(`a chunk has over ${LARGEST_CHUNK / MIB} MiB; ${UNZIP_IT}`);
    }
    if (pointCount > 0) yield { pointCount, start, end: start + length };
    left -= pointCount;
    start += length;
  }
  if (left !== 0 || start !== tableAt)
    throw fail(`the table does not fit the chunks, so ${DAMAGED}`);
}

/** A chunk of LAS 1.4 points lists its layers, and laz-perf allocates whatever it finds there. */
function hasSoundLayers(
  bytes: Uint8Array,
  { format, recordBytes }: Header,
  pointCount: number,
): boolean {
  const layers = 9 + (format - FIRST_EXTENDED) + (recordBytes - POINT_BYTES[format]);
  const first = recordBytes + 4;
  const view = viewOf(bytes);
  let length = first + 4 * layers;
  if (length > bytes.length || view.getUint32(recordBytes, true) !== pointCount) return false;
  for (let layer = 0; layer < layers; layer++) length += view.getUint32(first + 4 * layer, true);
  return length <= bytes.length;
}

export async function* zippedChunks(
  job: Job,
  reader: ByteReader,
  header: Header,
  layout: PointLayout,
): AsyncGenerator<ZippedChunk> {
  const { format, extended } = header;
  const chunkSize = chunkSizeOf(header);
  let pointer = viewOf(await readExactly(reader, 8, 'the points'));
  const base = reader.position;
  const body = await spoolBytes(job, reader, extended.count > 0 ? extended.start : Infinity);
  // A writer that could not go back puts the table's place at the end.
  if (pointer.getBigInt64(0, true) === -1n && body.rows >= 8) {
    pointer = viewOf(body.slice(body.rows - 8, body.rows) as Uint8Array);
  }
  const tableAt = uint64At(pointer, 0) - base;
  if (tableAt < 0 || tableAt + 8 > body.rows) {
    throw faultAt(`byte ${reader.position}`, `the table of chunks is missing; ${CUT_SHORT}`);
  }
  const entries = () => entriesOf(header, chunkSize, body, tableAt, base);
  // The whole table is checked before any work.
  for (const check = entries(); !check.next().done;) await job.checkpoint();
  const advance = job.phase('unzipping', 'vertices', header.pointCount);
  for (const { pointCount, start, end } of entries()) {
    const bytes = body.slice(start, end) as Uint8Array;
    if (format >= FIRST_EXTENDED && !hasSoundLayers(bytes, header, pointCount)) {
      throw faultAt(`byte ${base + start}`, `a chunk does not fit its layers, so ${DAMAGED}`);
    }
    yield { bytes, pointCount, position: base + start, format, layout };
    advance(pointCount);
  }
  body.dispose();
}
