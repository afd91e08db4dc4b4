// A compressed array is a row of zlib streams, each for one block of its bytes.
import { Readable, pipeline } from 'node:stream';
import { createInflate, inflateSync } from 'node:zlib';
import { MIB, defineTask, runTasksBorrowing } from '@meshpipe/stream/internal';
import type { Parts } from '../format.js';
import { CUT_SHORT } from '../io/failures.js';
import { Scratch } from '../scratch.js';
import type { ByteSource } from '../vtk/binary-runs.js';
import type { Cursor } from '../vtk/cursor.js';
import type { StoredArray } from '../vtk/stored-array.js';

export interface Blocks {
  /** What messages call the array. */
  readonly title: string;
  /** The size of each block but the last, once inflated. */
  readonly blockBytes: number;
  readonly totalBytes: number;
  readonly zippedSizes: StoredArray;
}

interface Group {
  readonly zipped: Uint8Array;
  readonly zippedSizes: Float64Array;
  readonly blockBytes: number;
  readonly totalBytes: number;
}

const GROUP_BYTES = MIB;
const GROUP_BLOCKS = 1024;
const STEP_BYTES = 256 * 1024;
const LEAST_CHUNK_BYTES = 64;
const DAMAGED = 'has damaged zlib data; copy the file again';

const inflatedScratch = new Scratch(new Uint8Array(0));

function isZlibFailure(error: unknown): boolean {
  const { code = '' } = error as NodeJS.ErrnoException;
  return code.startsWith('Z_') || code === 'ERR_BUFFER_TOO_LARGE';
}

/** Gives null unless each block has the size that was declared. */
export const inflateGroup = defineTask(
  import.meta.url,
  'inflateGroup',
  ({ zipped, zippedSizes, blockBytes, totalBytes }: Group): Uint8Array | null => {
    const inflated = inflatedScratch.atLeast(totalBytes);
    // With a byte to spare, zlib needs one buffer for a block.
    const chunkSize = Math.max(LEAST_CHUNK_BYTES, blockBytes + 1);
    try {
      for (let i = 0, from = 0; i < zippedSizes.length; from += zippedSizes[i++]) {
        const maxOutputLength = Math.min(blockBytes, totalBytes - i * blockBytes);
        const source = zipped.subarray(from, from + zippedSizes[i]);
        const block = inflateSync(source, { chunkSize, maxOutputLength });
        if (block.length < maxOutputLength) return null;
        inflated.set(block, i * blockBytes);
      }
    } catch (error) {
      if (isZlibFailure(error)) return null;
      throw error;
    }
    return inflated.subarray(0, totalBytes);
  },
);

async function fill(cursor: Cursor, source: ByteSource, title: string, target: Uint8Array) {
  if ((await source.readInto(target)) === target.length) return target;
  throw cursor.fault(`${title} ends early, so ${CUT_SHORT}`);
}

async function* inflateSmallBlocks(cursor: Cursor, source: ByteSource, blocks: Blocks): Parts {
  const { title, blockBytes } = blocks;
  const step = Math.min(GROUP_BLOCKS, Math.floor(GROUP_BYTES / blockBytes));
  const scratch = new Scratch(new Uint8Array(0));
  async function* groups(): AsyncGenerator<Group> {
    for (let first = 0; first < blocks.zippedSizes.length; first += step) {
      const count = Math.min(step, blocks.zippedSizes.length - first);
      const zippedSizes = new Float64Array(count).map((_, i) => blocks.zippedSizes.at(first + i));
      const length = zippedSizes.reduce((sum, size) => sum + size, 0);
      if (length > 2 * GROUP_BYTES) throw cursor.fault(`${title} ${DAMAGED}`);
      const zipped = await fill(cursor, source, title, scratch.atLeast(length).subarray(0, length));
      const totalBytes = Math.min(count * blockBytes, blocks.totalBytes - first * blockBytes);
      yield { zipped, zippedSizes, blockBytes, totalBytes };
    }
  }
  for await (const inflated of runTasksBorrowing(cursor.job, inflateGroup, groups())) {
    if (!inflated) throw cursor.fault(`${title} ${DAMAGED}`);
    yield inflated;
  }
}

/** Some writers make one block of a whole array, so these are streamed. */
async function* inflateLargeBlocks(cursor: Cursor, source: ByteSource, blocks: Blocks): Parts {
  const { title, blockBytes, totalBytes, zippedSizes } = blocks;
  async function* zipped(size: number): Parts {
    for (let left = size; left > 0; left -= STEP_BYTES) {
      yield await fill(cursor, source, title, new Uint8Array(Math.min(left, STEP_BYTES)));
    }
  }
  for (let block = 0; block < zippedSizes.length; block++) {
    const size = zippedSizes.at(block);
    let left = Math.min(blockBytes, totalBytes - block * blockBytes);
    const inflater = createInflate({ chunkSize: STEP_BYTES });
    const release = cursor.job.defer(() => inflater.destroy());
    // An error reaches whoever iterates the inflater.
    pipeline(Readable.from(zipped(size), { highWaterMark: 1 }), inflater, () => undefined);
    try {
      for await (const part of inflater as Parts) {
        if ((left -= part.length) < 0) break;
        yield part;
      }
    } catch (error) {
      throw isZlibFailure(error) ? cursor.fault(`${title} ${DAMAGED}`) : error;
    } finally {
      release();
    }
    if (left !== 0 || inflater.bytesWritten !== size) throw cursor.fault(`${title} ${DAMAGED}`);
  }
}

/** Exactly `totalBytes` bytes. */
export function inflateBlocks(cursor: Cursor, source: ByteSource, blocks: Blocks): Parts {
  const inflate = blocks.blockBytes > GROUP_BYTES ? inflateLargeBlocks : inflateSmallBlocks;
  return inflate(cursor, source, blocks);
}
