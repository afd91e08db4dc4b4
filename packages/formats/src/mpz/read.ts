import { decodeFrames } from '@meshpipe/compact-codecs/internal/stream';
import { gapBetween, type Bounds } from '@meshpipe/core/internal';
import {
  MPZ,
  decodeContainer,
  selectChunks,
  type Chunk,
  type Job,
} from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import type { Input } from '../io/input.js';
import { randomAccess } from '../io/random-access.js';

export async function read(job: Job, input: Input): Promise<MeshSource> {
  const chunks = decodeContainer(job, input.reader, MPZ, decodeFrames);
  async function* near(box: Bounds): AsyncGenerator<Chunk> {
    const meets = (other: Bounds): boolean => gapBetween(box, other) === 0;
    yield* selectChunks(job, await randomAccess(job, input), MPZ, decodeFrames, meets) ?? chunks;
  }
  const isPlainFile =
    input.path !== undefined && input.size !== undefined && input.reader.position === 0;
  return isPlainFile ? { chunks, near } : { chunks };
}
