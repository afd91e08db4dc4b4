import { countCells, type Metadata } from '@meshpipe/core/internal';
import { Assembly, type Chunk, type Job, type Sequence } from '@meshpipe/stream/internal';
import type { Patch } from '../contour/patch.js';

/**
 * The patches of all blocks as a stream.
 * @param whyEmpty The warning for a contour with no triangles.
 */
export async function* assemblePatches(
  job: Job,
  patches: Sequence<Patch>,
  whyEmpty: string,
  metadata?: Metadata,
): AsyncGenerator<Chunk> {
  const assembly = new Assembly(job, metadata);
  const advance = job.phase('contouring', 'cells');
  let isEmpty = true;
  for await (const patch of patches) {
    assembly.add(patch);
    advance(countCells(patch.mesh));
    isEmpty = false;
    await job.checkpoint();
  }
  if (isEmpty) job.warn(`the result is empty: ${whyEmpty}`);
  yield* assembly.chunks();
}
