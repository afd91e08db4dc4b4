import { Scratch } from '../scratch.js';
import { CR, LF } from '../text/characters.js';
import { Scanner, notANumber } from '../text/scanner.js';
import { isBlank, type Cursor } from './cursor.js';
import type { ArraySpec } from './stored-array.js';
import { findMisfit } from './scalars.js';

const LESS_THAN = 60;
const RUN_VALUES = 65_536;
const LONGEST_NUMBER = 4096;

function scanNumbers(scanner: Scanner, target: Float64Array, most: number): number {
  let count = 0;
  while (count < most && !scanner.isDone) {
    if (!scanner.hasWord()) scanner.nextLine();
    else if (scanner.number(target, count)) count++;
    else break;
  }
  return count;
}

/** Where the whole numbers in the window end: at a tag, or else at a line end or a blank. */
function endOfNumbers({ bytes, at, isLast }: Cursor, endsAtTag: boolean): number {
  const tag = endsAtTag ? bytes.indexOf(LESS_THAN, at) : -1;
  if (tag >= 0 || isLast) return tag >= 0 ? tag : bytes.length;
  let end = bytes.lastIndexOf(LF);
  if (end <= at) end = bytes.lastIndexOf(CR);
  if (end > at) return end;
  for (end = bytes.length - 1; end > at && !isBlank(bytes[end]);) end--;
  return end;
}

/** Reads up to `most` numbers from the window, and tells how many. */
function readRun(cursor: Cursor, end: number, target: Float64Array, most: number): number {
  const { bytes, at, marks } = cursor;
  // A scanner needs a line end after its last word, so one stands in for a moment.
  const text = new Uint8Array(bytes.buffer, bytes.byteOffset + at, end - at + 1);
  const covered = text[end - at];
  text[end - at] = LF;
  const scanner = new Scanner(text);
  const count = scanNumbers(scanner, target, most);
  const word = count < most && !scanner.isDone ? scanner.peekWord() : undefined;
  text[end - at] = covered;
  cursor.at = Math.min(end, at + scanner.at);
  if (word !== undefined) {
    const hint = /^[A-Z_]{5,}$/.test(word) ? ', or the count of the array before it' : '';
    throw cursor.fault(notANumber(word) + hint);
  }
  marks.point ||= scanner.pointLine >= 0;
  marks.comma ||= scanner.commaLine >= 0;
  if (marks.point && marks.comma) {
    throw cursor.fault('numbers have both commas and points; use one decimal mark and blanks');
  }
  return count;
}

/**
 * Numbers from text, in runs that share their memory.
 * @param most Without it, they end at the next tag.
 */
export async function* textRuns(
  cursor: Cursor,
  { title, scalar, isIndex }: ArraySpec,
  most?: number,
): AsyncGenerator<Float64Array> {
  const scratch = new Scratch(new Float64Array(0));
  const range = isIndex ? undefined : scalar.range;
  for (let left = most ?? Infinity; left > 0 && (await cursor.skipBlanks());) {
    await cursor.ensure(LONGEST_NUMBER);
    if (most === undefined && cursor.bytes[cursor.at] === LESS_THAN) return;
    const end = endOfNumbers(cursor, most === undefined);
    if (end === cursor.at) throw cursor.fault(`${title} has a word that is too long for a number`);
    const wanted = Math.min(left, RUN_VALUES, end - cursor.at);
    const target = scratch.atLeast(wanted);
    const run = target.subarray(0, readRun(cursor, end, target, wanted));
    const misfit = range ? findMisfit(run, range) : -1;
    if (misfit >= 0) {
      const fault = `${title} has the value ${run[misfit]}, which its type ${scalar.name} cannot hold`;
      throw cursor.fault(`${fault}; correct the value or the type`);
    }
    left -= run.length;
    yield run;
  }
}
