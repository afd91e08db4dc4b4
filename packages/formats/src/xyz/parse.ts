import { keepSpecimen } from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import { NOT_FINITE } from '../io/failures.js';
import { Scratch } from '../scratch.js';
import { scanBlock, type TextBlock } from '../text/blocks.js';
import * as characters from '../text/characters.js';
import { Scanner } from '../text/scanner.js';
import { BLANKS, QUOTE, RowCells, isLineEnd, mayStartData } from './cells.js';
import { NO_VALUE, type Layout } from './layout.js';
import { readSimpleRows } from './simple-rows.js';

const { COMMA, HASH, MINUS, POINT, SLASH, SPACE, ZERO, latin1, quote } = characters;
const PERCENT = 37;
/** Where one row is not simple, the next ones are seldom so. */
const ROWS_BETWEEN_TRIES = 32;

/** The cells of a column that hold text. */
export interface Texts {
  readonly rows: number[];
  /** For each of `rows`, its place in `distinct`. */
  readonly choices: number[];
  readonly distinct: string[];
}

export interface PointBlock {
  readonly positions: Float64Array;
  /** For each column but the axes; NaN where a cell has text or nothing. */
  readonly numbers: readonly Float64Array[];
  readonly texts: readonly Texts[];
  /** The sum of the counts of scans. */
  readonly declared: number;
  /** The first line with a number like 1,234, or -1. */
  readonly thousandsLine: number;
  /** Whether a number has a comma that cannot separate thousands. */
  readonly hasDecimalComma: boolean;
}

const tableScratch = new Scratch(new Float64Array(0));
const columnScratch = new Scratch(new Float64Array(0));

function copyColumn(table: Float64Array, width: number, target: Float64Array, size: number): void {
  for (let from = 0, to = 0; from < table.length; from += width, to += size) {
    target[to] = table[from];
  }
}

/** Fills a table whose rows start with x, y and z. */
class RowParser {
  private table = tableScratch.atLeast(0);
  private rows = 0;
  private declared = 0;
  private thousandsLine = -1;
  private hasDecimalComma = false;
  private readonly scanner: Scanner;
  private readonly layout: Layout;
  private readonly cells: RowCells;
  /** The place of each column in a row of the table. */
  private readonly slots: Int32Array;
  private readonly width: number;
  private readonly texts: (Texts & { choiceOf: Map<string, number> })[];

  constructor(scanner: Scanner, layout: Layout) {
    this.scanner = scanner;
    this.layout = layout;
    this.cells = new RowCells(scanner, layout.delimiter);
    let width = 3;
    this.slots = Int32Array.from(layout.names, (_, column) =>
      layout.axes.includes(column) ? layout.axes.indexOf(column) : width++,
    );
    this.width = width;
    this.texts = Array.from({ length: width - 3 }, () => ({
      rows: [],
      choices: [],
      distinct: [],
      choiceOf: new Map(),
    }));
  }

  parseRows(): void {
    const { scanner, slots, width, layout } = this;
    const isNumeric = !layout.isText.includes(true);
    const isPlain = isNumeric && layout.delimiter === BLANKS;
    for (let nextTry = isNumeric ? 0 : Infinity; !scanner.isDone;) {
      const { rows } = this;
      const base = rows * width;
      if (base + width > this.table.length) this.table = tableScratch.atLeast(base + width);
      if (rows >= nextTry) {
        this.rows = readSimpleRows(scanner, layout.delimiter, slots, this.table, width, rows);
        if (this.rows === rows) nextTry = rows + ROWS_BETWEEN_TRIES;
        continue;
      }
      if ((isPlain && this.plainRow(base)) || this.anyRow(base)) this.acceptRow(base);
      scanner.nextLine();
    }
  }

  result(): PointBlock {
    const { rows, width, declared, thousandsLine, hasDecimalComma } = this;
    const table = this.table.subarray(0, rows * width);
    if (this.layout.axes.length === 2) for (let z = 2; z < table.length; z += width) table[z] = 0;
    const split = width === 3 ? table : columnScratch.atLeast(table.length);
    const numbers: Float64Array[] = [];
    for (let slot = 0; slot < width && width > 3; slot++) {
      const column =
        slot < 3 ? split.subarray(slot) : split.subarray(slot * rows, (slot + 1) * rows);
      copyColumn(table.subarray(slot), width, column, slot < 3 ? 3 : 1);
      if (slot >= 3) numbers.push(column);
    }
    const texts = this.texts.map(({ rows, choices, distinct }) => ({ rows, choices, distinct }));
    const positions = split.subarray(0, 3 * rows);
    return { positions, numbers, texts, declared, thousandsLine, hasDecimalComma };
  }

  private acceptRow(base: number): void {
    const { table } = this;
    const z = this.layout.axes.length === 3 ? table[base + 2] : 0;
    // Only NaN and infinity survive being multiplied by 0.
    if (table[base] * 0 + table[base + 1] * 0 + z * 0 !== 0) throw this.scanner.fault(NOT_FINITE);
    this.rows++;
  }

  /** A row of numbers between blanks. It leaves any other unread. */
  private plainRow(base: number): boolean {
    const { scanner, slots, table } = this;
    const { at, pointLine, commaLine } = scanner;
    let column = 0;
    while (
      column < slots.length &&
      scanner.hasWord() &&
      scanner.number(table, base + slots[column])
    ) {
      column++;
    }
    if (column === slots.length && !scanner.hasWord()) return true;
    scanner.at = at;
    scanner.pointLine = pointLine;
    scanner.commaLine = commaLine;
    return false;
  }

  /** False for a line that has no point. */
  private anyRow(base: number): boolean {
    const { scanner, cells, slots, layout } = this;
    if (this.isWithoutPoint()) return false;
    let column = 0;
    for (cells.startRow(); cells.next(); column++) {
      const isRemark = scanner.bytes[cells.start] === HASH && layout.delimiter === BLANKS;
      if (column < slots.length) this.readCell(column, base);
      else if (isRemark) break;
      else if (cells.end > cells.start) throw this.wrongWidth('more');
    }
    if (column < slots.length) throw this.wrongWidth(`only ${column}`);
    return true;
  }

  /** An empty row, a comment or a count. */
  private isWithoutPoint(): boolean {
    const { bytes, at } = this.scanner;
    const start = this.skipEmptyCells(at);
    const first = bytes[start];
    if (first <= SPACE) return true;
    if (first === HASH || first === PERCENT || (first === SLASH && bytes[start + 1] === SLASH)) {
      return this.isComment(start);
    }
    if (!this.layout.hasCounts) return false;
    let end = start;
    while ((bytes[end] - ZERO) >>> 0 < 10) end++;
    if (bytes[this.skipEmptyCells(end)] > SPACE) return false;
    this.declared += Number(latin1(bytes.subarray(start, end)));
    return true;
  }

  private skipEmptyCells(from: number): number {
    const { bytes } = this.scanner;
    const { delimiter } = this.layout;
    let at = from;
    for (let byte = bytes[at]; !isLineEnd(byte); byte = bytes[++at]) {
      if (byte > SPACE && byte !== delimiter && byte !== QUOTE) break;
    }
    return at;
  }

  private isComment(mark: number): boolean {
    const { scanner } = this;
    const { delimiter, names } = this.layout;
    const { at, bytes } = scanner;
    if (delimiter !== BLANKS && bytes.subarray(at, mark).includes(delimiter)) return false;
    scanner.at = mark;
    const row = scanner.restOfLine();
    scanner.at = at;
    const isWide =
      delimiter === BLANKS || row.split(String.fromCharCode(delimiter)).length >= names.length;
    return !(isWide && mayStartData(row, delimiter));
  }

  private readCell(column: number, base: number): void {
    const slot = this.slots[column];
    const isText = this.layout.isText[column];
    if (!isText && this.readNumber(base + slot)) return;
    const text = this.cells.text();
    if (slot < 3) {
      const name = quote(this.layout.names[column]);
      const fault = text ? `${quote(text)} in column ${name} is not a number` : `${name} is empty`;
      throw this.scanner.fault(`${fault}; correct or remove that row`);
    }
    this.table[base + slot] = NaN;
    if (isText ? text === '' : NO_VALUE.test(text)) return;
    const { rows, choices, distinct, choiceOf } = this.texts[slot - 3];
    if (!choiceOf.has(text)) choiceOf.set(text, distinct.push(text) - 1);
    rows.push(this.rows);
    choices.push(choiceOf.get(text) ?? 0);
  }

  /** The scanner reads up to a blank, and fastest with a point, so both are put in for a moment. */
  private readNumber(index: number): boolean {
    const { scanner } = this;
    const { bytes, at, pointLine, commaLine } = scanner;
    let { start, end } = this.cells;
    while (start < end && bytes[start] === SPACE) start++;
    while (end > start && bytes[end - 1] === SPACE) end--;
    if (start === end) return false;
    let comma = end - 2;
    while (comma >= start && bytes[comma] !== COMMA) comma--;
    const hasComma = comma >= start;
    const after = bytes[end];
    bytes[end] = SPACE;
    if (hasComma) bytes[comma] = POINT;
    scanner.at = start;
    const isNumber = scanner.number(this.table, index) && scanner.at === end;
    scanner.at = at;
    bytes[end] = after;
    if (hasComma) bytes[comma] = COMMA;
    if (hasComma || !isNumber) [scanner.pointLine, scanner.commaLine] = [pointLine, commaLine];
    if (hasComma && isNumber)
      this.noteComma(bytes[start] === MINUS ? start + 1 : start, comma, end);
    return isNumber;
  }

  private noteComma(start: number, comma: number, end: number): void {
    const { bytes, line } = this.scanner;
    this.scanner.commaLine = line;
    const isGroup = end - comma === 4 && comma > start && comma - start <= 3;
    if (!isGroup || bytes[start] === ZERO) this.hasDecimalComma = true;
    else if (this.thousandsLine < 0) this.thousandsLine = line;
  }

  private wrongWidth(found: string): Error {
    const isComma = found === 'more' && this.layout.delimiter === COMMA;
    const advice = isComma
      ? 'quote text that has commas, and separate with semicolons if numbers have them'
      : 'correct that row, or copy the file again';
    return this.scanner.fault(`a row needs ${this.slots.length} cells and has ${found}; ${advice}`);
  }
}

function specimen(): object {
  const layout = { delimiter: BLANKS, names: [], axes: [], isText: [], hasCounts: false };
  return new RowParser(new Scanner(new Uint8Array(0)), layout);
}

export const parsePoints = defineTask(
  import.meta.url,
  'parsePoints',
  ({ text, layout }: TextBlock & { layout: Layout }) =>
    scanBlock(new Scanner(text), (scanner) => {
      const parser = new RowParser(scanner, layout);
      parser.parseRows();
      keepSpecimen(specimen);
      return parser.result();
    }),
  (_, bytes) => 24 * bytes,
);
