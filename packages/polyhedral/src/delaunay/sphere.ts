/** The sphere through the corners of one tetrahedron after another, and what goes with it. */
export class Circumsphere {
  /** The centre, measured from the first corner so that far-off coordinates lose no digits. */
  x = NaN;
  y = NaN;
  z = NaN;
  radius = NaN;
  volume = NaN;
  /** Bounds the rounding error of the centre: it is a few ulps of the radius, times this. */
  flatness = NaN;

  // prettier-ignore
  measure(xyz: Float64Array, a: number, b: number, c: number, d: number): void {
    const ax = xyz[3 * a], ay = xyz[3 * a + 1], az = xyz[3 * a + 2];
    const bx = xyz[3 * b] - ax, by = xyz[3 * b + 1] - ay, bz = xyz[3 * b + 2] - az;
    const cx = xyz[3 * c] - ax, cy = xyz[3 * c + 1] - ay, cz = xyz[3 * c + 2] - az;
    const dx = xyz[3 * d] - ax, dy = xyz[3 * d + 1] - ay, dz = xyz[3 * d + 2] - az;
    const bLift = bx * bx + by * by + bz * bz;
    const cLift = cx * cx + cy * cy + cz * cz;
    const dLift = dx * dx + dy * dy + dz * dz;
    const cdX = cy * dz - cz * dy, cdY = cz * dx - cx * dz, cdZ = cx * dy - cy * dx;
    const dbX = dy * bz - dz * by, dbY = dz * bx - dx * bz, dbZ = dx * by - dy * bx;
    const bcX = by * cz - bz * cy, bcY = bz * cx - bx * cz, bcZ = bx * cy - by * cx;
    const determinant = bx * cdX + by * cdY + bz * cdZ;
    const scale = 0.5 / determinant;
    const x = scale * (bLift * cdX + cLift * dbX + dLift * bcX);
    const y = scale * (bLift * cdY + cLift * dbY + dLift * bcY);
    const z = scale * (bLift * cdZ + cLift * dbZ + dLift * bcZ);
    this.x = x;
    this.y = y;
    this.z = z;
    this.radius = Math.sqrt(x * x + y * y + z * z);
    this.volume = determinant / 6;
    this.flatness = Math.sqrt(bLift * cLift * dLift) / Math.abs(determinant);
  }
}
