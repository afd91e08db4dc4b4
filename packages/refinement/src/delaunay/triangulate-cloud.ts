import {
  spoolChunks,
  sweepCloud,
  type Chunk,
  type Job,
  type MeshTotals,
  type PieceStore,
  type Sequence,
} from '@meshpipe/stream/internal';
import { checkCoordinates, coincide, orientation } from './predicates.js';
import { collinearPoints, planarCoordinates } from './triangulate-points.js';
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

/** Whether any three points are off one line. The sweep would carry a whole line to find out. */
async function spansPlane(job: Job, store: PieceStore<Chunk>): Promise<boolean> {
  // Up to two distinct points, and then the one on trial.
  const trio = new Float64Array(6);
  let found = 0;
  for (const { mesh } of store.pieces) {
    const xy = planarCoordinates(mesh.positions);
    checkCoordinates(xy);
    for (let at = 0; at < xy.length; at += 2) {
      trio[2 * found] = xy[at];
      trio[2 * found + 1] = xy[at + 1];
      if (found === 2 && orientation(trio, 0, 1, 2) !== 0) return true;
      if (found === 0 || (found === 1 && !coincide(trio, 0, 1))) found++;
    }
    await job.checkpoint();
  }
  return false;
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
  if (store.elements > 0 && !(await spansPlane(job, store))) throw collinearPoints();
  let [triangles, mergedPoints, higherPoints] = [0, 0, 0];
  yield* sweepCloud(job, store, {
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
  if (higherPoints > 0) {
    const points = higherPoints === 1 ? '1 point' : `${higherPoints} points`;
    job.warn(`dropped ${points} with the same x and y as a lower one`);
  }
  return { triangles, mergedPoints };
}
