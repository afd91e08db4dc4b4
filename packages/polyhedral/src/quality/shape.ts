import { Circumsphere } from '../delaunay/sphere.js';

export function squaredDistance(xyz: Float64Array, a: number, b: number): number {
  const x = xyz[3 * a] - xyz[3 * b];
  const y = xyz[3 * a + 1] - xyz[3 * b + 1];
  const z = xyz[3 * a + 2] - xyz[3 * b + 2];
  return x * x + y * y + z * z;
}

/** What the bounds ask of a tetrahedron. */
export class Shape extends Circumsphere {
  shortestEdge = NaN;

  override measure(xyz: Float64Array, a: number, b: number, c: number, d: number): void {
    super.measure(xyz, a, b, c, d);
    const fromA = Math.min(
      squaredDistance(xyz, a, b),
      squaredDistance(xyz, a, c),
      squaredDistance(xyz, a, d),
    );
    const others = Math.min(
      squaredDistance(xyz, b, c),
      squaredDistance(xyz, c, d),
      squaredDistance(xyz, d, b),
    );
    this.shortestEdge = Math.sqrt(Math.min(fromA, others));
  }
}
