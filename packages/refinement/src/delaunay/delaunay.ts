// Incremental Delaunay triangulation in a biased randomised insertion order (Amenta, Choi and
// Rote): rounds of growing random samples keep the cavities small on any input, and a Hilbert curve
// within each round keeps the walks short.
import { NONE, groupIndices, hash32, keepSpecimen, range } from '@meshpipe/core/internal';
import { NO_HALFEDGE } from '@meshpipe/directed-edge';
import { sortAlongCurve } from './hilbert-sort.js';
import { GrowingTriangulation } from './insertion.js';
import { checkCoordinates, coincide, orientation, precedes } from './predicates.js';

export interface Delaunay {
  /** The point that each halfedge starts at. Triangle f owns 3f to 3f + 2, counter-clockwise. */
  readonly origins: Int32Array;
  /** The opposite halfedge, or NO_HALFEDGE on the hull. */
  readonly twins: Int32Array;
  /** For each point, the first point at its place: itself, or else no triangle uses it. */
  readonly firstCopies: Uint32Array;
}

/** Each round has 2^3 times the points of the one before. */
const ROUND_BITS = 3;
const LAST_ROUND = Math.floor(32 / ROUND_BITS);

function drawRounds(count: number): Uint32Array {
  const roundOf = new Uint32Array(count);
  for (let point = 0; point < count; point++) {
    roundOf[point] = LAST_ROUND - ((Math.clz32(hash32(point + 1)) / ROUND_BITS) | 0);
  }
  return roundOf;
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

/** What `insertAll` finds, for points on one line. */
function mergeAlongLine(xy: Float64Array, vertexOf: Uint32Array): void {
  const along = range(0, vertexOf.length).sort(
    (a, b) => Number(precedes(xy, b, a)) - Number(precedes(xy, a, b)),
  );
  along.forEach((point, i) => {
    vertexOf[point] = i > 0 && coincide(xy, along[i - 1], point) ? vertexOf[along[i - 1]] : point;
  });
}

/** For each vertex, the least source of the points that it stands for. */
function nameVertices(vertexOf: Uint32Array, sources: Uint32Array): Uint32Array {
  const names = sources.slice();
  for (let point = 0; point < vertexOf.length; point++) {
    if (sources[point] < names[vertexOf[point]]) names[vertexOf[point]] = sources[point];
  }
  return names;
}

function firstCopiesOf(vertexOf: Uint32Array, sources: Uint32Array, names: Uint32Array) {
  const firstCopies = new Uint32Array(vertexOf.length);
  for (let point = 0; point < vertexOf.length; point++) {
    firstCopies[sources[point]] = names[vertexOf[point]];
  }
  return firstCopies;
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

export function renameOrigins(origins: Int32Array, names: Uint32Array): Int32Array {
  for (let h = 0; h < origins.length; h++) origins[h] = names[origins[h]];
  return origins;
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
  const { xy, sources } = sortAlongCurve(points);
  const order = groupIndices(drawRounds(sources.length), LAST_ROUND + 1).members;
  const mesh = firstTriangle(xy, order);
  const vertexOf = new Uint32Array(sources.length);
  if (mesh) insertAll(mesh, order, vertexOf);
  else mergeAlongLine(xy, vertexOf);
  keepSpecimen(specimen);

  const names = nameVertices(vertexOf, sources);
  const firstCopies = firstCopiesOf(vertexOf, sources, names);
  if (!mesh) return { origins: new Int32Array(0), twins: new Int32Array(0), firstCopies };
  const end = removeOuterTriangles(mesh);
  const origins = renameOrigins(mesh.origins.subarray(0, end), names);
  return { origins, twins: mesh.twins.subarray(0, end), firstCopies };
}
