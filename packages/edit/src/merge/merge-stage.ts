import { Readable } from 'node:stream';
import {
  MeshpipeError,
  countCells,
  createMesh,
  largestIndex,
  type Metadata,
} from '@meshpipe/core/internal';
import type { Chunk, StageOptions } from '@meshpipe/stream';
import { Shelf, createSource, soleChunk, type Job } from '@meshpipe/stream/internal';
import { LabelUnion } from './labels.js';
import { convertPart, planMerge, shifted } from './merge-plan.js';
import { separateScenes } from './scenes.js';
import { InputSurvey } from './survey.js';

/** A stream, or a function that opens one when its turn has come. */
export type MergeInput = AsyncIterable<Chunk> | (() => AsyncIterable<Chunk>);

/** A chunk with the keys of the merged stream. */
interface Spooled {
  readonly input: number;
  readonly chunk: Chunk;
}

/** A stream that fails while it waits must not end the process: its turn will report it. */
function adopt(job: Job, stream: AsyncIterable<Chunk>): AsyncIterable<Chunk> {
  if (stream instanceof Readable) {
    stream.on('error', () => undefined);
    job.defer(() => stream.destroy());
  }
  return stream;
}

async function spoolInputs(job: Job, inputs: readonly MergeInput[], shelf: Shelf<Spooled>) {
  const advance = job.phase('merging', 'cells');
  const surveys = inputs.map(() => new InputSurvey());
  let freeKey = 0;
  for (const [input, source] of inputs.entries()) {
    const firstKey = freeKey;
    const stream = typeof source === 'function' ? adopt(job, source()) : source;
    for await (const { mesh, shared, ...names } of stream) {
      const [keys, closes] = [shifted(names.keys, firstKey), shifted(names.closes, firstKey)];
      freeKey = Math.max(freeKey, largestIndex(keys) + 1, largestIndex(closes) + 1);
      if (freeKey > Number.MAX_SAFE_INTEGER) {
        throw new MeshpipeError('input', `the vertex keys of the inputs together pass 2^53`);
      }
      surveys[input].add(mesh);
      if (mesh.positions.length + closes.length > 0) {
        shelf.push({
          input,
          chunk: { mesh: { ...mesh, metadata: undefined }, shared, keys, closes },
        });
      }
      advance(countCells(mesh));
      await job.checkpoint();
    }
  }
  return surveys;
}

/** The first chunk must tell of all the inputs, so they are spooled before it leaves. */
async function* mergeStreams(job: Job, inputs: readonly MergeInput[]): AsyncGenerator<Chunk> {
  const shelf = new Shelf<Spooled>(job);
  const surveys = await spoolInputs(job, inputs, shelf);
  const separate = separateScenes(surveys.map(({ metadata }) => metadata));
  const labels = new LabelUnion(separate);
  for (const { input, chunk } of labels.hasNames ? shelf.borrow() : []) {
    labels.survey(input, chunk.mesh);
    await job.checkpoint();
  }
  const plan = planMerge(surveys, separate, labels, (line) => job.warn(line));

  let metadata: Metadata | undefined = plan.metadata;
  if (shelf.length === 0) yield soleChunk({ ...createMesh(), metadata });
  for (const { input, chunk } of shelf) {
    yield { ...chunk, mesh: { ...convertPart(chunk.mesh, plan.conversions[input]), metadata } };
    metadata = undefined;
    await job.checkpoint();
  }
}

/**
 * `mergeMeshes` for streams of any size, which it reads one after another.
 * @example merge(paths.map((path) => () => readMesh(path)))
 */
export function merge(inputs: readonly MergeInput[], options: StageOptions = {}): Readable {
  return createSource(options, (job) => {
    for (const input of inputs) if (typeof input !== 'function') adopt(job, input);
    return mergeStreams(job, inputs);
  });
}
