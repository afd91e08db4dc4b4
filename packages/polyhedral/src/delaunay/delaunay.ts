// Incremental Delaunay tetrahedra, in rounds of growing random samples along a Hilbert curve.
import { NONE, keepSpecimen, type Groups } from '@meshpipe/core/internal';
import {
  checkExactRange,
  drawRounds,
  firstCopiesOf,
  mergeBySorting,
  leastSources,
  renameCorners,
  sortAlongCurve,
} from '@meshpipe/geometry/internal';
import { MOST_TETRAHEDRA, Overgrowth, forecastTetrahedra, type Size } from './growth.js';
import { GrowingTetrahedra, independentPoints } from './insertion.js';

export interface Delaunay {
  /** The point at each corner. Tetrahedron t owns 4t to 4t + 3, with VTK's positive volume. */
  readonly corners: Int32Array;
  /** For the face opposite each corner: the corner opposite it next door, or NONE on the hull. */
  readonly twins: Int32Array;
  /** For each point, the first point at its place: itself, or else no tetrahedron uses it. */
  readonly firstCopies: Uint32Array;
}

/** Writes to `vertexOf` the vertex that stands for each point. */
function insertRound(
  growing: GrowingTetrahedra,
  round: Uint32Array,
  vertexOf: Uint32Array,
  most: number,
): void {
  for (let i = 0; i < round.length && growing.mesh.end <= most; i++) {
    const point = round[i];
    const present = growing.insert(point);
    vertexOf[point] = present === NONE ? point : present;
  }
}

function insertAll(
  growing: GrowingTetrahedra,
  { starts, members }: Groups,
  most: number,
): Uint32Array {
  const vertexOf = new Uint32Array(members.length);
  let earlier: Size = { points: 1, tetrahedra: 1 };
  for (let round = 1; round < starts.length; round++) {
    if (starts[round] === starts[round - 1]) continue;
    insertRound(growing, members.subarray(starts[round - 1], starts[round]), vertexOf, most);
    const size = { points: starts[round], tetrahedra: growing.mesh.end };
    const forecast = forecastTetrahedra(earlier, size, members.length);
    if (Math.max(forecast, size.tetrahedra) > most) throw new Overgrowth(members.length, forecast);
    earlier = size;
  }
  return vertexOf;
}

function specimen(): GrowingTetrahedra {
  return new GrowingTetrahedra(Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1), [0, 1, 2, 3]);
}

/**
 * The one Delaunay mesh that `isInSphere` defines. Points on the hull's faces are kept. Points that
 * are all in one plane give no tetrahedron.
 * @param points x, y and z of each point.
 * @throws Overgrowth as soon as it is clear that there will be more than `most` tetrahedra.
 */
export function delaunay(points: Float64Array, most = MOST_TETRAHEDRA): Delaunay {
  checkExactRange(points, 3);
  const { coordinates: xyz, sources } = sortAlongCurve(points, 3);
  const rounds = drawRounds(sources.length);
  const first = independentPoints(xyz, rounds.members);
  const growing = first.length === 4 ? new GrowingTetrahedra(xyz, first) : undefined;
  const vertexOf = growing ? insertAll(growing, rounds, most) : mergeBySorting(xyz, 3);
  keepSpecimen(specimen);

  const names = leastSources(vertexOf, sources);
  const firstCopies = firstCopiesOf(vertexOf, sources, names);
  if (!growing) return { corners: new Int32Array(0), twins: new Int32Array(0), firstCopies };
  const { corners, twins } = growing.mesh.compact();
  return { corners: renameCorners(corners, names), twins, firstCopies };
}
