// Reads only some chunks of a file, by the index in its trailer.
import { MeshpipeError, withoutNumbers, type Bounds, type Metadata } from '@meshpipe/core/internal';
import { soleChunk, type Chunk } from '../chunks/chunk.js';
import type { Job } from '../job.js';
import type { RandomSource } from '../paged/section.js';
import { Sorter } from '../spool/sorter.js';
import { FOOTER_BYTES, damagedFrame, fromLittleEndian, type Container } from './container.js';
import type { FrameDecoder } from './decode.js';
import { checkRoom, createParser } from './frames.js';
import { parseNow, type Frame, type Parse, type StreamParser } from './parser.js';
import type { TrailerFrame } from './schema.js';

type Index = Pick<TrailerFrame, 'offsets' | 'boxes'>;

const HELD = 0;
const CLOSED = 1;

function parseAt<T>(
  job: Job,
  file: RandomSource,
  start: number,
  step: (parser: StreamParser) => Parse<T>,
): T {
  const parser = createParser(start);
  return parseNow(parser, step(parser), (position, length) => {
    checkRoom(job, position, length);
    const bytes = new Uint8Array(Math.max(0, Math.min(length, file.length - position)));
    if (bytes.length > 0) file.read(position, bytes);
    return bytes;
  });
}

/** Undefined unless the file ends in a sound trailer. Reading it from the start then tells why. */
function readIndex(job: Job, file: RandomSource): Index | undefined {
  if (file.length < FOOTER_BYTES) return undefined;
  const footer = new Uint8Array(FOOTER_BYTES);
  file.read(file.length - FOOTER_BYTES, footer);
  try {
    const trailer = parseAt(job, file, fromLittleEndian(footer), function* (parser) {
      yield* parser.nextChunk();
      return parser.trailer?.fields ?? {};
    });
    const { chunks, offsets, boxes } = trailer as Partial<TrailerFrame>;
    if (!(offsets instanceof Float64Array && boxes instanceof Float64Array)) return undefined;
    const isSound =
      offsets.length === chunks &&
      boxes.length === 6 * chunks &&
      offsets.every((offset, i) => Number.isInteger(offset) && offset > (offsets[i - 1] ?? 0));
    return isSound && chunks > 0 ? { offsets, boxes } : undefined;
  } catch (error) {
    if (error instanceof MeshpipeError && error.kind === 'input') return undefined;
    throw error;
  }
}

function rowsOf(keys: Float64Array, state: number): Float64Array {
  const rows = new Float64Array(2 * keys.length).fill(state);
  for (let i = 0; i < keys.length; i++) rows[2 * i] = keys[i];
  return rows;
}

/** Adds empty chunks that close the keys whose closes were in chunks that are left out. */
async function* closingAll(job: Job, chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  const events = new Sorter(job, 2);
  for await (const chunk of chunks) {
    events.add(rowsOf(chunk.keys, HELD));
    events.add(rowsOf(chunk.closes, CLOSED));
    yield chunk;
  }
  for await (const rows of events.grouped()) {
    const closes = rows.filter(
      (key, at) => at % 2 === 0 && rows[at + 2] !== key && rows[at + 1] === HELD,
    );
    if (closes.length > 0) yield { ...soleChunk(), closes };
  }
}

/**
 * A stream, with no order, of the chunks whose boxes pass a test. If none does, it has the first,
 * which tells the precision and the attributes. Undefined if the file has no sound index.
 */
export function selectChunks(
  job: Job,
  file: RandomSource,
  container: Container,
  decodeFrames: FrameDecoder,
  isWanted: (box: Bounds) => boolean,
): AsyncGenerator<Chunk> | undefined {
  const index = readIndex(job, file);
  if (!index) return undefined;
  const { offsets, boxes } = index;
  const wanted = offsets.filter((_, i) => {
    const [x0, y0, z0, x1, y1, z1] = boxes.subarray(6 * i, 6 * i + 6);
    return isWanted({ min: [x0, y0, z0], max: [x1, y1, z1] });
  });
  function* frames(): Generator<Frame> {
    for (const start of wanted.length > 0 ? wanted : [offsets[0]]) {
      const frame = parseAt(job, file, start, (parser) => parser.frame());
      if (frame.fields.kind !== 'chunk')
        throw damagedFrame(start, 'the trailer lists it as a chunk');
      yield frame;
    }
  }
  async function* chunks(): AsyncGenerator<Chunk> {
    let metadata: Metadata | undefined = parseAt(job, file, 0, (parser) =>
      parser.header(container),
    );
    for await (const chunk of decodeFrames(job, frames())) {
      yield { ...chunk, mesh: { ...withoutNumbers(chunk.mesh), metadata } };
      metadata = undefined;
    }
  }
  return closingAll(job, chunks());
}
