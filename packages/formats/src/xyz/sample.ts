// Finds the delimiter, the header and the first row of data in the start of a file.
import { COMMA, CR, LF, TAB, latin1 } from '../text/characters.js';
import { LineFault, Scanner } from '../text/scanner.js';
import { BLANKS, RowCells, mayStartData } from './cells.js';
import { findAxes } from './names.js';

export const SEMICOLON = 59;
const BAR = 124;
/** Where two split a file equally well, the earlier one wins. */
const DELIMITERS = [TAB, SEMICOLON, BAR, COMMA, BLANKS];
const SAMPLE_ROWS = 200;
export const MOST_COLUMNS = 512;

const NUMBER = /^[+-]?((\d+([.,]\d*)?|[.,]\d+)([de][+-]?\d+|[+-]\d{3})?|nan|inf(inity)?)$/i;
const COMMENT_MARK = /^(#+|\/\/|%)\s*/;
const UNIT = /^[([].*[)\]]$/;
const LENGTH_UNIT = /^[([]?([mck]?m|met(re|er)s?|ft|feet|deg(rees)?|°)[)\]]?$/i;

export interface Row {
  /** Without the empty ones at its end. */
  readonly cells: readonly string[];
  readonly numberCount: number;
  readonly isComment: boolean;
  readonly offset: number;
  /** From 1. */
  readonly line: number;
}

export interface Sample {
  readonly delimiter: number;
  /** The rows before the data: titles, comments, the header, a count. */
  readonly preamble: readonly Row[];
  readonly header?: Row;
  readonly data: readonly Row[];
}

export const isNumber = (cell: string): boolean => cell.length < 400 && NUMBER.test(cell);
export const isCount = ({ cells }: Row): boolean => cells.length === 1 && /^\d+$/.test(cells[0]);

function readCells(scanner: Scanner, cells: RowCells, delimiter: number): string[] {
  const { at, line } = scanner;
  const texts: string[] = [];
  try {
    for (cells.startRow(); texts.length <= MOST_COLUMNS && cells.next();) {
      const text = cells.text();
      const isRemark = text.startsWith('#') && !cells.isQuoted && isNumber(texts[0] ?? '');
      if (delimiter === BLANKS && isRemark) break;
      texts.push(text);
    }
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    // A title may have any quotes. In a row of data, the parser meets the fault again.
    [scanner.at, scanner.line] = [at, line];
    return scanner.restOfLine().split(String.fromCharCode(delimiter), MOST_COLUMNS);
  }
  return texts.slice(0, texts.findLastIndex((text) => text !== '') + 1);
}

function splitRows(text: Uint8Array, delimiter: number): Row[] {
  const scanner = new Scanner(text);
  const splitter = new RowCells(scanner, delimiter);
  const rows: Row[] = [];
  for (let counted = 0; !scanner.isDone && counted < SAMPLE_ROWS; scanner.nextLine()) {
    const [offset, line] = [scanner.at, scanner.line + 1];
    const cells = readCells(scanner, splitter, delimiter);
    if (cells.length === 0) continue;
    const numberCount = cells.filter(isNumber).length;
    const isData = numberCount >= 2 && mayStartData(cells[0], delimiter);
    const isComment = COMMENT_MARK.test(cells[0]) && !isData;
    if (!isComment) counted++;
    rows.push({ cells, numberCount, isComment, offset, line });
  }
  return rows;
}

/** The row as a header: without a comment's mark, and with "x [m]" as one name. */
function asHeader(row: Row, delimiter: number): Row {
  const cells = row.cells.with(0, row.cells[0].replace(COMMENT_MARK, ''));
  const isName = (cell: string): boolean => cell !== '' && !UNIT.test(cell);
  return { ...row, cells: delimiter === BLANKS ? cells.filter(isName) : cells };
}

/** A row with numbers where the typical row has them, or one that a mistake cannot explain away. */
function startsData(row: Row, typical: Row): boolean {
  if (row.isComment || row.numberCount === 0 || isCount(row)) return false;
  if (isNumber(row.cells[0]) && row.numberCount >= row.cells.length - 1) return true;
  const numeric = typical.cells.flatMap((cell, column) => (isNumber(cell) ? [column] : []));
  const matches = numeric.filter((column) => isNumber(row.cells[column] ?? '')).length;
  return matches >= (isNumber(row.cells[0]) ? 2 : Math.min(3, numeric.length));
}

function isUnits(row?: Row): boolean {
  return row?.numberCount === 0 && row.cells.filter((cell) => LENGTH_UNIT.test(cell)).length >= 2;
}

function sampleWith(text: Uint8Array, delimiter: number): Sample {
  const rows = splitRows(text, delimiter);
  const numeric = rows.filter((row) => row.numberCount >= 2 && !row.isComment);
  const typical = numeric.at(numeric.length >> 1);
  const first = typical ? rows.findIndex((row) => startsData(row, typical)) : rows.length;
  const isHeader = (row: Row): boolean => {
    const { cells } = asHeader(row, delimiter);
    // Prose may mention x and y.
    const mayBeProse = row.isComment || delimiter === BLANKS;
    if (mayBeProse && typical && cells.length !== typical.cells.length) return false;
    return findAxes(cells) !== undefined;
  };
  const at = rows.slice(0, first + 1).findLastIndex(isHeader);
  // Under a header, all is data, so that a bad first row is not taken for a title.
  const isBare = at >= 0 && !rows[at].isComment;
  const start = isBare ? at + (isUnits(rows.at(at + 1)) ? 2 : 1) : first;
  return {
    delimiter,
    preamble: rows.slice(0, start),
    header: at < 0 ? undefined : asHeader(rows[at], delimiter),
    data: rows.slice(start),
  };
}

export const pointRows = ({ data }: Sample): Row[] =>
  data.filter((row) => row.numberCount >= 2 && !row.isComment);

function scoreOf(sample: Sample): number {
  const worth = ({ cells, numberCount }: Row): number => numberCount - cells.length / 1000;
  return pointRows(sample).reduce((sum, row) => sum + worth(row), 0);
}

/** @param isWhole Whether the file ends with `start`. */
export function takeSample(start: Uint8Array, isWhole: boolean): Sample {
  const end = isWhole ? start.length : Math.max(start.lastIndexOf(LF), start.lastIndexOf(CR), 0);
  const text = Buffer.concat([start.subarray(0, end), Uint8Array.of(LF)]);
  const declared = /^"?sep=([^\w\s.]|\t)"?[\r\n]/i.exec(latin1(start.subarray(0, 8)));
  if (declared) return sampleWith(text, declared[1].charCodeAt(0));
  const samples = DELIMITERS.filter((byte) => byte === BLANKS || text.includes(byte)).map((byte) =>
    sampleWith(text, byte),
  );
  const best = samples.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a));
  const fits = (sample: Sample): boolean => scoreOf(sample) > 0 || scoreOf(best) === 0;
  return samples.find((sample) => sample.header && fits(sample)) ?? best;
}
