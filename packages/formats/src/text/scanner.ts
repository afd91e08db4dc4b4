import * as characters from './characters.js';
import * as powers from './powers.js';

// Local constants are folded into compiled code; imported ones are loaded on each use.
const { BACKSLASH, COMMA, CR, HASH, LF, LOWER_CASE, MINUS, PLUS, POINT, SLASH, SPACE, ZERO } =
  characters;
const { LARGEST_POWER, POWER_HIGH, POWER_LOW, productError } = powers;

const LETTER_D = 100;
const LETTER_E = 101;
/** Above the relative error of a product of pairs, and far below half a unit in the last place. */
const PAIR_ERROR = 2 ** -88;

/** As C, Fortran and Windows print them. */
const NOT_A_NUMBER = /^[+-]?([qs]?nan(\(\w*\))?|1[.,]#([qs]nan|ind)\S*)$/i;
const INFINITY = /^[+-]?(inf(inity)?|1[.,]#inf\S*)$/i;
const DECIMAL = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[de]([+-]?\d+)|([+-]\d{3}))?$/i;

/** A fault in a block of text. Its line counts from 0 at the start of the block. */
export class LineFault extends Error {
  readonly line: number;

  constructor(line: number, cause: string) {
    super(cause);
    this.line = line;
  }
}

/** Reads words and numbers from bytes that end with a line end. Lines end in LF, CR or CRLF. */
export class Scanner {
  readonly bytes: Uint8Array;
  at = 0;
  /** How many line ends have been passed. */
  line = 0;
  /** The last line with a decimal point, and the last with a decimal comma; or -1. */
  pointLine = -1;
  commaLine = -1;
  private readonly hasContinuations: boolean;

  /** @param hasContinuations Whether a backslash at the end of a line joins the next to it. */
  constructor(bytes: Uint8Array, hasContinuations = false) {
    this.bytes = bytes;
    this.hasContinuations = hasContinuations;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  fault(cause: string): LineFault {
    return new LineFault(this.line, cause);
  }

  /** Moves to the next word, and tells whether this line has one before its end or its comment. */
  hasWord(): boolean {
    const { bytes } = this;
    let at = this.at;
    let byte = bytes[at];
    while (byte <= SPACE && byte !== LF && byte !== CR) byte = bytes[++at];
    this.at = at;
    if (byte === BACKSLASH) return this.hasWordAfterBackslashes();
    return byte > SPACE && byte !== HASH;
  }

  /** Moves past the end of this line. */
  nextLine(): void {
    const { bytes } = this;
    let at = this.at;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    this.at = bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] === LF ? at + 2 : at + 1;
    this.line++;
  }

  /** Passes the next word if it is `keyword`, which is in lower case, in any case. */
  accept(keyword: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < keyword.length; i++) {
      if ((bytes[at + i] | LOWER_CASE) !== keyword.charCodeAt(i)) return false;
    }
    if (bytes[at + keyword.length] > SPACE) return false;
    this.at = at + keyword.length;
    return true;
  }

  /** The next word, which stays to be read. */
  peekWord(): string {
    return characters.decodeText(this.bytes.subarray(this.at, this.wordEnd()));
  }

  skipWord(): void {
    this.at = this.wordEnd();
  }

  /** What is left of the line, trimmed. A `#` is part of it. */
  restOfLine(): string {
    const { bytes } = this;
    const parts: string[] = [];
    for (let start = this.at; ; this.at++) {
      const end = this.at;
      const isLineEnd = bytes[end] === LF || bytes[end] === CR;
      if (!isLineEnd && !this.skipContinuation()) continue;
      parts.push(characters.decodeText(bytes.subarray(start, end)).trim());
      if (isLineEnd) return parts.join(' ').trim();
      start = this.at--;
    }
  }

  /**
   * Reads a whole number that a blank or a slash ends, into `target`; false if there is none.
   * Results go through arrays because V8 boxes a double that a function returns.
   */
  integer(target: Float64Array, index: number): boolean {
    const { bytes } = this;
    let at = this.at;
    const isNegative = bytes[at] === MINUS;
    if (isNegative || bytes[at] === PLUS) at++;
    const start = at;
    let value = 0;
    let digit = bytes[at] - ZERO;
    for (; digit >>> 0 < 10 && value < 100_000_000; digit = bytes[++at] - ZERO) {
      value = (Math.imul(value, 10) + digit) | 0;
    }
    target[index] = value;
    for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) target[index] = target[index] * 10 + digit;
    if (at === start || !(endsNumber(bytes[at]) || bytes[at] === SLASH)) return false;
    if (isNegative) target[index] = -target[index];
    this.at = at;
    return true;
  }

  /** Reads the next word, correctly rounded, into `target`; false if it is not a number. */
  number(target: Float64Array, index: number): boolean {
    const { bytes } = this;
    let at = this.at;
    const isNegative = bytes[at] === MINUS;
    if (isNegative) at++;
    const start = at;
    // The digits are `high`, of which at most 9 count, and then the `lowDigits` of `low`.
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let point = -1;
    let digit = bytes[at] - ZERO;
    for (;;) {
      for (; digit >>> 0 < 10 && high < 100_000_000; digit = bytes[(at = (at + 1) | 0)] - ZERO) {
        high = (Math.imul(high, 10) + digit) | 0;
      }
      for (; digit >>> 0 < 10; digit = bytes[(at = (at + 1) | 0)] - ZERO, lowDigits++)
        low = low * 10 + digit;
      if (digit !== POINT - ZERO || point >= 0) break;
      point = at;
      digit = bytes[++at] - ZERO;
    }
    if (at - start === (point < 0 ? 0 : 1)) return this.unusualNumber(target, index);
    let exponent = point < 0 ? 0 : point + 1 - at;
    const letter = bytes[at] | LOWER_CASE;
    if (letter === LETTER_E || letter === LETTER_D) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const first = at;
      let written = 0;
      for (
        digit = bytes[at] - ZERO;
        digit >>> 0 < 10 && written < 1e6;
        digit = bytes[++at] - ZERO
      ) {
        written = written * 10 + digit;
      }
      if (at === first) return this.unusualNumber(target, index);
      exponent += sign * written;
    }
    if (bytes[at] > SPACE || lowDigits > 15) return this.unusualNumber(target, index);

    const shift = POWER_HIGH[LARGEST_POWER + lowDigits];
    let value = high * shift + low;
    if (lowDigits <= 6 && exponent >= -22 && exponent <= 22) {
      // Both operands are exact, so one operation rounds correctly (Clinger).
      if (exponent < 0) value /= POWER_HIGH[LARGEST_POWER - exponent];
      else value *= POWER_HIGH[LARGEST_POWER + exponent];
    } else {
      if (Math.abs(exponent) > LARGEST_POWER) return this.unusualNumber(target, index);
      const shifted = high * shift;
      const rest = low - (value - shifted) + productError(high, shift, shifted);
      const power = POWER_HIGH[LARGEST_POWER + exponent];
      const product = value * power;
      const small = value * POWER_LOW[LARGEST_POWER + exponent] + rest * power;
      const correction = productError(value, power, product) + small;
      const doubt = product * PAIR_ERROR;
      value = product + (correction + doubt);
      // Too near the middle between two doubles to tell.
      if (value !== product + (correction - doubt)) return this.unusualNumber(target, index);
    }
    target[index] = isNegative ? -value : value;
    if (point >= 0) this.pointLine = this.line;
    this.at = at;
    return true;
  }

  /** Decimal commas, Fortran's bare exponents, NaN, and what the fast path cannot round. */
  private unusualNumber(target: Float64Array, index: number): boolean {
    const word = this.peekWord();
    if (NOT_A_NUMBER.test(word) || INFINITY.test(word)) {
      const infinity = word.startsWith('-') ? -Infinity : Infinity;
      target[index] = INFINITY.test(word) ? infinity : NaN;
      this.skipWord();
      return true;
    }
    let end = this.at;
    while (!endsNumber(this.bytes[end])) end++;
    const text = characters.latin1(this.bytes.subarray(this.at, end));
    const match = this.bytes[end - 1] !== COMMA && DECIMAL.exec(text);
    if (!match) return false;
    const [, digits, lettered, bare] = match as (string | undefined)[];
    if (text.includes(',')) this.commaLine = this.line;
    if (text.includes('.')) this.pointLine = this.line;
    target[index] = Number(`${digits?.replace(',', '.')}e${lettered ?? bare ?? 0}`);
    this.at = end;
    return true;
  }

  private wordEnd(): number {
    let end = this.at;
    while (this.bytes[end] > SPACE) end++;
    return end;
  }

  private hasWordAfterBackslashes(): boolean {
    const { bytes } = this;
    while (this.skipContinuation()) while (isBlank(bytes[this.at])) this.at++;
    return bytes[this.at] > SPACE && bytes[this.at] !== HASH;
  }

  private skipContinuation(): boolean {
    const { bytes, at, line } = this;
    if (bytes[at] !== BACKSLASH || !this.hasContinuations) return false;
    let end = at + 1;
    while (isBlank(bytes[end])) end++;
    if (bytes[end] > SPACE) return false;
    this.nextLine();
    // A backslash on the last line joins nothing.
    if (this.isDone) [this.at, this.line] = [end, line];
    return true;
  }
}

function isBlank(byte: number): boolean {
  return byte <= SPACE && byte !== LF && byte !== CR;
}

function endsNumber(byte: number): boolean {
  return byte <= SPACE || byte === HASH || byte === BACKSLASH;
}

export function notANumber(word: string): string {
  const advice = /[,;]/.test(word) ? 'separate numbers with blanks only' : 'correct that line';
  return `${characters.quote(word)} is not a number; ${advice}`;
}
