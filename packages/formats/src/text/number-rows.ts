// For formats in which only a header's counts tell what a line means: workers turn the text into
// numbers, and the format then walks over those.
import { concatArrays } from '@meshpipe/core/internal';
import { defineTask, type ByteReader, type Job } from '@meshpipe/stream/internal';
import { COUNT_TOO_LOW, faultAt } from '../io/failures.js';
import { Scratch } from '../scratch.js';
import { parseBlocks, scanBlock, type TextBlock } from './blocks.js';
import { Scanner, notANumber } from './scanner.js';

export interface NumberBlock {
  readonly values: Float64Array;
  /** For each row, the values up to its end. A row is a line that has numbers. */
  readonly rowEnds: Uint32Array;
  /** The line of each row, from 0. */
  readonly rowLines: Uint32Array;
  /** The first word that is no number, which ends the block, and all that follows if it is short. */
  readonly stop?: { readonly word: string; readonly line: number; readonly rest?: string };
}

const SHORT_REST = 256;

const valueScratch = new Scratch(new Float64Array(0));
const endScratch = new Scratch(new Uint32Array(0));
const lineScratch = new Scratch(new Uint32Array(0));

/** @param passWord Passes a word that is no number, and gets its index. NaN then stands for it. */
export function readRows(scanner: Scanner, passWord?: (index: number) => void): NumberBlock {
  let values = valueScratch.atLeast(0);
  let rowEnds = endScratch.atLeast(0);
  let rowLines = lineScratch.atLeast(0);
  let [count, rows] = [0, 0];
  let stop: NumberBlock['stop'];
  for (; !scanner.isDone && !stop; scanner.nextLine()) {
    const before = count;
    while (scanner.hasWord()) {
      if (count === values.length) values = valueScratch.atLeast(count + 1);
      if (!scanner.number(values, count)) {
        if (passWord) {
          passWord(count);
          values[count++] = NaN;
          continue;
        }
        const rest = scanner.bytes.subarray(scanner.at);
        const text = rest.length < SHORT_REST ? String.fromCharCode(...rest) : undefined;
        stop = { word: scanner.peekWord().slice(0, SHORT_REST), line: scanner.line, rest: text };
        // A row with a word in it is no row, unless that word closes a bracket around the data.
        if (!stop.word.startsWith('}')) count = before;
        break;
      }
      count++;
    }
    if (count === before) continue;
    if (rows === rowEnds.length) {
      rowEnds = endScratch.atLeast(rows + 1);
      rowLines = lineScratch.atLeast(rows + 1);
    }
    rowEnds[rows] = count;
    rowLines[rows++] = scanner.line;
  }
  return {
    values: values.subarray(0, count),
    rowEnds: rowEnds.subarray(0, rows),
    rowLines: rowLines.subarray(0, rows),
    stop,
  };
}

export const scanNumbers = defineTask(
  import.meta.url,
  'scanNumbers',
  ({ text }: TextBlock) => scanBlock(new Scanner(text), readRows),
  (_, bytes) => 16 * bytes,
);

/** A window on the numbers of a file. Blank lines and `#` comments are not in it. */
export class NumberRows {
  values: Float64Array = new Float64Array(0);
  /** The first value that is not yet consumed. */
  at = 0;
  private rowEnds: Uint32Array = new Uint32Array(0);
  private rowLines: Float64Array = new Float64Array(0);
  /** No earlier row ends after `at`. */
  private row = 0;
  private lastLine: number;
  private stop: NumberBlock['stop'];
  private readonly blocks: AsyncIterator<[NumberBlock, number], unknown>;
  private readonly unit: string;

  /** @param unit What messages call a line. */
  constructor(blocks: AsyncIterable<[NumberBlock, number]>, firstLine: number, unit = 'line') {
    this.blocks = blocks[Symbol.asyncIterator]();
    this.lastLine = Math.max(1, firstLine - 1);
    this.unit = unit;
  }

  static ofText(job: Job, reader: ByteReader, firstLine: number): NumberRows {
    return new NumberRows(parseBlocks(job, reader, scanNumbers, { firstLine }), firstLine);
  }

  /** The end of the row that holds value `index`. Calls must not go backwards. */
  endOfRow(index: number): number {
    while (this.rowEnds[this.row] <= index) this.row++;
    return this.rowEnds[this.row];
  }

  /** Where value `index` stands, as in "line 8"; past the window, the last line that was read. */
  place(index = this.at): string {
    const row = this.rowEnds.findIndex((end) => end > index);
    return `${this.unit} ${row < 0 ? this.lastLine : this.rowLines[row]}`;
  }

  /**
   * Drops the consumed values and adds whole rows; false at the end of the file.
   * @throws MeshpipeError when a word comes next.
   */
  async more(): Promise<boolean> {
    if (this.stop) throw faultAt(`line ${this.stop.line}`, notANumber(this.stop.word));
    const { at } = this;
    const firstRow = at < this.values.length ? (this.endOfRow(at), this.row) : this.rowEnds.length;
    // Copied first, because asking for a block gives up the memory of the last one.
    this.values = this.values.slice(at);
    this.rowEnds = this.rowEnds.subarray(firstRow).map((end) => end - at);
    this.rowLines = this.rowLines.slice(firstRow);
    this.at = this.row = 0;
    const next = await this.blocks.next();
    if (!next.done) this.append(...next.value);
    return !next.done;
  }

  /** @param closing What may still follow the last number. */
  async expectEnd(closing?: RegExp): Promise<void> {
    do {
      if (this.at < this.values.length) {
        throw faultAt(this.place(), `more follows than the header declares, so ${COUNT_TOO_LOW}`);
      }
      if (this.stop?.rest !== undefined && closing?.test(this.stop.rest)) this.stop = undefined;
    } while (await this.more());
  }

  private append({ values, rowEnds, rowLines, stop }: NumberBlock, firstLine: number): void {
    const kept = this.values.length;
    const lines = new Float64Array(rowLines.length);
    for (let row = 0; row < lines.length; row++) {
      lines[row] = firstLine + rowLines[row];
      rowEnds[row] += kept;
    }
    this.values = kept > 0 ? concatArrays([this.values, values]) : values;
    this.rowEnds = concatArrays([this.rowEnds, rowEnds]);
    this.rowLines = concatArrays([this.rowLines, lines]);
    this.lastLine = lines.at(-1) ?? this.lastLine;
    this.stop = stop && { ...stop, line: firstLine + stop.line };
  }
}
