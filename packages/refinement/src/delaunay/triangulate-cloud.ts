import {
  spoolChunks,
  sweepCloud,
  type Chunk,
  type Job,
  type MeshTotals,
  type Sequence,
} from '@meshpipe/stream/internal';
import { collinearPoints } from './triangulate-points.js';
import { settleTriangles } from './settle.js';

export interface CloudReport {
  readonly triangles: number;
  /** Points that were dropped because another has the same x and y. */
  readonly mergedPoints: number;
}

/** Whether a mesh has no cells but `vertex` cells. */
export function isCloud({ cellCount, cellCounts }: MeshTotals): boolean {
  return cellCount === (cellCounts.vertex ?? 0);
}

/**
 * The triangles of `triangulatePoints` for a cloud of any size, in chunks that are cut by x and y.
 * @param chunks A stream, or its store, for which `isCloud` holds. It is consumed.
 */
export async function* triangulateCloud(
  job: Job,
  chunks: Sequence<Chunk>,
): AsyncGenerator<Chunk, CloudReport> {
  const store = await spoolChunks(job, chunks);
  let [triangles, mergedPoints, higherPoints] = [0, 0, 0];
  const output = await sweepCloud(job, store, {
    name: 'triangulating',
    task: settleTriangles,
    dimensions: 2,
    cellsPerPoint: 2,
    onSummary(settlement) {
      triangles += settlement.triangles;
      mergedPoints += settlement.mergedPoints;
      higherPoints += settlement.higherPoints;
    },
  });
  if (triangles === 0 && store.elements > 0) throw collinearPoints();
  if (higherPoints > 0) {
    const points = higherPoints === 1 ? '1 point' : `${higherPoints} points`;
    job.warn(`dropped ${points} with the same x and y as a lower one`);
  }
  yield* output;
  return { triangles, mergedPoints };
}
