import { digits, type TypedArray } from '@meshpipe/core/internal';
import { Scratch } from '../scratch.js';
import * as characters from './characters.js';
import * as shortest from './shortest.js';

// Local constants are folded into compiled code; imported ones are loaded on each use.
const { LF, MINUS, SPACE } = characters;
const { writeAscii, writeInteger } = digits;
const { writeFloat32, writeFloat64 } = shortest;

/** No number takes more, with a separator and the bytes that printing it may touch. */
export const NUMBER_BYTES = 32;
/** Rows are printed in runs of about this many numbers, so that little spare room is needed. */
const RUN_NUMBERS = 4096;

const INTEGER = 0;
const FLOAT32 = 1;
const FLOAT64 = 2;
export type NumberKind = typeof INTEGER | typeof FLOAT32 | typeof FLOAT64;

export function kindOf(values: TypedArray): NumberKind {
  if (values instanceof Float64Array) return FLOAT64;
  return values instanceof Float32Array ? FLOAT32 : INTEGER;
}

function writeNumber(
  view: DataView,
  at: number,
  values: Float64Array,
  index: number,
  kind: NumberKind,
): number {
  if (kind === FLOAT32) return writeFloat32(view, at, values, index);
  if (kind === FLOAT64) return writeFloat64(view, at, values, index);
  view.setUint8(at, MINUS);
  return writeInteger(view, values[index] < 0 ? at + 1 : at, Math.abs(values[index]));
}

const textScratch = new Scratch(new Uint8Array(0));
const doubleScratch = new Scratch(new Float64Array(0));

/** Prints numbers straight into bytes. A thread has one at work at a time. */
export class Printer {
  private view = new DataView(textScratch.atLeast(0).buffer);
  private at = 0;

  get length(): number {
    return this.at;
  }

  /** Valid until another printer prints on this thread. */
  result(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.at);
  }

  /** Makes room, which `byte`, `ascii`, `integer` and `numbers` take for granted. */
  reserve(bytes: number): void {
    if (this.at + bytes <= this.view.byteLength) return;
    this.view = new DataView(textScratch.atLeast(this.at + bytes).buffer);
  }

  byte(byte: number): void {
    this.view.setUint8(this.at++, byte);
  }

  ascii(text: string): void {
    this.at = writeAscii(this.view, this.at, text);
  }

  text(text: string): void {
    const encoded = Buffer.from(text);
    this.reserve(encoded.length);
    new Uint8Array(this.view.buffer).set(encoded, this.at);
    this.at += encoded.length;
  }

  /** A whole number from 0 to 2^53. */
  integer(value: number): void {
    this.at = writeInteger(this.view, this.at, value);
  }

  number(values: Float64Array, index: number, kind: NumberKind): void {
    this.at = writeNumber(this.view, this.at, values, index, kind);
  }

  /** Values `start` up to `end`, each with a blank after it. */
  numbers(values: Float64Array, start: number, end: number, kind: NumberKind): void {
    const { view } = this;
    let { at } = this;
    for (let i = start; i < end; i++) {
      at = writeNumber(view, at, values, i, kind);
      view.setUint8(at++, SPACE);
    }
    this.at = at;
  }

  /** Turns the last blank into a line end. */
  endLine(): void {
    this.view.setUint8(this.at - 1, LF);
  }

  /**
   * A line for each `size` values: the shape of most of any file, and so the fastest way to print.
   * @param added Added to each value of a Uint32Array, for indices that count from 1.
   */
  rows(prefix: string, values: TypedArray, size: number, added = 0): void {
    const step = size * Math.ceil(RUN_NUMBERS / size);
    const doubles = doubleScratch.atLeast(step);
    for (let start = 0; start < values.length; start += step) {
      const run = values.subarray(start, start + step);
      this.reserve(run.length * (NUMBER_BYTES + prefix.length));
      if (run instanceof Uint32Array) {
        this.at = this.indexRows(prefix, run, size, added);
      } else {
        doubles.set(run);

        this.numberRows(prefix, doubles.subarray(0, run.length), size, kindOf(run));
      }
    }
  }

  private numberRows(prefix: string, values: Float64Array, size: number, kind: NumberKind): void {
    for (let start = 0; start < values.length; start += size) {
      this.ascii(prefix);
      this.numbers(values, start, start + size, kind);
      this.endLine();
    }
  }

  /** Returns the new end: a store after the loop would make V8 bail out on every call. */
  private indexRows(prefix: string, values: Uint32Array, size: number, added: number): number {
    const { view } = this;
    let { at } = this;
    // Reading a string's characters is slow, so a short prefix is written as one word.
    writeAscii(view, at, prefix);
    const word = view.getInt32(at, true);
    const { length } = prefix;
    for (let i = 0; i < values.length;) {
      view.setInt32(at, word, true);
      at = length <= 4 ? at + length : writeAscii(view, at, prefix);
      for (const end = i + size; i < end; i++) {
        at = writeInteger(view, at, values[i] + added);
        view.setUint8(at++, SPACE);
      }
      view.setUint8(at - 1, LF);
    }
    return at;
  }
}
