import type { Positions } from '@meshpipe/core';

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
