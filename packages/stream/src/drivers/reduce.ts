import { countCells, gatherRows, type Mesh } from '@meshpipe/core/internal';
import type { Chunk } from '../chunks/chunk.js';
import { VertexNumbering } from '../chunks/numbering.js';
import type { Job } from '../job.js';
import type { Sequence } from '../sequences.js';
import { runTasks } from '../tasks/run-tasks.js';
import type { Task } from '../tasks/task.js';

export interface ReduceInput<Options> {
  readonly mesh: Mesh;
  /** 1 for each vertex that no earlier chunk held, so that each is counted once. */
  readonly owned: Uint8Array;
  /** The vertices that other chunks hold too. */
  readonly shared: Uint32Array;
  /** For each of `shared`, a number below the vertex count that is the same in every chunk. */
  readonly sharedIds: Float64Array;
  readonly options: Options;
}

export interface Reduction<Options, Summary, Result> {
  /** Names the phase in progress reports. */
  readonly name: string;
  readonly task: Task<ReduceInput<Options>, Summary>;
  readonly options: Options;
  readonly initial: Result;
  /** Called in the order of the chunks, so sums of floats do not depend on the threads. */
  merge(result: Result, summary: Summary): Result;
}

/** Summarises each chunk, and merges the summaries. */
export async function reduceChunks<Options, Summary, Result>(
  job: Job,
  chunks: Sequence<Chunk>,
  reduction: Reduction<Options, Summary, Result>,
): Promise<Result> {
  const numbering = new VertexNumbering(job);
  const advance = job.phase(reduction.name, 'cells');
  async function* inputs(): AsyncGenerator<ReduceInput<Options>> {
    for await (const chunk of chunks) {
      const { mesh, shared } = chunk;
      const { numbers, owned } = numbering.next(chunk);
      const sharedIds = gatherRows(numbers, 1, shared);
      yield { mesh, owned, shared, sharedIds, options: reduction.options };
      advance(countCells(mesh));
    }
  }
  let result = reduction.initial;
  for await (const summary of runTasks(job, reduction.task, inputs())) {
    result = reduction.merge(result, summary);
  }
  return result;
}
