// Keys show a sweep the pieces that touch. These boxes show it those that are merely near.
import { Growable, boundsOf, concatArrays, type Bounds, type Mesh } from '@meshpipe/core/internal';
import type { Chunk } from '../chunks/chunk.js';
import type { Job } from '../job.js';
import { BoxIndex } from '../spool/box-index.js';
import { Shelf } from '../spool/shelf.js';
import { runTasksWith } from '../tasks/run-tasks.js';
import type { Task } from '../tasks/task.js';

/** Boxes round the parts of a piece that act at a distance: least x, y, z, then greatest. */
export type BoxTask<Options> = Task<{ mesh: Mesh; options: Options }, Float64Array>;

export interface NearChunk extends Chunk {
  readonly nearby?: Float64Array;
}

function boxesMeeting(boxes: Float64Array, { min, max }: Bounds): Float64Array {
  const met = new Growable(new Float64Array(64));
  for (let at = 0; at < boxes.length; at += 6) {
    let axis = 0;
    while (axis < 3 && boxes[at + axis] <= max[axis] && boxes[at + 3 + axis] >= min[axis]) axis++;
    if (axis === 3) met.append(boxes.subarray(at, at + 6));
  }
  return met.view();
}

/** Gives each chunk the boxes of the others that may meet one of its own. */
export async function* withNearbyBoxes<Options>(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  task: BoxTask<Options>,
  options: Options,
): AsyncGenerator<NearChunk> {
  const shelf = new Shelf<Chunk>(job);
  const index = new BoxIndex<Float64Array>(job);
  const outputs = runTasksWith(job, task, chunks, ({ mesh }) => ({ mesh, options }));
  for await (const [chunk, boxes] of outputs) {
    shelf.push(chunk);
    index.add(boundsOf(boxes), boxes);
  }
  for (let own = 0; own < shelf.length; own++) {
    const bounds = index.boxOf(own);
    const others = index.query(bounds).filter(({ item }) => item !== own);
    const parts = others.map(({ item }) => boxesMeeting(index.get(item), bounds));
    yield { ...shelf.get(own), nearby: concatArrays([new Float64Array(0), ...parts]) };
  }
  shelf.dispose();
  index.dispose();
}
