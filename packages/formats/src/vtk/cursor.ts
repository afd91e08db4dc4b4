import type { MeshpipeError } from '@meshpipe/core';
import { MIB, type ByteReader, type Job } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { CR, END_OF_FILE, LF, SPACE, latin1 } from '../text/characters.js';

const WINDOW_BYTES = MIB;

/** A window on a file in which text and binary data take turns, and whose lines have no limit. */
export class Cursor {
  readonly job: Job;
  /** The window. Its buffer has a spare byte after it. */
  bytes: Buffer;
  /** The first byte of the window that is not yet consumed. */
  at = 0;
  /** Set once binary data has come. From then on, messages count bytes and not lines. */
  isBinary = false;
  /** The window reaches the end of the file. */
  isLast = false;
  /** Which decimal marks the numbers so far have had. */
  readonly marks = { point: false, comma: false };
  private readonly buffer: Buffer;
  private readonly reader: ByteReader;
  private readonly lineEnd: number;
  private readonly start: number;
  private windowLine = 1;

  constructor(job: Job, { reader, head, size = WINDOW_BYTES }: Input) {
    this.job = job;
    this.reader = reader;
    this.start = reader.position;
    this.lineEnd = head.includes(LF) ? LF : CR;
    // A file may have grown since its size was taken.
    this.buffer = Buffer.alloc(Math.min(WINDOW_BYTES, size + WINDOW_BYTES / 8) + 1);
    this.bytes = this.buffer.subarray(0, 0);
  }

  /** How many bytes have been consumed. */
  get position(): number {
    return this.reader.position - this.start - this.available;
  }

  get available(): number {
    return this.bytes.length - this.at;
  }

  fault(cause: string): MeshpipeError {
    const place = this.isBinary ? `byte ${this.position}` : `line ${this.line()}`;
    return faultAt(place, cause);
  }

  /** Moves the window on, if it must, to show `length` bytes; false if the file ends before. */
  async ensure(length: number): Promise<boolean> {
    if (this.available < length && !this.isLast) {
      await this.job.checkpoint();
      if (!this.isBinary) this.windowLine = this.line();
      const kept = this.bytes.copy(this.buffer, 0, this.at);
      const room = this.buffer.subarray(kept, -1);
      const added = await this.reader.readInto(room);
      this.isLast = added < room.length;
      this.bytes = this.buffer.subarray(0, kept + added);
      this.at = 0;
    }
    return this.available >= length;
  }

  /** The next `length` bytes as text; fewer at the end. They stay to be read. */
  async peek(length: number): Promise<string> {
    await this.ensure(length);
    return latin1(this.bytes.subarray(this.at, this.at + length));
  }

  /** Moves to the next byte that is no blank or line end; false at the end of the file. */
  async skipBlanks(): Promise<boolean> {
    while (await this.ensure(1)) {
      while (isBlank(this.bytes[this.at])) this.at++;
      if (this.available > 0) return true;
    }
    return false;
  }

  /** Moves past the next `text`; false if the file ends before. */
  async skipPast(text: string): Promise<boolean> {
    while (await this.ensure(text.length)) {
      const found = this.bytes.indexOf(text, this.at, 'latin1');
      this.at = found < 0 ? this.bytes.length - text.length + 1 : found + text.length;
      if (found >= 0) return true;
    }
    return false;
  }

  skipLine(): Promise<boolean> {
    return this.skipPast(String.fromCharCode(this.lineEnd));
  }

  /** False if the file ends before. */
  async skip(length: number): Promise<boolean> {
    let left = length;
    while (left > 0 && (await this.ensure(1))) {
      const count = Math.min(left, this.available);
      this.at += count;
      left -= count;
    }
    return left === 0;
  }

  /** Fills `target` with binary data and returns the count, which is short only at the end. */
  async readInto(target: Uint8Array): Promise<number> {
    this.isBinary = true;
    if (target.length < WINDOW_BYTES / 8) await this.ensure(target.length);
    const count = Math.min(this.available, target.length);
    target.set(this.bytes.subarray(this.at, this.at + count));
    this.at += count;
    return count + (await this.reader.readInto(target.subarray(count)));
  }

  private line(): number {
    let line = this.windowLine;
    for (let at = -1; (at = this.bytes.indexOf(this.lineEnd, at + 1)) >= 0 && at < this.at;) line++;
    return line;
  }
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= 9 && byte <= CR) || byte === END_OF_FILE;
}
