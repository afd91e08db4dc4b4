import type { Mesh } from '@meshpipe/core';
import { followEdit, type Chunk, type Edited } from '../chunks/chunk.js';
import type { Job } from '../job.js';
import type { Sequence } from '../sequences.js';
import { runTasksWith } from '../tasks/run-tasks.js';
import type { Task } from '../tasks/task.js';

export interface MapInput<Options> {
  readonly mesh: Mesh;
  readonly options: Options;
}

/**
 * Runs a kernel on each chunk alone. Its result for a vertex must depend on that vertex only, so
 * that the chunks that share one still agree.
 */
export async function* mapChunks<Options, Output extends Edited>(
  job: Job,
  chunks: Sequence<Chunk>,
  task: Task<MapInput<Options>, Output>,
  options: Options,
  onOutput?: (output: Output) => void,
): AsyncGenerator<Chunk> {
  const outputs = runTasksWith(job, task, chunks, ({ mesh }) => ({ mesh, options }));
  for await (const [chunk, output] of outputs) {
    onOutput?.(output);
    yield { ...followEdit(chunk, output), closes: chunk.closes };
  }
}
