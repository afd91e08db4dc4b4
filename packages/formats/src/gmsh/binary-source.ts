import { MIB, type ByteReader } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { NumberTable } from '../number-table.js';
import { CR, LF, SPACE, decodeText } from '../text/characters.js';
import type { Layout, Scalar, Source } from './source.js';

/** No row is longer than this, and no line. */
const BUFFER_BYTES = MIB / 2;
const LONGEST_LINE = 4096;

interface Run {
  readonly view: DataView;
  readonly isLittle: boolean;
  readonly target: Float64Array;
}

// Each decodes the values `to` up to `end` of its target, from byte `at` on.

function decodeInts({ view, isLittle, target }: Run, at: number, to: number, end: number): void {
  for (; to < end; to++, at += 4) target[to] = view.getInt32(at, isLittle);
}

function decodeWords({ view, isLittle, target }: Run, at: number, to: number, end: number): void {
  for (; to < end; to++, at += 4) target[to] = view.getUint32(at, isLittle);
}

function decodeLongs({ view, isLittle, target }: Run, at: number, to: number, end: number): void {
  const [low, high] = isLittle ? [0, 4] : [4, 0];
  for (; to < end; to++, at += 8) {
    target[to] = view.getUint32(at + low, isLittle) + view.getUint32(at + high, isLittle) * 2 ** 32;
  }
}

function decodeDoubles({ view, isLittle, target }: Run, at: number, to: number, end: number): void {
  for (; to < end; to++, at += 8) target[to] = view.getFloat64(at, isLittle);
}

export class BinarySource implements Source {
  private readonly reader: ByteReader;
  private readonly sizeBytes: number;
  private readonly bytes = Buffer.alloc(BUFFER_BYTES);
  private readonly run: Run;
  private at = 0;
  private end = 0;

  constructor(reader: ByteReader, isLittle: boolean, sizeBytes: number) {
    this.reader = reader;
    this.sizeBytes = sizeBytes;
    const view = new DataView(this.bytes.buffer);
    this.run = { view, isLittle, target: new Float64Array(BUFFER_BYTES / 4) };
  }

  place(ahead = 0): string {
    return `byte ${this.reader.position - this.end + this.at + ahead}`;
  }

  async line(): Promise<string | undefined> {
    while ((await this.fill(1)) && this.bytes[this.at] <= SPACE) this.at++;
    if (this.at === this.end) return undefined;
    await this.fill(LONGEST_LINE);
    const rest = this.bytes.subarray(this.at, Math.min(this.end, this.at + LONGEST_LINE));
    const found = rest.findIndex((byte) => byte === LF || byte === CR);
    const length = found < 0 ? rest.length : found;
    this.at += Math.min(rest.length, length + (rest[length] === CR ? 2 : 1));
    return decodeText(rest.subarray(0, length)).trim();
  }

  async peek(layout: Layout, least: number, most: number): Promise<NumberTable> {
    const { type, width, firstType } = layout;
    const rowBytes = this.rowBytes(layout);
    if (!(await this.fill(least * rowBytes))) {
      throw faultAt(`byte ${this.reader.position}`, `the data ends; ${CUT_SHORT}`);
    }
    const rows = Math.min(most, Math.floor((this.end - this.at) / rowBytes));
    const decode = this.decoderOf(type);
    if (firstType) {
      const [decodeFirst, firstBytes] = [this.decoderOf(firstType), this.bytesOf(firstType)];
      for (let to = 0, at = this.at; to < rows * width; to += width, at += rowBytes) {
        decodeFirst(this.run, at, to, to + 1);
        decode(this.run, at + firstBytes, to + 1, to + width);
      }
    } else {
      decode(this.run, this.at, 0, rows * width);
    }
    const place = (index: number): string => this.place(Math.floor(index / width) * rowBytes);
    return { values: this.run.target.subarray(0, rows * width), width, place };
  }

  skip(layout: Layout, rows: number): void {
    this.at += rows * this.rowBytes(layout);
  }

  async skipPast(keyword: string): Promise<boolean> {
    const wanted = Buffer.from(keyword);
    while (await this.fill(wanted.length)) {
      const found = this.bytes.subarray(0, this.end).indexOf(wanted, this.at);
      this.at = found < 0 ? this.end - wanted.length + 1 : found + wanted.length;
      if (found >= 0) return true;
    }
    return false;
  }

  private bytesOf(type: Scalar): number {
    if (type === 'size') return this.sizeBytes;
    return type === 'int' ? 4 : 8;
  }

  private rowBytes({ type, width, firstType = type }: Layout): number {
    return this.bytesOf(firstType) + (width - 1) * this.bytesOf(type);
  }

  private decoderOf(type: Scalar): typeof decodeInts {
    if (type === 'size') return this.sizeBytes === 8 ? decodeLongs : decodeWords;
    return type === 'int' ? decodeInts : decodeDoubles;
  }

  /** Tells whether `length` bytes are at hand. */
  private async fill(length: number): Promise<boolean> {
    if (this.end - this.at >= length) return true;
    this.bytes.copyWithin(0, this.at, this.end);
    this.end -= this.at;
    this.at = 0;
    this.end += await this.reader.readInto(this.bytes.subarray(this.end));
    return this.end >= length;
  }
}
