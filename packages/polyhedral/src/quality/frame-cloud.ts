import { cloudOf, countVertices } from '@meshpipe/core/internal';
import { soleChunk, type Chunk, type Job, type PieceStore } from '@meshpipe/stream/internal';
import { USUAL_TETRAHEDRA_PER_POINT } from '../delaunay/growth.js';
import { BoxCorners } from './box.js';
import { isBounded, type Goal } from './goal.js';
import { workingSizeOf } from './rounds.js';
import { fillVoids } from './void-filler.js';

/**
 * Adds to a cloud what refinement in chunks needs: the corners of the box, and points in its voids.
 * @returns How many points it had.
 */
export async function frameCloud(job: Job, store: PieceStore<Chunk>, goal: Goal): Promise<number> {
  const corners = new BoxCorners(goal.box);
  let pointCount = 0;
  for (const { mesh } of store.pieces) {
    const points = cloudOf(mesh);
    corners.see(points);
    pointCount += countVertices(points);
    await job.checkpoint();
  }
  if (isBounded(goal) && USUAL_TETRAHEDRA_PER_POINT * pointCount > workingSizeOf(job)) {
    store.add(soleChunk(await fillVoids(job, store, corners.all(), goal)));
  }
  store.add(soleChunk(corners.missing()));
  return pointCount;
}
