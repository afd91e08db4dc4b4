import { MIB, type ByteReader } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { CR, LF, decodeText } from './characters.js';

const LONGEST_HEADER = 16 * MIB;
const MOST_LINES = 500_000;
const STEP_BYTES = 16 * 1024;

/** Reads the text header of a file line by line, and not a byte of the body, which may be binary. */
export class HeaderLines {
  /** The number of the line that was read last. */
  line = 0;
  private readonly reader: ByteReader;
  private endsInBareCr = false;

  constructor(reader: ByteReader) {
    this.reader = reader;
  }

  get place(): string {
    return `line ${Math.max(1, this.line)}`;
  }

  /** The next line, trimmed; undefined at the end of the file. */
  async next(): Promise<string | undefined> {
    if (this.line === MOST_LINES) {
      throw faultAt(this.place, `the header has over ${MOST_LINES} lines; check the format`);
    }
    for (let length = STEP_BYTES; ; length *= 4) {
      // Peeking less than is buffered copies nothing.
      let bytes = await this.reader.peek(256);
      if (!bytes.includes(LF) && bytes.length === 256) bytes = await this.reader.peek(length);
      if (bytes.length === 0) return undefined;
      const end = bytes.findIndex((byte) => byte === LF || byte === CR);
      const isLast = bytes.length < length && end < 0;
      if (this.reader.position + (end < 0 ? bytes.length : end) > LONGEST_HEADER) {
        const limit = `${LONGEST_HEADER / MIB} MiB`;
        throw faultAt(this.place, `the header is longer than ${limit}; check the format`);
      }
      if (end >= 0 || isLast) return this.take(isLast ? bytes.length : end);
    }
  }

  private async take(length: number): Promise<string> {
    const bytes = await this.reader.read(length + 1);
    // Where lines end in CR alone, an LF after the last one is the body's first byte.
    if (bytes[length] === CR && !this.endsInBareCr) {
      if ((await this.reader.peek(1))[0] === LF) await this.reader.read(1);
      else this.endsInBareCr = true;
    }
    this.line++;
    return decodeText(bytes.subarray(0, length)).trim();
  }
}
