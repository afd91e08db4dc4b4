import type { Point, Positions } from '@meshpipe/core';

/** Twice the vector area of the triangle of vertices a, b, c, along one axis. */
// prettier-ignore
export function normalAlong(
  positions: Positions, a: number, b: number, c: number, axis: number,
): number {
  const u = axis === 2 ? 0 : axis + 1;
  const v = axis === 0 ? 2 : axis - 1;
  const au = positions[3 * a + u];
  const av = positions[3 * a + v];
  return (
    (positions[3 * b + u] - au) * (positions[3 * c + v] - av) -
    (positions[3 * b + v] - av) * (positions[3 * c + u] - au)
  );
}

export function triangleArea(positions: Positions, a: number, b: number, c: number): number {
  const x = normalAlong(positions, a, b, c, 0);
  const y = normalAlong(positions, a, b, c, 1);
  const z = normalAlong(positions, a, b, c, 2);
  return Math.sqrt(x * x + y * y + z * z) / 2;
}

/** The sum of the vector areas of triangles, given as x, y, z of their corners, at unit length. */
export function normalOfTriangles(points: Positions): Point {
  let largest = 0;
  for (const x of points) largest = Math.max(largest, Math.abs(x));
  // Dividing by a power of two is exact, and keeps the products from overflow and underflow.
  const unit = 2 ** Math.min(1023, Math.floor(Math.log2(largest || 1)));
  const scaled = Float64Array.from(points, (x) => x / unit);
  const sum = [0, 0, 0];
  for (let first = 0; first < points.length / 3; first += 3) {
    for (let axis = 0; axis < 3; axis++) {
      sum[axis] += normalAlong(scaled, first, first + 1, first + 2, axis);
    }
  }
  const length = Math.hypot(...sum) || 1;
  return [sum[0] / length, sum[1] / length, sum[2] / length];
}
