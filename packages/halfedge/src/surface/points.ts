// Points as small arrays, for code that is not hot.
import type { Point, Positions } from '@meshpipe/core/internal';

export const pointBy = (valueAt: (axis: number) => number): Point => [
  valueAt(0),
  valueAt(1),
  valueAt(2),
];

export function pointAt(positions: Positions, vertex: number): Point {
  return pointBy((axis) => positions[3 * vertex + axis]);
}

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** (b - a) × (c - a). */
export function triangleNormal(a: Point, b: Point, c: Point): Point {
  const [u, v] = [b, c].map((point) => point.map((x, axis) => x - a[axis]));
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

/** As long as twice the area. It is summed about a corner, so far-off coordinates do no harm. */
export function polygonNormal(corners: readonly Point[]): Point {
  const sum: [number, number, number] = [0, 0, 0];
  for (let k = 2; k < corners.length; k++) {
    const normal = triangleNormal(corners[0], corners[k - 1], corners[k]);
    for (let axis = 0; axis < 3; axis++) sum[axis] += normal[axis];
  }
  return sum;
}
