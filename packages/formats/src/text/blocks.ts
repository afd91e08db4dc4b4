// Cuts text into blocks of whole lines, parses them on all threads, and keeps count of the lines.
import { MIB, runTasksBorrowing } from '@meshpipe/stream/internal';
import type { ByteReader, Job, Task } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { CR, LF, SPACE } from './characters.js';
import { LineFault, type Scanner } from './scanner.js';

const BLOCK_BYTES = MIB;
export const LONGEST_LINE = 4 * MIB;

export interface TextBlock {
  /** Ends with a line end. */
  readonly text: Uint8Array;
  /** The file ends here, and its last line had no end. */
  readonly isUnterminated?: boolean;
}

/** What a task makes of a block. Lines count from 0 at the block's start. */
export interface Scanned<Content> {
  readonly content?: Content;
  readonly fault?: string;
  /** The line of the fault, or else the number of lines. */
  readonly line: number;
  readonly pointLine: number;
  readonly commaLine: number;
}

export interface BlockOptions<Settings = object> {
  /** Plain data that the task gets with each block. */
  readonly settings?: Settings;
  /** The number of the reader's next line. Default: 1. */
  readonly firstLine?: number;
  /** Whether a block may end after the line whose last word ends at `end`. Default: always. */
  readonly mayCut?: (text: Uint8Array, end: number) => boolean;
}

/** The body of a task: runs `parse`, and turns its `LineFault` into data. */
export function scanBlock<Content>(
  scanner: Scanner,
  parse: (scanner: Scanner) => Content,
): Scanned<Content> {
  try {
    const content = parse(scanner);
    return {
      content,
      line: scanner.line,
      pointLine: scanner.pointLine,
      commaLine: scanner.commaLine,
    };
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    return { fault: error.message, line: error.line, pointLine: -1, commaLine: -1 };
  }
}

/** The length of the longest part of `text` that may be a block, or 0. */
function lastCut(text: Uint8Array, mayCut: BlockOptions['mayCut']): number {
  // A CR in the last byte may be half of a CRLF.
  for (let at = text.length - (text.at(-1) === CR ? 2 : 1); at >= 0; at--) {
    if (text[at] !== LF && text[at] !== CR) continue;
    let end = at;
    while (end > 0 && text[end - 1] <= SPACE) end--;
    if (end === 0 || !mayCut || mayCut(text, end)) return at + 1;
    at = end;
  }
  return 0;
}

/** Each block is overwritten by the next. It stops early, and calls `onLongLine`, at the limit. */
async function* cutBlocks(
  reader: ByteReader,
  mayCut: BlockOptions['mayCut'],
  onLongLine: () => void,
): AsyncGenerator<TextBlock> {
  const buffer = new Uint8Array(LONGEST_LINE + BLOCK_BYTES + 1);
  for (let length = 0; length <= LONGEST_LINE;) {
    const added = await reader.readInto(buffer.subarray(length, length + BLOCK_BYTES));
    length += added;
    if (added < BLOCK_BYTES) {
      if (length === 0) return;
      const isUnterminated = buffer[length - 1] !== LF && buffer[length - 1] !== CR;
      if (isUnterminated) buffer[length++] = LF;
      yield { text: buffer.subarray(0, length), isUnterminated };
      return;
    }
    const cut = lastCut(buffer.subarray(0, length), mayCut);
    if (cut > 0) yield { text: buffer.subarray(0, cut) };
    buffer.copyWithin(0, cut, length);
    length -= cut;
  }
  onLongLine();
}

/**
 * The content of each block of the rest of a file, with the number of its first line. A content's
 * memory is used again once the next one is asked for.
 */
export async function* parseBlocks<Content, Settings extends object = object>(
  job: Job,
  reader: ByteReader,
  task: Task<TextBlock & NoInfer<Settings>, Scanned<Content>>,
  { firstLine = 1, mayCut, settings }: BlockOptions<Settings> = {},
): AsyncGenerator<[content: Content, firstLine: number]> {
  let line = firstLine;
  let [withPoint, withComma] = [0, 0];
  let hasLongLine = false;
  async function* blocks(): AsyncGenerator<TextBlock & Settings> {
    for await (const block of cutBlocks(reader, mayCut, () => (hasLongLine = true))) {
      yield { ...(settings as Settings), ...block };
    }
  }
  for await (const scanned of runTasksBorrowing(job, task, blocks())) {
    if (scanned.fault !== undefined) throw faultAt(`line ${line + scanned.line}`, scanned.fault);
    if (scanned.pointLine >= 0) withPoint = line + scanned.pointLine;
    if (scanned.commaLine >= 0) withComma = line + scanned.commaLine;
    if (withPoint && withComma) {
      throw faultAt(
        `line ${withComma}`,
        `a number has a comma, and one on line ${withPoint} has a decimal point, so the comma ` +
          'has two readings; use one decimal mark and no thousands separator',
      );
    }
    yield [scanned.content as Content, line];
    line += scanned.line;
  }
  if (hasLongLine) {
    const limit = `${LONGEST_LINE / MIB} MiB`;
    throw faultAt(`line ${line}`, `a line or record is longer than ${limit}; check the format`);
  }
}
