// Parallel rays through the nodes of a grid, and where they hit triangles. Lengths are in cells.
import type { Point } from '@meshpipe/core';
import { orient2d } from '@meshpipe/geometry/internal';

/**
 * A step along a ray adds 1 to `axis`, and the two slopes to the axes after it. So ray (u, v) has
 * the node (depth, u + uSlope * depth, v + vSlope * depth), counting the axes from `axis`.
 */
export interface Direction {
  readonly axis: number;
  readonly uSlope: number;
  readonly vSlope: number;
}

const SIGNS = [1, -1];

/** To a node's 26 neighbours and back: the axes first, then the diagonals of faces and of cells. */
export const DIRECTIONS: readonly Direction[] = [
  ...[0, 1, 2].map((axis) => ({ axis, uSlope: 0, vSlope: 0 })),
  ...[0, 1, 2].flatMap((axis) => SIGNS.map((uSlope) => ({ axis, uSlope, vSlope: 0 }))),
  ...SIGNS.flatMap((uSlope) => SIGNS.map((vSlope) => ({ axis: 0, uSlope, vSlope }))),
];

export const AXES = DIRECTIONS.slice(0, 3);

/** `side` nodes along each axis, numbered with x fastest. */
export interface Cube {
  readonly first: Point;
  readonly side: number;
}

export interface HitSink {
  addHit(u: number, v: number, depth: number): void;
}

/** The side of an edge that a ray is on, once it is nudged off the edge's line: 1 or -1. */
function nudgedSign(area: number, du: number, dv: number): number {
  return Math.sign(area || -dv || du);
}

/** Where an edge is at `v`, or NaN if it does not reach that far. */
function uAt(v: number, au: number, av: number, bu: number, bv: number): number {
  return av === bv || (av - v) * (bv - v) > 0 ? NaN : au + ((v - av) / (bv - av)) * (bu - au);
}

const lesser = (a: number, b: number): number => (b < a ? b : a);

/**
 * Finds the rays that hit a triangle. One that meets an edge or a corner is nudged, the same way
 * for all triangles, so it crosses a closed surface an even number of times.
 * @param corners Nine coordinates for each triangle.
 */
export function castRays(
  direction: Direction,
  corners: Float64Array,
  at: number,
  sink: HitSink,
): void {
  const { axis, uSlope, vSlope } = direction;
  const uPlace = at + ((axis + 1) % 3);
  const vPlace = at + ((axis + 2) % 3);
  const a = corners[at + axis];
  const b = corners[at + axis + 3];
  const c = corners[at + axis + 6];
  const au = corners[uPlace] - uSlope * a;
  const bu = corners[uPlace + 3] - uSlope * b;
  const cu = corners[uPlace + 6] - uSlope * c;
  const av = corners[vPlace] - vSlope * a;
  const bv = corners[vPlace + 3] - vSlope * b;
  const cv = corners[vPlace + 6] - vSlope * c;
  if (Math.ceil(Math.min(au, bu, cu)) > Math.max(au, bu, cu)) return;
  for (let v = Math.ceil(Math.min(av, bv, cv)); v <= Math.max(av, bv, cv); v++) {
    const onAb = uAt(v, au, av, bu, bv);
    const onBc = uAt(v, bu, bv, cu, cv);
    const onCa = uAt(v, cu, cv, au, av);
    const least = lesser(lesser(lesser(Infinity, onAb), onBc), onCa);
    const greatest = -lesser(lesser(lesser(Infinity, -onAb), -onBc), -onCa);
    // The ends are rounded outwards, and exact signs decide.
    for (let u = Math.floor(least); u <= Math.ceil(greatest); u++) {
      const wa = orient2d(bu, bv, cu, cv, u, v);
      const wb = orient2d(cu, cv, au, av, u, v);
      const sign = nudgedSign(wa, cu - bu, cv - bv);
      if (sign === 0 || sign !== nudgedSign(wb, au - cu, av - cv)) continue;
      const wc = orient2d(au, av, bu, bv, u, v);
      if (sign !== nudgedSign(wc, bu - au, bv - av)) continue;
      sink.addHit(u, v, a + (wb * (b - a) + wc * (c - a)) / (wa + wb + wc));
    }
  }
}
