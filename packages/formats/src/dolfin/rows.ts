// DOLFIN has a tag for each row of numbers.
import { Growable } from '@meshpipe/core/internal';
import { Column, PAGE_ROWS, Sorter, pagesFor, type Job } from '@meshpipe/stream/internal';
import { CUT_SHORT } from '../io/failures.js';
import { latin1, quote } from '../text/characters.js';
import { Scanner } from '../text/scanner.js';
import type { Cursor } from '../vtk/cursor.js';
import type { Tag, XmlScanner } from '../vtu/xml.js';

export interface Source {
  readonly cursor: Cursor;
  readonly xml: XmlScanner;
}

export interface RowShape {
  readonly tag: string;
  readonly keys: readonly string[];
  /** Why a row is wrong, if it is. */
  readonly check?: (rows: Float64Array, at: number) => string | undefined;
}

/** How much text is matched at once: little after an unusual tag, and more while all are plain. */
const LEAST_SPAN = 512;
const MOST_SPAN = 64 * 1024;
const PLAIN_NUMBER = '(-?\\d+(?:\\.\\d*)?(?:[eE][-+]?\\d+)?)';

export function countIn({ cursor }: Source, tag: Tag, key: string): number {
  const text = tag.attributes.get(key)?.trim() ?? '';
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw cursor.fault(`the ${key} of ${quote(tag.name)} is ${quote(text)}, not a count; correct it`);
}

/** Reads the children of one element. */
class RowReader {
  readonly values = new Growable(new Float64Array(64));
  private readonly source: Source;
  private readonly shape: RowShape;
  private readonly plainTag: RegExp;
  private span = LEAST_SPAN;

  constructor(source: Source, shape: RowShape) {
    this.source = source;
    this.shape = shape;
    const attributes = shape.keys.map((key) => `\\s+${key}="${PLAIN_NUMBER}"`).join('');
    this.plainTag = new RegExp(`[ \\t\\r\\n]*<${shape.tag}${attributes}\\s*/>`, 'y');
  }

  /** Reads some rows; false once the element has been closed. */
  async readSome(): Promise<boolean> {
    const { cursor, xml } = this.source;
    await cursor.ensure(this.span);
    const wasPlain = this.readPlainTags();
    this.span = wasPlain ? Math.min(MOST_SPAN, 2 * this.span) : LEAST_SPAN;
    if (wasPlain) return true;
    xml.resetLimits();
    const tag = await xml.nextChild();
    if (!tag) return false;
    if (tag.name !== this.shape.tag) {
      throw cursor.fault(`${quote(tag.name)} stands among the "${this.shape.tag}" tags; remove it`);
    }
    for (const key of this.shape.keys) this.values.push(this.numberIn(tag, key));
    this.checkLastRow();
    await xml.skip(tag);
    return true;
  }

  /** Tags as DOLFIN writes them, which need none of the scanner's generality. */
  private readPlainTags(): boolean {
    const { plainTag, values } = this;
    const { cursor } = this.source;
    const start = cursor.at;
    const text = latin1(cursor.bytes.subarray(start, start + this.span));
    plainTag.lastIndex = 0;
    for (let match; (match = plainTag.exec(text));) {
      for (let key = 1; key < match.length; key++) values.push(Number(match[key]));
      cursor.at = start + plainTag.lastIndex;
      this.checkLastRow();
    }
    return cursor.at > start;
  }

  private numberIn({ name, attributes }: Tag, key: string): number {
    const text = attributes.get(key)?.trim();
    if (key === 'value' && /^(true|false)$/i.test(text ?? '')) return Number(text?.length === 4);
    const number = new Float64Array(1);
    const isWord = text && !/[\s#]/.test(text);
    if (isWord && new Scanner(Buffer.from(`${text}\n`)).number(number, 0)) return number[0];
    const fault = text === undefined ? 'missing' : `${quote(text)}, not a number`;
    throw this.source.cursor.fault(`the ${key} of a "${name}" is ${fault}; correct that line`);
  }

  private checkLastRow(): void {
    const { values, length } = this.values;
    const fault = this.shape.check?.(values, length - this.shape.keys.length);
    if (fault) throw this.source.cursor.fault(fault);
  }
}

/** The rows in an element that was just opened. There must be as many as its `size` says. */
export async function readRows(source: Source, parent: Tag, shape: RowShape): Promise<Column> {
  const { cursor } = source;
  const size = countIn(source, parent, 'size');
  const rows = new Column(cursor.job, 'float64', shape.keys.length);
  const reader = new RowReader(source, shape);
  while (!parent.isEmpty && (await reader.readSome())) {
    rows.append(reader.values.view());
    reader.values.length = 0;
  }
  if (rows.rows === size) return rows;
  const fault = `${quote(parent.name)} has ${rows.rows} entries and a size of ${size}`;
  throw cursor.fault(`${fault}, so ${CUT_SHORT}`);
}

export function* pagesOf(rows: Column): Generator<Float64Array> {
  for (let page = 0; page < pagesFor(rows.rows); page++) yield rows.page(page) as Float64Array;
}

/** The rows sorted by their first `keyWidth` numbers. It consumes them. */
export async function sortRows(job: Job, rows: Column, keyWidth = 1): Promise<Column> {
  const sorter = new Sorter(job, rows.size, keyWidth);
  for (const page of pagesOf(rows)) {
    sorter.add(page);
    await job.checkpoint();
  }
  rows.dispose();
  const sorted = new Column(job, 'float64', rows.size);
  for await (const block of sorter.sorted()) sorted.append(block);
  return sorted;
}

async function countsUp(job: Job, rows: Column): Promise<boolean> {
  let first = 0;
  for (const page of pagesOf(rows)) {
    for (let row = 0; row * rows.size < page.length; row++) {
      if (page[row * rows.size] !== first + row) return false;
    }
    first += PAGE_ROWS;
    await job.checkpoint();
  }
  return true;
}

/** Like `readRows`, for rows that start with an `index`. They come back in its order. */
export async function readIndexedRows(
  source: Source,
  parent: Tag,
  shape: RowShape,
): Promise<Column> {
  const { cursor } = source;
  const check: RowShape['check'] = (rows, at) =>
    Number.isInteger(rows[at]) ? shape.check?.(rows, at) : `${rows[at]} is no index; correct it`;
  const rows = await readRows(source, parent, { ...shape, keys: ['index', ...shape.keys], check });
  if (await countsUp(cursor.job, rows)) return rows;
  const sorted = await sortRows(cursor.job, rows);
  if (await countsUp(cursor.job, sorted)) return sorted;
  const fault = `the indices in ${quote(parent.name)} are not 0 to ${sorted.rows - 1}, each once`;
  throw cursor.fault(`${fault}; correct them or export the file again`);
}

/** Columns `first` up to `first + count` of some rows, filled up with zeros to `to`. */
export function columnsOf(
  rows: Float64Array,
  width: number,
  first: number,
  count = 1,
  to = count,
): Float64Array {
  const picked = new Float64Array((rows.length / width) * to);
  for (let row = 0; row * width < rows.length; row++) {
    for (let k = 0; k < count; k++) picked[row * to + k] = rows[row * width + first + k];
  }
  return picked;
}
