// Closest points on segments and triangles. Everything is taken relative to a corner, so
// coordinates far from the origin cost no accuracy.

/** A triangle whose squared sine at its first corner is below this counts as its three edges. */
const SLIVER = 1e-18;

/** A query point, and the closest point to it on all that it has been shown. Made to be reused. */
export class Probe {
  x = 0;
  y = 0;
  z = 0;
  squaredDistance = Infinity;
  /** From the query point to the closest point. */
  offsetX = 0;
  offsetY = 0;
  offsetZ = 0;

  /** Starts a query. Only points nearer than the root of `squaredLimit` will count. */
  moveTo(x: number, y: number, z: number, squaredLimit = Infinity): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.squaredDistance = squaredLimit;
  }

  /** Whether the segment between two vertices, which may coincide, has a closer point. */
  trySegment(positions: Float64Array, a: number, b: number): boolean {
    // One direction for both faces of an edge, so that they give the same bits.
    const from = 3 * (precedes(positions, a, b) ? a : b);
    const to = 3 * (a + b) - from;
    const ux = positions[to] - positions[from];
    const uy = positions[to + 1] - positions[from + 1];
    const uz = positions[to + 2] - positions[from + 2];
    const px = this.x - positions[from];
    const py = this.y - positions[from + 1];
    const pz = this.z - positions[from + 2];
    const along = px * ux + py * uy + pz * uz;
    const squaredLength = ux * ux + uy * uy + uz * uz;
    if (along <= 0) return this.tryOffset(-px, -py, -pz);
    if (along >= squaredLength) {
      const { x, y, z } = this;
      return this.tryOffset(positions[to] - x, positions[to + 1] - y, positions[to + 2] - z);
    }
    const t = along / squaredLength;
    return this.tryOffset(t * ux - px, t * uy - py, t * uz - pz);
  }

  /** Whether the triangle of three vertices, which may be degenerate, has a closer point. */
  tryTriangle(positions: Float64Array, a: number, b: number, c: number): boolean {
    const ax = positions[3 * a];
    const ay = positions[3 * a + 1];
    const az = positions[3 * a + 2];
    const ux = positions[3 * b] - ax;
    const uy = positions[3 * b + 1] - ay;
    const uz = positions[3 * b + 2] - az;
    const vx = positions[3 * c] - ax;
    const vy = positions[3 * c + 1] - ay;
    const vz = positions[3 * c + 2] - az;
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const nn = nx * nx + ny * ny + nz * nz;
    if (nn <= SLIVER * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz)) {
      return this.tryEdges(positions, a, b, c, -1, -1, -1);
    }
    const px = this.x - ax;
    const py = this.y - ay;
    const pz = this.z - az;
    const qx = ny * pz - nz * py;
    const qy = nz * px - nx * pz;
    const qz = nx * py - ny * px;
    const weightB = (qx * vx + qy * vy + qz * vz) / nn;
    const weightC = -(qx * ux + qy * uy + qz * uz) / nn;
    const weightA = 1 - weightB - weightC;
    if (weightA <= 0 || weightB <= 0 || weightC <= 0) {
      return this.tryEdges(positions, a, b, c, weightA, weightB, weightC);
    }
    return this.tryOffset(
      weightB * ux + weightC * vx - px,
      weightB * uy + weightC * vy - py,
      weightB * uz + weightC * vz - pz,
    );
  }

  /** Tries each edge that lies opposite a corner whose weight is not positive. */
  // prettier-ignore
  private tryEdges(
    positions: Float64Array, a: number, b: number, c: number,
    weightA: number, weightB: number, weightC: number,
  ): boolean {
    const before = this.squaredDistance;
    if (weightA <= 0) this.trySegment(positions, b, c);
    if (weightB <= 0) this.trySegment(positions, c, a);
    if (weightC <= 0) this.trySegment(positions, a, b);
    return this.squaredDistance < before;
  }

  private tryOffset(x: number, y: number, z: number): boolean {
    const squaredDistance = x * x + y * y + z * z;
    if (!(squaredDistance < this.squaredDistance)) return false;
    this.squaredDistance = squaredDistance;
    this.offsetX = x;
    this.offsetY = y;
    this.offsetZ = z;
    return true;
  }
}

function precedes(positions: Float64Array, a: number, b: number): boolean {
  const order =
    positions[3 * a] - positions[3 * b] ||
    positions[3 * a + 1] - positions[3 * b + 1] ||
    positions[3 * a + 2] - positions[3 * b + 2];
  return order < 0;
}
