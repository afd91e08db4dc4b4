import { Readable, pipeline, type Duplex } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { MeshpipeError } from '@meshpipe/core';
import { MIB, type Job, type Sequence } from '@meshpipe/stream/internal';
import type { Parts } from '../format.js';

const CHUNK_BYTES = 256 * 1024;
/** Meshes shrink 2 to 20 times; gzip's own limit is 1,032. */
const LARGEST_RATIO = 500;
const UNCHECKED_BYTES = 64 * MIB;

function through(job: Job, parts: Parts, codec: Duplex): Parts {
  job.defer(() => codec.destroy());
  // An error reaches whoever iterates the codec.
  return pipeline(Readable.from(parts, { highWaterMark: 1 }), codec, () => undefined);
}

export async function* inflate(job: Job, blocks: Parts): Parts {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  let inflated = 0;
  try {
    for await (const block of through(job, blocks, gunzip)) {
      inflated += block.length;
      if (inflated > UNCHECKED_BYTES + LARGEST_RATIO * gunzip.bytesWritten) {
        const fault = `it unzips to over ${LARGEST_RATIO} times its size`;
        throw new MeshpipeError('input', `${fault}; if that is right, pipe it through gunzip`);
      }
      yield block;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    const fault = code === 'Z_BUF_ERROR' ? 'is cut short' : `is damaged (${message})`;
    throw new MeshpipeError(
      'input',
      `the gzip data ${fault} near byte ${gunzip.bytesWritten}; copy the file again`,
    );
  }
}

export async function* deflate(job: Job, parts: Sequence<Uint8Array>): Parts {
  async function* copies(): Parts {
    for await (const part of parts) yield Buffer.from(part);
  }
  yield* through(job, copies(), createGzip({ chunkSize: CHUNK_BYTES }));
}
