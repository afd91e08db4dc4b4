// Turns the polygons of one facet into cells that do not overlap: each polygon less those inside it.
import { NONE } from '@meshpipe/core/internal';
import { orient2d } from '@meshpipe/geometry';

export interface Facet {
  /** Where the corners of each polygon start in `points`, and where the last one's end. */
  readonly offsets: Uint32Array;
  readonly points: Float64Array;
  readonly holes: Float64Array;
}

/** The corners of each ring of a cell, the outer one first. */
type Cell = number[][];
type Point = readonly [number, number];

interface Ring {
  readonly corners: number[];
  readonly points: Point[];
  /** Twice the area, with the sign of its turn. */
  readonly area: number;
  readonly low: Point;
  readonly high: Point;
}

/** Twice the area of a polygon as seen along an axis. */
function areaAlong(axis: number, corners: readonly number[], points: Float64Array): number {
  const offset = (corner: number, k: number): number =>
    points[3 * corner + ((axis + k) % 3)] - points[3 * corners[0] + ((axis + k) % 3)];
  let area = 0;
  for (let i = 2; i < corners.length; i++) {
    const [a, b] = [corners[i - 1], corners[i]];
    area += offset(a, 1) * offset(b, 2) - offset(a, 2) * offset(b, 1);
  }
  return area;
}

function project(axis: number, points: Float64Array, index: number): Point {
  return [points[3 * index + ((axis + 1) % 3)], points[3 * index + ((axis + 2) % 3)]];
}

function ringOf(axis: number, corners: number[], all: Float64Array): Ring {
  const points = corners.map((corner) => project(axis, all, corner));
  const extreme = (pick: typeof Math.min): Point =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  const area = areaAlong(axis, corners, all);
  return { corners, points, area, low: extreme(Math.min), high: extreme(Math.max) };
}

/** 1 inside the ring, 0 on it and -1 outside. */
function sideOf({ points, low, high }: Ring, [x, y]: Point): number {
  if (x < low[0] || x > high[0] || y < low[1] || y > high[1]) return -1;
  let side = -1;
  for (let i = 0, before = points.length - 1; i < points.length; before = i++) {
    const [[ax, ay], [bx, by]] = [points[before], points[i]];
    if (y < Math.min(ay, by) || y > Math.max(ay, by)) continue;
    const turn = orient2d(ax, ay, bx, by, x, y);
    if (turn === 0 && x >= Math.min(ax, bx) && x <= Math.max(ax, bx)) return 0;
    if (ay > y !== by > y && turn > 0 === by > ay) side = -side;
  }
  return side;
}

/** Polygons of a facet do not cross, so one corner that is off the outer ring decides. */
function encloses(outer: Ring, inner: Ring): boolean {
  if (Math.abs(outer.area) <= Math.abs(inner.area)) return false;
  for (const point of inner.points) {
    const side = sideOf(outer, point);
    if (side !== 0) return side > 0;
  }
  return false;
}

function smallestWhere(rings: readonly Ring[], test: (ring: Ring) => boolean): number {
  let best = NONE;
  for (const [index, ring] of rings.entries()) {
    const isSmaller = best === NONE || Math.abs(ring.area) < Math.abs(rings[best].area);
    if (isSmaller && test(ring)) best = index;
  }
  return best;
}

/** Also tells how many hole points lie in no polygon. */
export function cellsOfFacet(facet: Facet): { cells: Cell[]; strayHoles: number } {
  const { offsets, points, holes } = facet;
  const polygons = Array.from(offsets.subarray(1), (end, index) =>
    Array.from({ length: end - offsets[index] }, (_, k) => offsets[index] + k),
  );
  if (polygons.length === 1 && holes.length === 0) return { cells: [polygons], strayHoles: 0 };

  const spreads = [0, 1, 2].map((axis) =>
    polygons.reduce((sum, corners) => sum + Math.abs(areaAlong(axis, corners, points)), 0),
  );
  const axis = spreads.indexOf(Math.max(...spreads));
  const rings = polygons.map((corners) => ringOf(axis, corners, points));
  const cells: Cell[] = polygons.map((corners) => [corners]);
  for (const inner of rings.filter(({ area }) => area !== 0)) {
    const parent = smallestWhere(rings, (outer) => encloses(outer, inner));
    if (parent === NONE) continue;
    const turnsAlike = inner.area > 0 === rings[parent].area > 0;
    cells[parent].push(turnsAlike ? inner.corners.toReversed() : inner.corners);
  }
  const emptied = Array.from({ length: holes.length / 3 }, (_, hole) =>
    smallestWhere(rings, (ring) => sideOf(ring, project(axis, holes, hole)) > 0),
  );
  return {
    cells: cells.filter((_, index) => !emptied.includes(index)),
    strayHoles: emptied.filter((ring) => ring === NONE).length,
  };
}
