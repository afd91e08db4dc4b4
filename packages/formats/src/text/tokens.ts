// For formats whose runs of numbers stand between keywords.
import { defineTask, type ByteReader, type Job } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import { parseBlocks, scanBlock, type TextBlock } from './blocks.js';
import { quote } from './characters.js';
import { NumberRows, readRows, type NumberBlock } from './number-rows.js';
import { Scanner, notANumber } from './scanner.js';

const QUOTE = 34;
/** A line is given up after this many words, since no keyword's line has that many. */
const MOST_WORDS = 64;

interface TokenBlock extends NumberBlock {
  /** The words that are no numbers, with a line end after each. */
  readonly words: string;
  readonly wordIndices: Uint32Array;
}

function readTokens(scanner: Scanner): TokenBlock {
  const words: string[] = [];
  const indices: number[] = [];
  const block = readRows(scanner, (index) => {
    indices.push(index);
    if (scanner.bytes[scanner.at] === QUOTE) return void words.push(scanner.restOfLine());
    words.push(scanner.peekWord());
    scanner.skipWord();
  });
  return { ...block, words: words.join('\n'), wordIndices: Uint32Array.from(indices) };
}

export const scanTokens = defineTask(
  import.meta.url,
  'scanTokens',
  ({ text }: TextBlock) => scanBlock(new Scanner(text), readTokens),
  (_, bytes) => 24 * bytes,
);

/** The numbers and words of a text. A word that starts with a quote runs to the end of its line. */
export class Tokens {
  private readonly rows: NumberRows;
  private words: string[] = [];
  /** Where each word stands, counted over the whole text. */
  private wordIndices: number[] = [];
  private nextWord = 0;
  private received = 0;

  constructor(job: Job, reader: ByteReader, firstLine = 1) {
    const blocks = parseBlocks(job, reader, scanTokens, { firstLine });
    this.rows = new NumberRows(this.notingWords(blocks), firstLine);
  }

  /** Where the token `ahead` of the next one stands. */
  place(ahead = 0): string {
    return this.rows.place(this.rows.at + ahead);
  }

  /** Consumes a token; undefined at the end of the text. */
  async next(): Promise<number | string | undefined> {
    return (await this.hasMore()) ? this.take() : undefined;
  }

  /** Consumes what is left of a line, and gives it with single blanks. */
  async line(): Promise<string | undefined> {
    if (!(await this.hasMore())) return undefined;
    const end = this.rows.endOfRow(this.rows.at);
    const tokens: (number | string)[] = [];
    while (this.rows.at < end) {
      const token = this.take();
      if (tokens.length < MOST_WORDS) tokens.push(token);
    }
    return tokens.join(' ');
  }

  /** Consumes numbers up to the next word, and that word. */
  async skipToWord(): Promise<string | undefined> {
    while (await this.hasMore()) {
      this.rows.at += this.numbersAhead;
      if (this.rows.at < this.rows.values.length) return String(this.take());
    }
    return undefined;
  }

  /** At least `least` numbers, and all that are at hand. They are valid until the next call. */
  async peek(least: number): Promise<Float64Array> {
    const { rows } = this;
    while (this.numbersAhead < least) {
      if (this.nextWord < this.words.length) {
        const word = this.words[this.nextWord];
        const isKeyword = /^\$?[a-z]+\d?$/i.test(word);
        const early = `${quote(word)} stands where a number is due; correct that line or the count`;
        throw faultAt(this.place(this.numbersAhead), isKeyword ? early : notANumber(word));
      }
      if (!(await rows.more())) throw faultAt(this.place(Infinity), `the data ends; ${CUT_SHORT}`);
    }
    return rows.values.subarray(rows.at, rows.at + this.numbersAhead);
  }

  /** Consumes numbers that `peek` gave. */
  skip(count: number): void {
    this.rows.at += count;
  }

  private get numbersAhead(): number {
    const left = this.rows.values.length - this.rows.at;
    const end = this.wordIndices.at(this.nextWord) ?? this.received;
    return end - (this.received - left);
  }

  private take(): number | string {
    const { rows } = this;
    const token = this.numbersAhead > 0 ? rows.values[rows.at] : this.words[this.nextWord++];
    rows.at++;
    return token;
  }

  private async hasMore(): Promise<boolean> {
    while (this.rows.at === this.rows.values.length) if (!(await this.rows.more())) return false;
    return true;
  }

  /** A block is asked for only once every earlier word has been consumed. */
  private async *notingWords(
    blocks: AsyncIterable<[TokenBlock, number]>,
  ): AsyncGenerator<[NumberBlock, number]> {
    for await (const [block, line] of blocks) {
      this.wordIndices = Array.from(block.wordIndices, (index) => this.received + index);
      this.words = block.words ? block.words.split('\n') : [];
      this.nextWord = 0;
      this.received += block.values.length;
      yield [block, line];
    }
  }
}
