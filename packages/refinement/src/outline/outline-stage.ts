import { runWhole, type Chunk, type Job, type Sequence } from '@meshpipe/stream/internal';
import { meshOutline, type OutlineOptions, type OutlineReport } from './triangulate-outline.js';

/**
 * Two triangles in the Delaunay kernel and again in the editable mesh, their regions, and the
 * result.
 */
const VERTEX_BYTES = 360;
/** A segment, its links, and its share of its polygon's. */
const CORNER_BYTES = 48;
/** The arrays that crossings add to grow by doubling. */
const CROSSING_BYTES = 2 * VERTEX_BYTES;

const NAME = 'triangulating lines or polygons, which holds all the points in memory,';

/**
 * The triangles of `triangulateOutline`. It gathers the outline, or refuses if that would not fit.
 */
export async function* triangulateWhole(
  job: Job,
  chunks: Sequence<Chunk>,
  { convexHull, splitCrossings }: OutlineOptions,
): AsyncGenerator<Chunk, OutlineReport> {
  const options = { convexHull, splitCrossings, onWarning: (message: string) => job.warn(message) };
  const releases: (() => void)[] = [];
  let report = { triangles: 0, mergedPoints: 0, crossings: 0 };
  yield* runWhole(job, chunks, {
    name: NAME,
    dimensions: 2,
    memory: ({ vertexCount, cornerCount }) =>
      VERTEX_BYTES * vertexCount + CORNER_BYTES * cornerCount,
    run(outline) {
      const result = meshOutline(outline, options, (crossings) => {
        releases.push(job.reserve(CROSSING_BYTES * crossings, 'the outline with its crossings'));
      });
      report = result.report;
      return result.mesh;
    },
  });
  for (const release of releases) release();
  return report;
}
