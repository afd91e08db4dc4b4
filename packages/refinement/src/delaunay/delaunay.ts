// Incremental Delaunay triangulation, in rounds of growing random samples along a Hilbert curve.
import { NONE, keepSpecimen } from '@meshpipe/core/internal';
import { NO_HALFEDGE } from '@meshpipe/directed-edge';
import {
  drawRounds,
  firstCopiesOf,
  mergeBySorting,
  leastSources,
  renameCorners,
  sortAlongCurve,
} from '@meshpipe/geometry/internal';
import { GrowingTriangulation } from './insertion.js';
import { checkCoordinates, coincide, orientation } from './predicates.js';

export interface Delaunay {
  /** The point that each halfedge starts at. Triangle f owns 3f to 3f + 2, counter-clockwise. */
  readonly origins: Int32Array;
  /** The opposite halfedge, or NO_HALFEDGE on the hull. */
  readonly twins: Int32Array;
  /** For each point, the first point at its place: itself, or else no triangle uses it. */
  readonly firstCopies: Uint32Array;
}

/** Starts with the first three points of `order` that are not on one line, if there are any. */
function firstTriangle(xy: Float64Array, order: Uint32Array): GrowingTriangulation | undefined {
  const a = order[0];
  const b = order.find((point) => !coincide(xy, a, point));
  if (b === undefined) return undefined;
  const c = order.find((point) => orientation(xy, a, b, point) !== 0);
  if (c === undefined) return undefined;
  return orientation(xy, a, b, c) > 0
    ? new GrowingTriangulation(xy, a, b, c)
    : new GrowingTriangulation(xy, a, c, b);
}

/** Writes to `vertexOf` the vertex that stands for each point. */
function insertAll(mesh: GrowingTriangulation, order: Uint32Array, vertexOf: Uint32Array): void {
  for (let i = 0; i < order.length; i++) {
    const point = order[i];
    const present = mesh.insert(point);
    vertexOf[point] = present === NONE ? point : present;
  }
}

function isOuter(origins: Int32Array, first: number): boolean {
  return (origins[first] | origins[first + 1] | origins[first + 2]) < 0;
}

/** Fills the place of each outer triangle with the last triangle. Returns the halfedges left. */
function removeOuterTriangles({ origins, twins, halfedgeCount }: GrowingTriangulation): number {
  let end = halfedgeCount;
  for (let first = end - 3; first >= 0; first -= 3) {
    if (!isOuter(origins, first)) continue;
    for (let h = first; h < first + 3; h++) {
      if (twins[h] !== NO_HALFEDGE) twins[twins[h]] = NO_HALFEDGE;
    }
    end -= 3;
    for (let corner = 0; corner < 3 && first < end; corner++) {
      const twin = twins[end + corner];
      origins[first + corner] = origins[end + corner];
      twins[first + corner] = twin;
      if (twin !== NO_HALFEDGE) twins[twin] = first + corner;
    }
  }
  return end;
}

function specimen(): GrowingTriangulation {
  return new GrowingTriangulation(Float64Array.of(0, 0, 1, 0, 0, 1), 0, 1, 2);
}

/**
 * The one Delaunay triangulation that `isInCircle` defines. Points on the hull's edges are kept.
 * Points that are all on one line give no triangle.
 * @param points x and y of each point.
 */
export function delaunay(points: Float64Array): Delaunay {
  checkCoordinates(points);
  const { coordinates: xy, sources } = sortAlongCurve(points, 2);
  const order = drawRounds(sources.length).members;
  const mesh = firstTriangle(xy, order);
  const vertexOf = mesh ? new Uint32Array(sources.length) : mergeBySorting(xy, 2);
  if (mesh) insertAll(mesh, order, vertexOf);
  keepSpecimen(specimen);

  const names = leastSources(vertexOf, sources);
  const firstCopies = firstCopiesOf(vertexOf, sources, names);
  if (!mesh) return { origins: new Int32Array(0), twins: new Int32Array(0), firstCopies };
  const end = removeOuterTriangles(mesh);
  const origins = renameCorners(mesh.origins.subarray(0, end), names);
  return { origins, twins: mesh.twins.subarray(0, end), firstCopies };
}
