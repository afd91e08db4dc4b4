import type { Duplex } from 'node:stream';
import {
  EMPTY_BOUNDS,
  boundsOf,
  uniteBounds,
  withoutNumbers,
  type Bounds,
} from '@meshpipe/core/internal';
import {
  Front,
  MPZ,
  Shelf,
  createStage,
  defineTask,
  encodeContainer,
  numberChunks,
  peek,
  runTasksWith,
  type Chunk,
  type Job,
  type Piece,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { encodeChunk, type Plan } from '../file/encode-chunk.js';
import { Linker, type LinkedChunk } from '../file/linker.js';
import { resolveCompression, type CompressOptions } from '../file/options.js';
import { planFor } from '../file/plan.js';
import { Account, type CompressReport } from '../file/report.js';
import { AttributeRanges } from '../file/round-attributes.js';

export interface ReportingOptions extends CompressOptions {
  /** Gets the figures, once the last byte is made. */
  readonly onReport?: (report: CompressReport) => void;
}

export interface CompressStageOptions extends ReportingOptions, StageOptions {}

/** The tables of a codec, the stencils and the reordered copy. */
const ENCODER_EXPANSION = 14;

export const encodeChunkTask = defineTask(
  import.meta.url,
  'encodeChunkTask',
  ({ piece, plan }: { piece: Piece; plan: Plan }) => encodeChunk(piece, plan),
  (_, inputBytes) => ENCODER_EXPANSION * inputBytes,
);

async function* withOrder(
  job: Job,
  chunks: Sequence<Chunk>,
  isKept = false,
): AsyncGenerator<Chunk> {
  const [first, all] = await peek(chunks);
  if (isKept) yield* first?.mesh.vertexNumbers ? all : numberChunks(job, all);
  else for await (const chunk of all) yield { ...chunk, mesh: withoutNumbers(chunk.mesh) };
}

/** Rounding needs the ranges of the whole mesh, and so a first pass unless they are known. */
async function survey(
  job: Job,
  chunks: Sequence<Chunk>,
  options: CompressOptions,
  known?: Bounds,
): Promise<[Plan, Sequence<Chunk>]> {
  const ranges = new AttributeRanges();
  const needsRanges = options.attributeBits !== undefined;
  let bounds = known ?? EMPTY_BOUNDS;
  if (!needsRanges && (known || options.bits === undefined)) {
    return [planFor(options, bounds, ranges), chunks];
  }
  const shelf = new Shelf<Chunk>(job);
  for await (const chunk of chunks) {
    shelf.push(chunk);
    bounds = uniteBounds(bounds, boundsOf(chunk.mesh.positions));
    if (needsRanges) ranges.add(chunk.mesh);
    await job.checkpoint();
  }
  return [planFor(options, bounds, ranges), shelf];
}

/**
 * The bytes of a `.mpz` file.
 * @param bounds Those of the mesh, if they are known.
 */
export async function* compressChunks(
  job: Job,
  source: Sequence<Chunk>,
  options: ReportingOptions,
  bounds?: Bounds,
): AsyncGenerator<Uint8Array> {
  const [plan, chunks] = await survey(
    job,
    withOrder(job, source, options.keepOrder),
    options,
    bounds,
  );
  const account = new Account();
  async function* records(_: Job, all: Sequence<Chunk>): AsyncGenerator<LinkedChunk> {
    const linker = new Linker(new Front(job));
    const advance = job.phase('compressing', 'cells');
    const outputs = runTasksWith(job, encodeChunkTask, all, ({ mesh, shared, keys }) => ({
      piece: { mesh: { ...mesh, metadata: undefined }, shared, keys },
      plan,
    }));
    for await (const [{ closes }, encoded] of outputs) {
      const linked = linker.next(encoded, closes);
      account.add(encoded, linked);
      advance(linked.cells);
      yield linked;
    }
  }
  let bytes = 0;
  for await (const part of encodeContainer(job, chunks, MPZ, records)) {
    bytes += part.length;
    yield part;
  }
  options.onReport?.(account.report(plan, bytes));
}

/** `compressMesh` for a stream of any size. It takes chunks, and gives the bytes of a file. */
export function compress(stageOptions: CompressStageOptions = {}): Duplex {
  const options = { ...resolveCompression(stageOptions), onReport: stageOptions.onReport };
  return createStage<Chunk, Uint8Array>(stageOptions, (chunks, job) =>
    compressChunks(job, chunks, options),
  );
}
