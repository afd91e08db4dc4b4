import type { MeshpipeError, TypedArray } from '@meshpipe/core';
import { CUT_SHORT } from '../io/failures.js';
import { HASH, decodeText, quote } from '../text/characters.js';
import { binaryRuns } from './binary-runs.js';
import type { Cursor } from './cursor.js';
import { scalarNamed, type Scalar } from './scalars.js';
import { StoredArray, type ArraySpec } from './stored-array.js';
import { textRuns } from './text-runs.js';

const LONGEST_WORD = 1024;
// eslint-disable-next-line no-control-regex
const WORD = /^[^ \t-\r\x1a]*/;

/** Reads the words and the arrays of a legacy file. */
export class LegacyScanner {
  readonly cursor: Cursor;
  /** Whether the arrays are binary. */
  isBinary = false;
  private readonly arrays: StoredArray[] = [];

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  fault(cause: string): MeshpipeError {
    return this.cursor.fault(cause);
  }

  /** The next word that is in no comment, in upper case; empty at the end of the file. */
  async keyword(): Promise<string> {
    const { cursor } = this;
    while ((await cursor.skipBlanks()) && cursor.bytes[cursor.at] === HASH) await cursor.skipLine();
    return cursor.available > 0 ? (await this.word('a keyword')).toUpperCase() : '';
  }

  /** Passes the next word if it is `keyword`. Otherwise it passes nothing, not even blanks. */
  async accept(keyword: string): Promise<boolean> {
    const match = /^\s*(\w+)(?=\s)/.exec(await this.cursor.peek(256));
    if (match?.[1].toUpperCase() !== keyword) return false;
    this.cursor.at += match[0].length;
    return true;
  }

  /** Whether the line goes on with a count. */
  async hasCount(): Promise<boolean> {
    return /^[ \t]*\d/.test(await this.cursor.peek(256));
  }

  /** A word with its `%20` and the like resolved. */
  async name(): Promise<string> {
    const text = (await this.word('a name')).replace(/%([\da-f]{2})/gi, (_, digits: string) =>
      String.fromCharCode(parseInt(digits, 16)),
    );
    return decodeText(Buffer.from(text, 'latin1'));
  }

  async count(): Promise<number> {
    const word = await this.word('a count');
    if (!/^\+?\d{1,15}$/.test(word)) throw this.fault(`${quote(word)} is not a count; correct it`);
    return Number(word);
  }

  async number(): Promise<number> {
    const word = await this.word('a number');
    if (!Number.isFinite(Number(word)))
      throw this.fault(`${quote(word)} is not a number; correct it`);
    return Number(word);
  }

  async typeName(): Promise<string> {
    return (await this.word('a type')).toLowerCase();
  }

  scalarOf(typeName: string): Scalar {
    const scalar = scalarNamed(typeName);
    if (scalar) return scalar;
    throw this.fault(`${quote(typeName)} is not a type of number, such as float or int`);
  }

  /** The `count` values after a heading, and past the notes that VTK may keep on them. */
  async *runs(spec: ArraySpec, count: number): AsyncGenerator<TypedArray> {
    const { cursor, isBinary } = this;
    if (isBinary) await cursor.skipLine();
    let length = 0;
    for await (const run of isBinary
      ? binaryRuns(cursor, cursor, spec, count, false)
      : textRuns(cursor, spec, count)) {
      length += run.length;
      yield run;
    }
    if (length < count) throw this.fault(`${spec.title} ends early, so ${CUT_SHORT}`);
    await this.skipMetadata(spec.size);
  }

  /** An empty array that lives until `dispose`. */
  create(spec: ArraySpec): StoredArray {
    const array = new StoredArray(this.cursor.job, spec);
    this.arrays.push(array);
    return array;
  }

  read(spec: ArraySpec, count: number): Promise<StoredArray> {
    return this.create(spec).appendAll(this.runs(spec, count));
  }

  async skip(spec: ArraySpec, count: number): Promise<void> {
    const runs = this.runs(spec, count);
    while (!(await runs.next()).done);
  }

  async skipStrings(count: number, size: number, areCounted: boolean): Promise<void> {
    const { cursor } = this;
    await cursor.skipLine();
    for (let i = 0; i < count; i++) {
      const isWhole = areCounted ? await this.skipCountedString() : await cursor.skipLine();
      if (!isWhole) throw this.fault(`an array of strings ends early, so ${CUT_SHORT}`);
    }
    await this.skipMetadata(size);
  }

  dispose(): void {
    for (const array of this.arrays) array.dispose();
  }

  /** The top two bits of a binary string tell whether its length has 8, 4, 2 or 1 bytes. */
  private async skipCountedString(): Promise<boolean> {
    const { cursor } = this;
    await cursor.ensure(8);
    const { bytes, at } = cursor;
    const width = 8 >> (bytes[at] >> 6);
    if (cursor.available < width) return false;
    let length = bytes[at] & 0x3f;
    for (let i = 1; i < width; i++) length = 256 * length + bytes[at + i];
    return cursor.skip(width + length);
  }

  /** The block ends at an empty line, but a component without a name has one too. */
  private async skipMetadata(size: number): Promise<void> {
    const { cursor } = this;
    if (!(await this.accept('METADATA'))) return;
    await cursor.skipLine();
    if (await this.accept('COMPONENT_NAMES')) {
      for (let line = 0; line <= size; line++) await cursor.skipLine();
    }
    while (!/^[ \t]*([\r\n]|$)/.test(await cursor.peek(256)) && (await cursor.skipLine()));
  }

  private async word(what: string): Promise<string> {
    const { cursor } = this;
    if (!(await cursor.skipBlanks())) throw this.fault(`${what} is missing, so ${CUT_SHORT}`);
    const word = WORD.exec(await cursor.peek(LONGEST_WORD + 1))?.[0] ?? '';
    if (word.length > LONGEST_WORD) {
      throw this.fault(
        `${what} should follow, and not this long a word; check the counts before it`,
      );
    }
    cursor.at += word.length;
    return word;
  }
}
