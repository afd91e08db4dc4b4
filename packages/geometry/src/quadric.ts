// Error quadrics (Garland and Heckbert: Surface simplification using quadric error metrics).
//
// A quadric is Q(d) = d·Ad + 2b·d + c, a weighted sum of squared distances to planes. It is kept as
// 11 numbers at an offset in a Float64Array, about an origin of its own that the caller knows.
// With that origin nearby, map coordinates lose no precision.

const XX = 0;
const XY = 1;
const XZ = 2;
const YY = 3;
const YZ = 4;
const ZZ = 5;
const BX = 6;
const BY = 7;
const BZ = 8;
/** The value at the origin. */
export const QUADRIC_VALUE = 9;
/** The sum of the planes' weights: value over weight is a mean squared distance. */
export const QUADRIC_WEIGHT = 10;
export const QUADRIC_SIZE = 11;

/** A direction is flat when its eigenvalue is under this share of their sum. */
const FLAT_SHARE = 1e-3;

/** Adds `factor` times (n·d + offset)², where `plane` is n and then the offset. */
export function addSquare(q: Float64Array, at: number, plane: Float64Array, factor: number): void {
  const x = plane[0];
  const y = plane[1];
  const z = plane[2];
  const offset = plane[3];
  q[at + XX] += factor * x * x;
  q[at + XY] += factor * x * y;
  q[at + XZ] += factor * x * z;
  q[at + YY] += factor * y * y;
  q[at + YZ] += factor * y * z;
  q[at + ZZ] += factor * z * z;
  q[at + BX] += factor * x * offset;
  q[at + BY] += factor * y * offset;
  q[at + BZ] += factor * z * offset;
  q[at + QUADRIC_VALUE] += factor * offset * offset;
}

/** Adds the squared distance to a plane, given as a unit normal and an offset. */
export function addPlane(q: Float64Array, at: number, plane: Float64Array, weight: number): void {
  addSquare(q, at, plane, weight);
  q[at + QUADRIC_WEIGHT] += weight;
}

/** Adds `factor` times (n·d + offset), where `plane` is n and then the offset. */
export function addLinear(q: Float64Array, at: number, plane: Float64Array, factor: number): void {
  for (let axis = 0; axis < 3; axis++) q[at + BX + axis] += 0.5 * factor * plane[axis];
  q[at + QUADRIC_VALUE] += factor * plane[3];
}

export function evaluateQuadric(q: Float64Array, at: number, point: Float64Array): number {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  return (
    x * (q[at + XX] * x + 2 * (q[at + XY] * y + q[at + XZ] * z + q[at + BX])) +
    y * (q[at + YY] * y + 2 * (q[at + YZ] * z + q[at + BY])) +
    z * (q[at + ZZ] * z + 2 * q[at + BZ]) +
    q[at + QUADRIC_VALUE]
  );
}

/** Rewrites a quadric about a new origin, which lies at `offset` from its old one. */
export function moveQuadric(q: Float64Array, at: number, offset: Float64Array): void {
  const x = offset[0];
  const y = offset[1];
  const z = offset[2];
  const bx = q[at + BX] + q[at + XX] * x + q[at + XY] * y + q[at + XZ] * z;
  const by = q[at + BY] + q[at + XY] * x + q[at + YY] * y + q[at + YZ] * z;
  const bz = q[at + BZ] + q[at + XZ] * x + q[at + YZ] * y + q[at + ZZ] * z;
  q[at + QUADRIC_VALUE] += (q[at + BX] + bx) * x + (q[at + BY] + by) * y + (q[at + BZ] + bz) * z;
  q[at + BX] = bx;
  q[at + BY] = by;
  q[at + BZ] = bz;
}

/**
 * Writes to `sum` the quadric at `first` plus the one at `second`, about the origin of the first.
 * That origin lies at `offset` from the second's.
 */
export function sumQuadrics(
  q: Float64Array,
  first: number,
  second: number,
  offset: Float64Array,
  sum: Float64Array,
): void {
  for (let k = 0; k < QUADRIC_SIZE; k++) sum[k] = q[second + k];
  moveQuadric(sum, 0, offset);
  for (let k = 0; k < QUADRIC_SIZE; k++) sum[k] += q[first + k];
}

/**
 * Moves `point` to the quadric's minimum, but not along flat directions. Two steps of damped
 * Newton do what a truncated pseudo-inverse about the point does, with no eigenvectors.
 */
export function minimizeQuadric(q: Float64Array, at: number, point: Float64Array): void {
  const trace = q[at + XX] + q[at + YY] + q[at + ZZ];
  if (!(trace > 0)) return;
  // Scaled to trace 1, so that the determinant neither overflows nor vanishes.
  const scale = 1 / trace;
  const xx = scale * q[at + XX] + FLAT_SHARE;
  const yy = scale * q[at + YY] + FLAT_SHARE;
  const zz = scale * q[at + ZZ] + FLAT_SHARE;
  const xy = scale * q[at + XY];
  const xz = scale * q[at + XZ];
  const yz = scale * q[at + YZ];
  const cofactorXX = yy * zz - yz * yz;
  const cofactorXY = xz * yz - xy * zz;
  const cofactorXZ = xy * yz - xz * yy;
  const cofactorYY = xx * zz - xz * xz;
  const cofactorYZ = xy * xz - xx * yz;
  const cofactorZZ = xx * yy - xy * xy;
  const inverse = 1 / (xx * cofactorXX + xy * cofactorXY + xz * cofactorXZ);

  const x = point[0];
  const y = point[1];
  const z = point[2];
  let slopeX = scale * (q[at + BX] + q[at + XX] * x + q[at + XY] * y + q[at + XZ] * z);
  let slopeY = scale * (q[at + BY] + q[at + XY] * x + q[at + YY] * y + q[at + YZ] * z);
  let slopeZ = scale * (q[at + BZ] + q[at + XZ] * x + q[at + YZ] * y + q[at + ZZ] * z);
  for (let step = 0; step < 2; step++) {
    const stepX = inverse * (cofactorXX * slopeX + cofactorXY * slopeY + cofactorXZ * slopeZ);
    const stepY = inverse * (cofactorXY * slopeX + cofactorYY * slopeY + cofactorYZ * slopeZ);
    const stepZ = inverse * (cofactorXZ * slopeX + cofactorYZ * slopeY + cofactorZZ * slopeZ);
    point[0] -= stepX;
    point[1] -= stepY;
    point[2] -= stepZ;
    // The slope that a damped step leaves is the damping times the step.
    slopeX = FLAT_SHARE * stepX;
    slopeY = FLAT_SHARE * stepY;
    slopeZ = FLAT_SHARE * stepZ;
  }
}
