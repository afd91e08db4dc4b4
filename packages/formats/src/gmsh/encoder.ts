// The numbers of a Gmsh file, as text or as bytes.
import { bytesOf, convertArray, type TypedArray } from '@meshpipe/core/internal';
import { runTasksBorrowing, type Job } from '@meshpipe/stream/internal';
import type { Parts } from '../format.js';
import { packRecords, type Field, type Records } from '../records.js';
import { Scratch } from '../scratch.js';
import { printRecords } from '../text/print-records.js';
import type { Scalar } from './source.js';

function scalarBytes(type: Scalar, value: number): Uint8Array {
  if (type === 'double') return bytesOf(Float64Array.of(value));
  return bytesOf(type === 'int' ? Int32Array.of(value) : Int32Array.of(value, 0));
}

export class Encoder {
  readonly job: Job;
  readonly isBinary: boolean;
  private readonly scratch = new Scratch(new Uint8Array(0));

  constructor(job: Job, isBinary: boolean) {
    this.job = job;
    this.isBinary = isBinary;
  }

  /** One short line, such as `line(['int', 2, 1], ['size', 40])`. */
  line(...runs: (readonly [Scalar, ...number[]])[]): Uint8Array {
    if (!this.isBinary) return Buffer.from(`${runs.flatMap((run) => run.slice(1)).join(' ')}\n`);
    return Buffer.concat(
      runs.flatMap(([type, ...values]) => values.map((value) => scalarBytes(type, value))),
    );
  }

  doubles(values: TypedArray, size: number): Field {
    return { values: this.isBinary ? convertArray(values, 'float64') : values, size };
  }

  async *records(all: Iterable<Records>): Parts {
    if (!this.isBinary) {
      yield* runTasksBorrowing(this.job, printRecords, all);
      return;
    }
    for (const records of all) {
      await this.job.checkpoint();
      yield packRecords(records, true, this.scratch);
    }
  }

  /** Ends a section that has numbers. */
  end(name: string): Uint8Array {
    return Buffer.from(`${this.isBinary ? '\n' : ''}$End${name}\n`);
  }
}

function writeCorners(
  indices: Uint32Array,
  order: Uint8Array,
  stride: number,
  to: Int32Array,
): void {
  const corners = order.length;
  for (let from = 0, at = 1; from < indices.length; at += corners + 1) {
    for (let k = 0; k < corners; k++) to[stride * (at + order[k])] = indices[from++] + 1;
  }
}

/** Writes `count` values that rise by `rise` to places that are `step` apart. */
function writeSteps(
  to: Int32Array | Uint32Array,
  at: number,
  step: number,
  count: number,
  first: number,
  rise: number,
): void {
  for (let i = 0; i < count; i++) to[at + i * step] = first + i * rise;
}

/** Lines of whole numbers. A wide one takes two words, of which the second stays 0. */
export class IntegerLines {
  private readonly stride: number;
  private readonly wordScratch = new Scratch(new Int32Array(0));
  private readonly offsetScratch = new Scratch(new Uint32Array(0));
  private words: Int32Array = new Int32Array(0);
  private offsets: Uint32Array = new Uint32Array(0);
  private at = 0;
  private count = 0;

  /** @param isWide Whether counts and tags take 64 bits. */
  constructor(isWide: boolean) {
    this.stride = isWide ? 2 : 1;
  }

  /** Starts anew, with room for this many lines and numbers. */
  clear(lines: number, numbers: number): void {
    this.words.fill(0, 0, this.at);
    this.words = this.wordScratch.atLeast(this.stride * numbers);
    this.offsets = this.offsetScratch.atLeast(lines + 1);
    this.at = this.count = 0;
  }

  int(value: number): void {
    this.words[this.at++] = value;
  }

  size(value: number): void {
    this.words[this.at] = value;
    this.at += this.stride;
  }

  /** The tags of the nodes of a cell whose corners start at `start`. They are never wide. */
  nodes(indices: Uint32Array, start: number, order: Uint8Array): void {
    const { words, at } = this;
    for (let k = 0; k < order.length; k++) words[at + order[k]] = indices[start + k] + 1;
    this.at = at + order.length;
  }

  /** A line for each cell of `indices`: its tag, from `firstTag` on, and the tags of its nodes. */
  elements(firstTag: number, indices: Uint32Array, order: Uint8Array): void {
    const { at, stride } = this;
    const count = indices.length / order.length;
    const step = stride * (1 + order.length);
    writeCorners(indices, order, stride, this.words.subarray(at));
    this.numbered(firstTag, count, step);
  }

  /** Lines of `step` words, of which the first is a tag, from `firstTag` on. */
  numbered(firstTag: number, count: number, step = this.stride): void {
    writeSteps(this.words, this.at, step, count, firstTag, 1);
    // Only text has line ends.
    if (this.stride === 1) writeSteps(this.offsets, this.count + 1, 1, count, this.at + step, step);
    this.at += count * step;
    this.count += count;
  }

  endLine(): void {
    this.offsets[++this.count] = this.at;
  }

  /** Valid until the next `clear`. */
  records(): Records {
    const { count } = this;
    const offsets = this.offsets.subarray(0, count + 1);
    return { count, fields: [{ values: this.words.subarray(0, this.at), size: 1, offsets }] };
  }
}
