import {
  defineTask,
  runTasks,
  type Chunk,
  type Job,
  type Sequence,
} from '@meshpipe/stream/internal';
import { interpretFrame, validateChunk, type Frame } from '@meshpipe/stream/internal/portable';
import { codedFrameOf, decodeChunk, type CodedFrame } from '../file/decode-chunk.js';
import { weighPiece } from '../piece/decode.js';

/** The tables of a codec, the stencils and the reply. */
const DECODER_EXPANSION = 8;
/** A byte of links closes at most eight keys, which are copied a few times. */
const LINKS_EXPANSION = 256;

export const decodeChunkTask = defineTask(
  import.meta.url,
  'decodeChunkTask',
  (frame: CodedFrame) => {
    const chunk = decodeChunk(frame);
    interpretFrame(frame.start, () => validateChunk(chunk));
    return chunk;
  },
  ({ piece, links }) => DECODER_EXPANSION * weighPiece(piece) + LINKS_EXPANSION * links.length,
);

/** The chunks in the frames of a `.mpz` file. */
export function decodeFrames(job: Job, frames: Sequence<Frame>): AsyncGenerator<Chunk> {
  async function* inputs(): AsyncGenerator<CodedFrame> {
    for await (const frame of frames) yield codedFrameOf(frame);
  }
  return runTasks(job, decodeChunkTask, inputs());
}
