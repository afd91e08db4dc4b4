import { findRoot, gatherRows, indicesWhere, range, unite } from '@meshpipe/core/internal';
import { next, type Halfedge } from '@meshpipe/directed-edge';
import { delaunay } from '../delaunay/delaunay.js';
import { collinearPoints } from '../delaunay/triangulate-points.js';

/** 16 to 32 units in the last place: what a few steps of arithmetic on a coordinate may leave. */
const ROUNDING = 2 ** -48;
/**
 * Vertices stay this many reaches apart, so that one beside a segment is clearly between its ends.
 */
const MERGE_REACHES = 4;

/** How near to a segment a vertex must be to lie on it. */
export function roundingReach(xy: Float64Array, ends: Uint32Array): number {
  let largest = 0;
  for (let i = 0; i < ends.length; i++) {
    largest = Math.max(largest, Math.abs(xy[2 * ends[i]]), Math.abs(xy[2 * ends[i] + 1]));
  }
  return ROUNDING * largest;
}

/** The nearest neighbour of a point is always at the end of one of its Delaunay edges. */
function uniteNear(xy: Float64Array, origins: Int32Array, gap: number, vertexOf: Uint32Array) {
  let isAnyNear = false;
  for (let h = 0 as Halfedge; h < origins.length; h++) {
    const a = origins[h];
    const b = origins[next(h)];
    if (Math.abs(xy[2 * a] - xy[2 * b]) > gap) continue;
    if (Math.abs(xy[2 * a + 1] - xy[2 * b + 1]) > gap) continue;
    unite(vertexOf, a, b);
    isAnyNear = true;
  }
  return isAnyNear;
}

export interface MergedPoints {
  readonly triangles: Uint32Array;
  /** For each point, the first one that it differs from by rounding at most. */
  readonly vertexOf: Uint32Array;
}

/** The Delaunay triangles of the points that are left when repeated ones are merged. */
export function triangulateMerged(xy: Float64Array, reach: number): MergedPoints {
  const { origins, firstCopies } = delaunay(xy);
  let triangles: Uint32Array = new Uint32Array(origins);
  let vertexOf = firstCopies;
  if (uniteNear(xy, origins, MERGE_REACHES * reach, firstCopies)) {
    vertexOf = range(0, firstCopies.length).map((point) => findRoot(firstCopies, point));
    const kept = indicesWhere(Uint8Array.from(vertexOf, (first, i) => Number(first === i)));
    triangles = gatherRows(kept, 1, new Uint32Array(delaunay(gatherRows(xy, 2, kept)).origins));
  }
  if (triangles.length === 0) throw collinearPoints();
  return { triangles, vertexOf };
}
