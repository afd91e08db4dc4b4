import { concatArrays, gatherRows, range, type CellType } from '@meshpipe/core/internal';
import { checkExactRange } from '@meshpipe/geometry/internal';
import {
  spoolChunks,
  sweepCloud,
  type Chunk,
  type Job,
  type PieceStore,
  type Sequence,
} from '@meshpipe/stream/internal';
import { independentPoints } from './insertion.js';
import { settleTetrahedra, type Settlement } from './settle.js';
import { asFloat64, coplanarPoints, needPoints } from './tetrahedra-of-points.js';

/** Whether any four points are off one plane. The sweep would carry a whole plane to find out. */
async function spansSpace(job: Job, store: PieceStore<Chunk>): Promise<boolean> {
  let basis: Float64Array = new Float64Array(0);
  for (const { mesh } of store.pieces) {
    const xyz = concatArrays([basis, asFloat64(mesh.positions)]);
    checkExactRange(xyz, 3);
    const found = independentPoints(xyz, range(0, xyz.length / 3));
    if (found.length === 4) return true;
    basis = gatherRows(xyz, 3, Uint32Array.from(found));
    await job.checkpoint();
  }
  return false;
}

/** @throws MeshpipeError if the stream has lines, faces or solids. */
export async function spoolPoints(job: Job, chunks: Sequence<Chunk>): Promise<PieceStore<Chunk>> {
  const store = await spoolChunks(job, chunks);
  needPoints(Object.keys(store.totals().cellCounts) as CellType[]);
  return store;
}

/**
 * The tetrahedra of `tetrahedralizePoints` for a cloud of any size.
 * @param chunks A stream of points, or its store. It is consumed.
 */
export async function* tetrahedralizeCloud(
  job: Job,
  chunks: Sequence<Chunk>,
): AsyncGenerator<Chunk, Settlement> {
  const store = await spoolPoints(job, chunks);
  if (store.elements > 0 && !(await spansSpace(job, store))) throw coplanarPoints();
  let [tetrahedra, mergedPoints] = [0, 0];
  yield* sweepCloud(job, store, {
    name: 'tetrahedralizing',
    task: settleTetrahedra,
    dimensions: 3,
    cellsPerPoint: 6.7,
    onSummary(settlement) {
      tetrahedra += settlement.tetrahedra;
      mergedPoints += settlement.mergedPoints;
    },
  });
  return { tetrahedra, mergedPoints };
}
