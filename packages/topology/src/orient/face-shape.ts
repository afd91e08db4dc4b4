import type { Positions } from '@meshpipe/core/internal';
import type { Sides } from '../sides.js';

/** Tilts that no model has, so that no two faces reach equally far. */
const TILT = Math.SQRT2 / 1000;
const TWIST = Math.PI / 5000;

/** The centre and the normal of one face at a time. */
export class FaceShape {
  /** The mean of the corners. */
  x = NaN;
  y = NaN;
  z = NaN;
  /** Twice the vector area. */
  normalX = NaN;
  normalY = NaN;
  normalZ = NaN;
  /** The least z of a corner. */
  floor = NaN;
  private readonly positions: Positions;
  private readonly sides: Sides;

  constructor(positions: Positions, sides: Sides) {
    this.positions = positions;
    this.sides = sides;
  }

  measure(face: number): void {
    const { positions } = this;
    const { starts, origins, targets } = this.sides;
    const start = starts[face];
    const end = starts[face + 1];
    // All is relative to the first corner, which keeps the digits of a far-off face.
    const firstX = positions[3 * origins[start]];
    const firstY = positions[3 * origins[start] + 1];
    const firstZ = positions[3 * origins[start] + 2];
    let sumX = 0;
    let sumY = 0;
    let sumZ = 0;
    let normalX = 0;
    let normalY = 0;
    let normalZ = 0;
    let floor = firstZ;
    for (let side = start + 1; side < end; side++) {
      const from = 3 * origins[side];
      const to = 3 * targets[side];
      const ax = positions[from] - firstX;
      const ay = positions[from + 1] - firstY;
      const az = positions[from + 2] - firstZ;
      const bx = positions[to] - firstX;
      const by = positions[to + 1] - firstY;
      const bz = positions[to + 2] - firstZ;
      sumX += ax;
      sumY += ay;
      sumZ += az;
      normalX += ay * bz - az * by;
      normalY += az * bx - ax * bz;
      normalZ += ax * by - ay * bx;
      if (positions[from + 2] < floor) floor = positions[from + 2];
    }
    const share = 1 / (end - start);
    this.x = firstX + share * sumX;
    this.y = firstY + share * sumY;
    this.z = firstZ + share * sumZ;
    this.normalX = normalX;
    this.normalY = normalY;
    this.normalZ = normalZ;
    this.floor = floor;
  }

  /** About the area times the largest coordinate: what relative errors of place do to a volume. */
  leverage(): number {
    const size = Math.max(Math.abs(this.x), Math.abs(this.y), Math.abs(this.z));
    return size * (Math.abs(this.normalX) + Math.abs(this.normalY) + Math.abs(this.normalZ));
  }

  /** How far the centre lies along a direction that is close to an axis. */
  reach(axis: number): number {
    const { x, y, z } = this;
    if (axis === 0) return x + TILT * y + TWIST * z;
    return axis === 1 ? y + TILT * z + TWIST * x : z + TILT * x + TWIST * y;
  }

  /** Positive if row `row` of some normals points to the face's front. */
  facing(normals: ArrayLike<number>, row: number): number {
    const at = 3 * row;
    return (
      normals[at] * this.normalX + normals[at + 1] * this.normalY + normals[at + 2] * this.normalZ
    );
  }
}
