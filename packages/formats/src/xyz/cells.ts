// Splits the rows of a table into cells, as RFC 4180 does, with any delimiter.
import { countBelow } from '@meshpipe/core/internal';
import * as characters from '../text/characters.js';
import type { Scanner } from '../text/scanner.js';

const { CR, LF, SPACE, decodeText } = characters;
export const QUOTE = 34;

/** The delimiter that stands for any run of blanks and tabs. */
export const BLANKS = SPACE;

/** What a spreadsheet would run as a formula, after any of the apostrophes that prevent it. */
export const FORMULA = /^'*(\s*[-=+@]|[\t\r\n])/;

/** Whether a row that starts like a comment may be data, as with the name #12 or a failed formula. */
export function mayStartData(row: string, delimiter: number): boolean {
  return (delimiter === BLANKS ? /^#(N\/A|[A-Z/0]+[!?])(\s|$)/ : /^(#+|%)(?![\s#])/).test(row);
}

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** The quote that closes the one at `open`, or -1. */
function closingQuote(bytes: Uint8Array, open: number): number {
  let at = bytes.indexOf(QUOTE, open + 1);
  while (at >= 0 && bytes[at + 1] === QUOTE) at = bytes.indexOf(QUOTE, at + 2);
  return at;
}

/** Walks over the cells of the row that a scanner is in. */
export class RowCells {
  /** The present cell, without its quotes and the blanks around it. */
  start = 0;
  end = 0;
  isQuoted = false;
  /** Where the next cell starts, or -1 after the row's last. */
  private following = -1;
  private readonly scanner: Scanner;
  private readonly delimiter: number;

  constructor(scanner: Scanner, delimiter: number) {
    this.scanner = scanner;
    this.delimiter = delimiter;
  }

  startRow(): void {
    this.following = this.scanner.at;
  }

  /** False when the row has no more; the scanner is then at its line end. */
  next(): boolean {
    if (this.following < 0) return false;
    const { scanner, delimiter } = this;
    const { bytes } = scanner;
    let at = this.skipBlanks(this.following);
    this.isQuoted = bytes[at] === QUOTE;
    if (this.isQuoted) {
      at = this.passQuoted(at);
    } else {
      this.start = at;
      if (delimiter === BLANKS) while (bytes[at] > SPACE) at++;
      else while (bytes[at] !== delimiter && !isLineEnd(bytes[at])) at++;
      this.end = at;
      while (this.end > this.start && bytes[this.end - 1] <= SPACE) this.end--;
    }
    at = scanner.at = this.skipBlanks(at);
    if (isLineEnd(bytes[at])) this.following = -1;
    else if (delimiter === BLANKS) this.following = at;
    else if (bytes[at] === delimiter) this.following = at + 1;
    else throw scanner.fault('text follows a closing quote; double each quote inside a cell');
    return true;
  }

  text(): string {
    const raw = decodeText(this.scanner.bytes.subarray(this.start, this.end));
    const text = this.isQuoted ? raw.replaceAll('""', '"') : raw;
    return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
  }

  private skipBlanks(from: number): number {
    const { bytes } = this.scanner;
    const kept = this.delimiter === BLANKS ? LF : this.delimiter;
    let at = from;
    while (bytes[at] <= SPACE && bytes[at] !== kept && !isLineEnd(bytes[at])) at++;
    return at;
  }

  private passQuoted(open: number): number {
    const { scanner } = this;
    const { bytes } = scanner;
    const close = closingQuote(bytes, open);
    if (close < 0) throw scanner.fault('a quote is never closed; close it, or copy the file again');
    for (let at = open; at < close; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) scanner.line++;
    }
    this.start = open + 1;
    this.end = close;
    return close + 1;
  }
}

/** Where the quoted cells of a text open and close, in turn. */
function quoteMarks(text: Uint8Array, delimiter: number): Uint32Array {
  // A Buffer searches many times faster.
  const bytes = Buffer.from(text.buffer, text.byteOffset, text.length);
  const marks: number[] = [];
  for (let at = bytes.indexOf(QUOTE); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) {
    let before = at - 1;
    while (bytes[before] <= SPACE && bytes[before] !== delimiter && !isLineEnd(bytes[before])) {
      before--;
    }
    if (before >= 0 && bytes[before] !== delimiter && !isLineEnd(bytes[before])) continue;
    marks.push(at);
    at = closingQuote(bytes, at);
    if (at < 0) break;
    marks.push(at);
  }
  return Uint32Array.from(marks);
}

/** A `mayCut` for blocks, which keeps a quoted cell of several lines in one. */
export function outsideQuotes(delimiter: number): (text: Uint8Array, end: number) => boolean {
  let known: { text: Uint8Array; marks: Uint32Array } | undefined;
  return (text, end) => {
    if (known?.text !== text) known = { text, marks: quoteMarks(text, delimiter) };
    return countBelow(known.marks, end) % 2 === 0;
  };
}
