// Sorts a cloud into regions that do not overlap. The chunks of a stream may: they are cut by z
// too, and those of merged files lie over each other.
import {
  EMPTY_BOUNDS,
  boundsOf,
  cloudOf,
  countVertices,
  eachGroup,
  selectVertices,
  sliceVertices,
  uniteBounds,
  type Bounds,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Chunk } from '../../chunks/chunk.js';
import { flattenPoints } from '../../chunks/elements.js';
import { locatePoints, partitionPoints, type Partition } from '../../chunks/partition.js';
import type { PieceStore } from '../../chunks/piece-store.js';
import { MOST_REGIONS } from '../../chunks/regions.js';
import type { Job } from '../../job.js';
import type { MeshTotals } from '../../listing/listing.js';
import { Tally } from '../../listing/tally.js';
import { nest } from '../../parcel.js';
import { Buckets } from '../../spool/buckets.js';
import { runTasksBorrowing } from '../../tasks/run-tasks.js';
import { defineTask } from '../../tasks/task.js';

export interface SortedCloud {
  readonly partition: Partition;
  /** These three are by region. */
  readonly points: Buckets<Mesh>;
  readonly counts: readonly number[];
  readonly bounds: readonly Bounds[];
  /** Only the precision and the attributes of the points count. */
  readonly totals: MeshTotals;
}

export const scatterPoints = defineTask(
  import.meta.url,
  'scatterPoints',
  ({ mesh, partition }: { mesh: Mesh; partition: Partition }) => {
    const cloud = cloudOf(mesh);
    const groups = eachGroup(locatePoints(partition, cloud.positions), partition.planes.length);
    const parts = Array.from(groups, ([region, chosen]) => {
      const points = selectVertices(cloud, chosen);
      const parcel = nest<Mesh>({ ...points, cells: [] });
      return { region, count: chosen.length, bounds: boundsOf(points.positions), parcel };
    });
    return { parts, example: sliceVertices(cloud, 0, Math.min(1, countVertices(cloud))) };
  },
);

/** Points that are equal in the first `dimensions` axes share a region. It consumes the store. */
export async function sortPoints(
  job: Job,
  store: PieceStore<Chunk>,
  dimensions: number,
  regionSize: number,
): Promise<SortedCloud> {
  const regionCount = Math.min(MOST_REGIONS, Math.max(1, Math.ceil(store.elements / regionSize)));
  const sample = flattenPoints(store.sampler.points(), dimensions);
  const { axes, planes } = partitionPoints(sample, { parts: regionCount });
  const partition = { axes, planes };
  function* inputs() {
    for (const { mesh } of store.pieces.borrow()) {
      yield { mesh: { ...mesh, vertexNumbers: undefined }, partition };
    }
    store.dispose();
  }

  const points = new Buckets<Mesh>(job);
  const counts = new Array<number>(regionCount).fill(0);
  const bounds = new Array<Bounds>(regionCount).fill(EMPTY_BOUNDS);
  const tally = new Tally();
  const advance = job.phase('sorting', 'vertices', store.elements);
  for await (const { parts, example } of runTasksBorrowing(job, scatterPoints, inputs())) {
    tally.addVertices(example);
    for (const { region, count, parcel, bounds: ofPart } of parts) {
      points.addPacked(region, parcel);
      counts[region] += count;
      bounds[region] = uniteBounds(bounds[region], ofPart);
      advance(count);
    }
  }
  return { partition, points, counts, bounds, totals: tally.totals() };
}
