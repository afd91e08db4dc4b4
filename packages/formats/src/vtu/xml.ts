// As much of XML as VTK's and DOLFIN's files use. It gives tags, and leaves the text between them in the
// cursor, so that an array of any length can be streamed.
import { MIB } from '@meshpipe/stream/internal';
import { CUT_SHORT } from '../io/failures.js';
import { decodeText, oneLine, quote } from '../text/characters.js';
import type { Cursor } from '../vtk/cursor.js';

export interface Tag {
  /** In lower case, like the keys of `attributes`. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string | undefined>;
  /** It closes itself. */
  readonly isEmpty: boolean;
}

const LONGEST_TAG = 64 * 1024;
const LONGEST_MARKUP = 16 * MIB;
const MOST_TAGS = 500_000;
const DEEPEST_NESTING = 32;

const [QUOTE, APOSTROPHE, LESS_THAN, GREATER_THAN] = Buffer.from(`"'<>`);
const TAG_NAME = /^<(\/?)([^\s/>]+)/;
const ATTRIBUTE = /\s*([^\s=/>]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const REFERENCE = /&(?:#(\d{1,7})|#x([\da-fA-F]{1,6})|(amp|lt|gt|quot|apos));/g;
const CHARACTERS: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};

/** Resolves the references that XML itself defines. No other entity is ever expanded. */
function unescape(text: string): string {
  return text.replace(REFERENCE, (whole, decimal?: string, hex?: string, name?: string) => {
    if (name) return CHARACTERS[name];
    const code = hex ? parseInt(hex, 16) : Number(decimal);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** A user's text as the value of an attribute. XML cannot hold control characters at all. */
export function escape(text: string): string {
  return oneLine(text.replace(/[\ufffe\uffff]/g, ' ')).replace(
    /[&<>"']|[^ -~]/gu,
    (character) => `&#${character.codePointAt(0)};`,
  );
}

/** The length of the tag at the start of `bytes`, or 0 if it does not end there. */
function tagLength(bytes: Uint8Array): number {
  for (let at = 0, openQuote = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (openQuote === byte) openQuote = 0;
    else if (openQuote === 0 && (byte === QUOTE || byte === APOSTROPHE)) openQuote = byte;
    if (openQuote === 0 && byte === GREATER_THAN) return at + 1;
  }
  return 0;
}

export class XmlScanner {
  private readonly cursor: Cursor;
  private readonly open: string[] = [];
  private markupBytes = 0;
  private tagCount = 0;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  /** Passes blanks, comments and declarations, and tells whether text comes next. */
  async hasText(): Promise<boolean> {
    const { cursor } = this;
    while (await cursor.skipBlanks()) {
      if (cursor.bytes[cursor.at] !== LESS_THAN) return true;
      const start = await cursor.peek(4);
      if (!/^<[!?]/.test(start)) return false;
      if (start[1] === '!' && start !== '<!--') {
        throw cursor.fault('mesh files have no DOCTYPE, entities or CDATA; remove that part');
      }
      this.countTag(0);
      if (!(await cursor.skipPast(start[1] === '?' ? '?>' : '-->'))) break;
    }
    throw cursor.fault(`the XML ends early, so ${CUT_SHORT}`);
  }

  /** The next child of the open element; undefined once that has been closed. */
  async nextChild(): Promise<Tag | undefined> {
    const { cursor, open } = this;
    if (await this.hasText()) {
      const text = quote((await cursor.peek(40)).split(/[\s<]/)[0]);
      throw cursor.fault(`a tag should follow, and not ${text}; check the format and the counts`);
    }
    const text = await this.takeTag();
    const [start = '', slash, written = ''] = TAG_NAME.exec(text) ?? [];
    const name = written.toLowerCase();
    if (slash) {
      if (open.pop() === name) return undefined;
      throw cursor.fault(`${quote(text)} closes no open element; export the file again`);
    }
    const tag = this.parseTag(name, text.slice(start.length));
    if (!tag.isEmpty && open.push(name) > DEEPEST_NESTING) {
      throw cursor.fault(`elements are nested over ${DEEPEST_NESTING} deep; check the format`);
    }
    return tag;
  }

  async *children({ isEmpty }: Tag): AsyncGenerator<Tag> {
    for (let child; !isEmpty && (child = await this.nextChild());) yield child;
  }

  /** Passes the rest of an element that was just opened. */
  async skip({ isEmpty }: Tag): Promise<void> {
    const { cursor, open } = this;
    for (const depth = open.length; !isEmpty && open.length >= depth;) {
      if ((await this.hasText()) && (await cursor.skipPast('<'))) cursor.at--;
      if (!(await this.hasText())) await this.nextChild();
    }
  }

  /** Starts the limits on tags anew, for a format whose tags are its data. */
  resetLimits(): void {
    this.tagCount = this.markupBytes = 0;
  }

  private countTag(bytes: number): void {
    this.markupBytes += bytes;
    if (++this.tagCount <= MOST_TAGS && this.markupBytes <= LONGEST_MARKUP) return;
    const limit = `${MOST_TAGS} tags or ${LONGEST_MARKUP / MIB} MiB of them`;
    throw this.cursor.fault(`the XML has over ${limit}; save it in fewer pieces`);
  }

  private async takeTag(): Promise<string> {
    const { cursor } = this;
    const isWhole = await cursor.ensure(LONGEST_TAG);
    const bytes = cursor.bytes.subarray(cursor.at, cursor.at + LONGEST_TAG);
    const length = tagLength(bytes);
    if (length === 0) {
      const tooLong = `a tag is longer than ${LONGEST_TAG / 1024} KiB; check its quotes`;
      throw cursor.fault(isWhole ? tooLong : `a tag does not end, so ${CUT_SHORT}`);
    }
    this.countTag(length);
    cursor.at += length;
    return decodeText(bytes.subarray(0, length));
  }

  private parseTag(name: string, rest: string): Tag {
    const attributes = new Map<string, string>();
    let end = (ATTRIBUTE.lastIndex = 0);
    for (let match; (match = ATTRIBUTE.exec(rest)); end = ATTRIBUTE.lastIndex) {
      const [, key = '', double, single = ''] = match as (string | undefined)[];
      attributes.set(key.toLowerCase(), unescape(double ?? single));
    }
    const ending = rest.slice(end).trim();
    if (name && (ending === '>' || ending === '/>')) {
      return { name, attributes, isEmpty: ending === '/>' };
    }
    throw this.cursor.fault(`a tag is damaged at ${quote(ending)}; export the file again`);
  }
}
