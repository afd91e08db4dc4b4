// Feeds a file to stream-json, and its tokens to a stack of visitors, so that no value is held whole.
import { isUtf8 } from 'node:buffer';
import { MeshpipeError } from '@meshpipe/core';
import { MIB, type ByteReader, type Job } from '@meshpipe/stream/internal';
import { jsonParser, type Token } from 'stream-json/core/parser.js';
import { faultAt } from '../io/failures.js';
import { CR, END_OF_FILE, LF, latin1 } from '../text/characters.js';

const DEEPEST_NESTING = 128;
const LONGEST_STRING = 4 * MIB;
const BLOCK_BYTES = 32 * 1024;
/** Tokens have no place, so the start of a file is fed in short pieces, which have one. */
const LOCATED_BYTES = 128 * 1024;
const PIECE_BYTES = 256;
/** What starts each text of an RFC 8142 sequence. */
export const RECORD_SEPARATOR = 30;
/** What makes a parser of stream-json finish. */
const END_OF_INPUT = Symbol.for('object-stream.none');

export type Scalar = string | boolean | null;

/** Takes the members of one object or array. In an array, `key` is empty. */
export interface Visitor {
  /** @returns The visitor of the object or array that starts here. */
  open(key: string, isArray: boolean): Visitor;
  /** @param digits The number as it is written. */
  number(key: string, digits: string): void;
  scalar(key: string, value: Scalar): void;
  close(): void;
}

/** Passes over a value of any size. */
export const SKIP: Visitor = {
  open: () => SKIP,
  number: () => undefined,
  scalar: () => undefined,
  close: () => undefined,
};

/** A fault in what the JSON says. The walk adds its place. */
export const badJson = (cause: string): MeshpipeError => new MeshpipeError('input', cause);

class Walk {
  private key = '';
  private visitor: Visitor;
  private readonly parents: Visitor[] = [];

  constructor(root: Visitor) {
    this.visitor = root;
  }

  take(token: Token): void {
    const { key, visitor } = this;
    this.key = '';
    switch (token.name) {
      case 'numberValue':
        return visitor.number(key, token.value);
      case 'startArray':
      case 'startObject':
        this.parents.push(visitor);
        this.visitor = visitor.open(key, token.name === 'startArray');
        return;
      case 'endArray':
      case 'endObject':
        this.visitor = this.parents.pop() ?? SKIP;
        return visitor.close();
      case 'keyValue':
        this.key = token.value;
        return;
      default:
        if ('value' in token) visitor.scalar(key, token.value);
    }
  }
}

/** The length of `bytes` without a last character of UTF-8, which may be incomplete. */
function wholeCharacters(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at > bytes.length - 5 && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

interface Piece {
  readonly text: string;
  readonly place: string;
}

function decode(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const mark of [RECORD_SEPARATOR, END_OF_FILE]) {
    for (let at = buffer.indexOf(mark); at >= 0; at = buffer.indexOf(mark, at)) buffer[at] = LF;
  }
  return isUtf8(buffer) ? buffer.toString() : latin1(buffer);
}

async function* piecesOf(reader: ByteReader): AsyncGenerator<Piece> {
  const buffer = new Uint8Array(BLOCK_BYTES);
  let [line, offset, kept, previous] = [1, 0, 0, LF];
  for (let isLast = false; !isLast;) {
    const length = kept + (await reader.readInto(buffer.subarray(kept)));
    isLast = length < BLOCK_BYTES;
    const end = isLast ? length : wholeCharacters(buffer);
    if (offset >= LOCATED_BYTES) {
      yield { text: decode(buffer.subarray(0, end)), place: `bytes ${offset} to ${offset + end}` };
    }
    for (let at = 0; at < end && offset < LOCATED_BYTES;) {
      const run = buffer.subarray(at, Math.min(end, at + PIECE_BYTES));
      const lineEnd = run.findIndex((byte) => byte === LF || byte === CR);
      const size = lineEnd + 1 || (at + run.length === end ? run.length : wholeCharacters(run));
      const last = run[size - 1];
      const startsLine = previous === LF || previous === CR;
      const isLong = !startsLine || (lineEnd < 0 && run.length === PIECE_BYTES);
      const place = isLong ? `line ${line}, near byte ${offset + at + size}` : `line ${line}`;
      yield { text: decode(run.subarray(0, size)), place };
      if (last === CR || (last === LF && !(size === 1 && previous === CR))) line++;
      previous = last;
      at += size;
    }
    buffer.copyWithin(0, end, length);
    kept = length - end;
    offset += end;
  }
}

function syntaxFault({ message }: Error, isAtEnd: boolean): string {
  if (message.includes('maxDepth')) {
    return `the JSON is nested over ${DEEPEST_NESTING} deep; check the format`;
  }
  if (message.includes('maxPackedLength')) {
    return `a string or number has over ${LONGEST_STRING} characters; export without it`;
  }
  if (isAtEnd) return 'the JSON ends too soon or in a fault; copy or export the file again';
  const cause = message.replace(/^Parser (cannot parse input: |has )?/, '');
  return `this is not JSON (${cause}); correct it, and mind that JSON has no NaN and no comments`;
}

/**
 * @param root Gets each value at the top of the file.
 * @param isSequence Whether there may be any number of those.
 */
export async function walkJson(
  job: Job,
  reader: ByteReader,
  root: Visitor,
  isSequence: boolean,
): Promise<void> {
  const parse = jsonParser({
    streamValues: false,
    jsonStreaming: isSequence,
    maxDepth: DEEPEST_NESTING,
    maxPackedLength: LONGEST_STRING,
  }) as (text: string | symbol) => { values: Token[] } | symbol;
  const walk = new Walk(root);
  const feed = (text: string | symbol, place: string): void => {
    let tokens;
    try {
      tokens = parse(text);
    } catch (error) {
      throw faultAt(place, syntaxFault(error as Error, text === END_OF_INPUT));
    }
    try {
      if (typeof tokens !== 'symbol') for (const token of tokens.values) walk.take(token);
    } catch (error) {
      const isOurs = error instanceof MeshpipeError && error.kind === 'input';
      throw isOurs ? faultAt(place, error.message) : error;
    }
  };
  let lastPlace = 'line 1';
  for await (const { text, place } of piecesOf(reader)) {
    feed(text, (lastPlace = place));
    await job.checkpoint();
  }
  feed(END_OF_INPUT, lastPlace);
}
