// The body of a Gmsh file. Its text and binary forms have the same lines and numbers in one order.
import type { ByteReader, Job } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { NumberTable } from '../number-table.js';
import { Tokens } from '../text/tokens.js';

export type Scalar = 'int' | 'size' | 'double';

/** The shape of a row: `width` numbers of one type, of which the first may have another. */
export interface Layout {
  readonly type: Scalar;
  readonly width: number;
  readonly firstType?: Scalar;
}

export interface Source {
  /** Where the reading stands. */
  place(): string;
  /** Consumes the next line that is not empty; undefined at the end of the file. */
  line(): Promise<string | undefined>;
  /** From `least` up to `most` rows, which are valid until the next call. */
  peek(layout: Layout, least: number, most: number): Promise<NumberTable>;
  /** Consumes rows that `peek` gave. */
  skip(layout: Layout, rows: number): void;
  /** Consumes everything up to and with `keyword`; false if it never comes. */
  skipPast(keyword: string): Promise<boolean>;
}

export function textSource(job: Job, reader: ByteReader, firstLine: number): Source {
  const tokens = new Tokens(job, reader, firstLine);
  return {
    place: () => tokens.place(-1),
    line: () => tokens.line(),
    async peek({ width }, least, most) {
      const all = await tokens.peek(least * width);
      const values = all.subarray(0, width * Math.min(most, Math.floor(all.length / width)));
      return { values, width, place: (index) => tokens.place(index) };
    },
    skip: ({ width }, rows) => tokens.skip(width * rows),
    async skipPast(keyword) {
      for (let word; (word = await tokens.skipToWord()) !== undefined;) {
        if (word.toLowerCase() === keyword.toLowerCase()) return true;
      }
      return false;
    },
  };
}

/** Consumes `count` rows, some at a time. */
export async function* tables(
  source: Source,
  layout: Layout,
  count: number,
): AsyncGenerator<NumberTable> {
  for (let left = count; left > 0;) {
    const table = await source.peek(layout, 1, left);
    const rows = table.values.length / layout.width;
    yield table;
    source.skip(layout, rows);
    left -= rows;
  }
}

export async function readNumbers(source: Source, type: Scalar, width: number): Promise<number[]> {
  const layout = { type, width };
  const numbers = width > 0 ? Array.from((await source.peek(layout, 1, 1)).values) : [];
  source.skip(layout, 1);
  return numbers;
}

export async function skipNumbers(source: Source, type: Scalar, count: number): Promise<void> {
  const parts = tables(source, { type, width: 1 }, count);
  while (!(await parts.next()).done);
}

export function checkCount(source: Source, count: number): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw faultAt(source.place(), 'a count is not a whole number from 0 up; export the file again');
}

/** Counts of version 4, which are binary in a binary file. */
export async function readCounts(source: Source, width: number): Promise<number[]> {
  return (await readNumbers(source, 'size', width)).map((count) => checkCount(source, count));
}

export async function needLine(source: Source): Promise<string> {
  const line = await source.line();
  if (line === undefined) throw faultAt(source.place(), `a section has no end; ${CUT_SHORT}`);
  return line;
}

/** A count that is a line of text in any file. */
export async function readCountLine(source: Source): Promise<number> {
  return checkCount(source, Number(await needLine(source)));
}

export function unquote(text: string): string {
  return /^"(.*)"/s.exec(text)?.[1] ?? text;
}
