// Text is turned into doubles first, so one decoder reads all three encodings.
import { bytesOf } from '@meshpipe/core/internal';
import { MIB, type ByteReader, type Job } from '@meshpipe/stream/internal';
import { COUNT_TOO_LOW, CUT_SHORT, faultAt } from '../io/failures.js';
import { isPadding, quote } from '../text/characters.js';
import type { NumberRows } from '../text/number-rows.js';
import type { Header } from './header.js';
import { scalarOfType, type Scalar } from './scalars.js';

const WINDOW_BYTES = MIB;
export const LONGEST_RECORD = 4 * MIB;

/** A window on the records of a file. Offsets count from the first byte that is not consumed. */
export interface Body {
  readonly isText: boolean;
  readonly isLittle: boolean;
  /** How a value that is declared as `scalar` lies in the window. */
  stored(scalar: Scalar): Scalar;
  window(): Uint8Array;
  consume(bytes: number): void;
  /** Widens the window, which must be shorter than `LONGEST_RECORD`; false at the end of the file. */
  more(): Promise<boolean>;
  place(offset: number): string;
  expectEnd(): Promise<void>;
}

function binaryBody(reader: ByteReader, isLittle: boolean): Body {
  const buffer = new Uint8Array(LONGEST_RECORD + WINDOW_BYTES);
  let [start, end] = [0, 0];
  const body: Body = {
    isText: false,
    isLittle,
    stored: (scalar) => scalar,
    window: () => buffer.subarray(start, end),
    consume: (bytes) => void (start += bytes),
    async more() {
      buffer.copyWithin(0, start, end);
      [start, end] = [0, end - start];
      const added = await reader.readInto(buffer.subarray(end, end + WINDOW_BYTES));
      end += added;
      return added > 0;
    },
    place: (offset) => `byte ${reader.position - (end - start) + offset}`,
    async expectEnd() {
      await body.more();
      if (isPadding(body.window())) return;
      throw faultAt(body.place(0), `more follows than the header declares, so ${COUNT_TOO_LOW}`);
    },
  };
  return body;
}

function textBody(rows: NumberRows): Body {
  const double = scalarOfType('float64');
  return {
    isText: true,
    isLittle: true,
    stored: () => double,
    window: () => bytesOf(rows.values.subarray(rows.at)),
    consume: (bytes) => void (rows.at += bytes / double.bytes),
    more: () => rows.more(),
    place: (offset) => rows.place(rows.at + offset / double.bytes),
    expectEnd: () => rows.expectEnd(),
  };
}

export async function openBody(job: Job, reader: ByteReader, header: Header): Promise<Body> {
  const { encoding, lineCount } = header;
  if (encoding !== 'ascii') return binaryBody(reader, encoding === 'binary_little_endian');
  const { NumberRows } = await import('../text/number-rows.js');
  return textBody(NumberRows.ofText(job, reader, lineCount + 1));
}

/** Widens the window for the record after the first `done` of an element. */
export async function needMore(
  body: Body,
  done: number,
  count: number,
  name: string,
): Promise<void> {
  const { length } = body.window();
  if (length >= LONGEST_RECORD) {
    const fault = `a record is longer than ${LONGEST_RECORD / MIB} MiB`;
    throw faultAt(body.place(0), `${fault}; a count is probably wrong, so export the file again`);
  }
  if (await body.more()) return;
  const fault = `the data ends after ${done} of the ${count} ${quote(name)} records`;
  throw faultAt(body.place(length), `${fault}; ${CUT_SHORT}`);
}
