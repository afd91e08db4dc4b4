import type { Job, ListingBuilder } from '@meshpipe/stream/internal';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { NumberRows } from '../text/number-rows.js';
import type { FaceReader } from './read-faces.js';
import type { VertexReader } from './read-vertices.js';

/** @param progress What was read, as in "3 of the 8 faces". */
async function needMore(job: Job, rows: NumberRows, progress: string): Promise<void> {
  await job.checkpoint();
  if (await rows.more()) return;
  throw faultAt(rows.place(Infinity), `the data ends after ${progress}; ${CUT_SHORT}`);
}

export async function readVertices(
  job: Job,
  rows: NumberRows,
  vertices: VertexReader,
  count: number,
  builder: ListingBuilder,
): Promise<void> {
  while (builder.vertexCount < count) {
    const done = builder.vertexCount;
    if (rows.at < rows.values.length) builder.addVertices(vertices.read(rows, count - done));
    else await needMore(job, rows, `${done} of the ${count} vertices`);
  }
}

export async function readFaces(
  job: Job,
  rows: NumberRows,
  faces: FaceReader,
  count: number,
  builder: ListingBuilder,
): Promise<void> {
  while (builder.cellCount < count) {
    builder.addCells(faces.read(rows, count - builder.cellCount));
    const done = builder.cellCount;
    if (done < count) await needMore(job, rows, `${done} of the ${count} faces`);
  }
}
