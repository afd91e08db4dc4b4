import { checkChoice, countVertices, type Mesh } from '@meshpipe/core/internal';
import {
  cornerAfter,
  cornerBefore,
  measureTriangles,
  triangleIndices,
  type Triangles,
} from './triangles.js';
import { pointsOf } from './values.js';

export const AREA_KINDS = ['mixed', 'barycentric', 'voronoi'] as const;

/**
 * How a triangle is shared among its corners: in thirds, by its circumcentre (`voronoi`, which is
 * negative beside an obtuse angle), or by that unless it is obtuse (`mixed`).
 */
export type AreaKind = (typeof AREA_KINDS)[number];

export interface AreaOptions {
  /** Default: `mixed`. */
  readonly areas?: AreaKind;
}

export function areasOf(triangles: Triangles, vertexCount: number, kind: AreaKind): Float64Array {
  checkChoice('areas', kind, AREA_KINDS);
  const { indices, doubleAreas, dots } = triangles;
  const inThirds = kind === 'barycentric';
  const isMixed = kind === 'mixed';
  const areas = new Float64Array(vertexCount);
  for (let corner = 0; corner < indices.length; corner++) {
    const doubleArea = doubleAreas[(corner / 3) | 0];
    if (doubleArea === 0) continue;
    const own = dots[corner];
    const after = dots[cornerAfter(corner)];
    const before = dots[cornerBefore(corner)];
    // Each edge gives |e|² cot(opposite) / 8, and |e|² is the sum of the dots at its ends.
    let share = ((own + after) * before + (own + before) * after) / (8 * doubleArea);
    if (inThirds) share = doubleArea / 6;
    else if (isMixed && Math.min(own, after, before) < 0) share = doubleArea / (own < 0 ? 4 : 8);
    areas[indices[corner]] += share;
  }
  return areas;
}

/** The part of the surface that belongs to each vertex. The parts sum to the whole. */
export function vertexAreas(mesh: Mesh, { areas = 'mixed' }: AreaOptions = {}): Float64Array {
  const triangles = measureTriangles(pointsOf(mesh), triangleIndices(mesh));
  return areasOf(triangles, countVertices(mesh), areas);
}

/** Divides each vertex's row of `sums` by its area, in place. With no area, the row is 0. */
export function perArea(sums: Float64Array, areas: Float64Array): Float64Array {
  const size = sums.length / areas.length;
  for (let at = 0; at < sums.length; at++) {
    const area = areas[Math.floor(at / size)];
    sums[at] = area === 0 ? 0 : sums[at] / area;
  }
  return sums;
}
