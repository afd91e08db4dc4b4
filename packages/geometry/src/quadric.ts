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
const VALUE = 9;
const WEIGHT = 10;
const SIZE = 11;

// V8 reads an exported constant from memory on every use, so this file uses its own.
/** The value at the origin. */
export const QUADRIC_VALUE = VALUE;
/** The sum of the planes' weights: value over weight is a mean squared distance. */
export const QUADRIC_WEIGHT = WEIGHT;
export const QUADRIC_SIZE = SIZE;

/** A direction is flat when its eigenvalue is under this share of their sum. */
const FLAT_SHARE = 1e-3;
/** A smaller one has no finite inverse. Only an empty quadric comes near it. */
const LEAST_DETERMINANT = 1e-300;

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
  q[at + VALUE] += factor * offset * offset;
}

/** Adds the squared distance to a plane, given as a unit normal and an offset. */
export function addPlane(q: Float64Array, at: number, plane: Float64Array, weight: number): void {
  addSquare(q, at, plane, weight);
  q[at + WEIGHT] += weight;
}

/** Adds `factor` times (n·d + offset), where `plane` is n and then the offset. */
export function addLinear(q: Float64Array, at: number, plane: Float64Array, factor: number): void {
  for (let axis = 0; axis < 3; axis++) q[at + BX + axis] += 0.5 * factor * plane[axis];
  q[at + VALUE] += factor * plane[3];
}

export function evaluateQuadric(
  q: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): number {
  return (
    x * (q[at + XX] * x + 2 * (q[at + XY] * y + q[at + XZ] * z + q[at + BX])) +
    y * (q[at + YY] * y + 2 * (q[at + YZ] * z + q[at + BY])) +
    z * (q[at + ZZ] * z + 2 * q[at + BZ]) +
    q[at + VALUE]
  );
}

/** The mean squared cosine between a unit vector and the planes' normals. */
export function alignmentWith(q: Float64Array, at: number, direction: Float64Array): number {
  const x = direction[0];
  const y = direction[1];
  const z = direction[2];
  const along =
    x * (q[at + XX] * x + 2 * (q[at + XY] * y + q[at + XZ] * z)) +
    y * (q[at + YY] * y + 2 * q[at + YZ] * z) +
    z * q[at + ZZ] * z;
  return along / (q[at + XX] + q[at + YY] + q[at + ZZ]);
}

/** Rewrites a quadric about a new origin, which lies at `offset` from its old one. */
export function moveQuadric(q: Float64Array, at: number, offset: Float64Array): void {
  const x = offset[0];
  const y = offset[1];
  const z = offset[2];
  const bx = q[at + BX] + q[at + XX] * x + q[at + XY] * y + q[at + XZ] * z;
  const by = q[at + BY] + q[at + XY] * x + q[at + YY] * y + q[at + YZ] * z;
  const bz = q[at + BZ] + q[at + XZ] * x + q[at + YZ] * y + q[at + ZZ] * z;
  q[at + VALUE] += (q[at + BX] + bx) * x + (q[at + BY] + by) * y + (q[at + BZ] + bz) * z;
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
  for (let k = 0; k < SIZE; k++) sum[k] = q[second + k];
  moveQuadric(sum, 0, offset);
  for (let k = 0; k < SIZE; k++) sum[k] += q[first + k];
}

/** The best place for two merged vertices. It is made to be reused. */
export class QuadricMinimum {
  /** From the first quadric's origin. */
  x = 0;
  y = 0;
  z = 0;
  /** The sum of the two quadrics there, and at each one's origin. */
  value = 0;
  valueAtFirst = 0;
  valueAtSecond = 0;

  /**
   * Minimises a sum of two quadrics, starting halfway between their origins and not moving along
   * flat directions. Two steps of damped Newton do what a truncated pseudo-inverse about that point
   * does, with no eigenvectors. It is the inner loop of simplification, so it keeps to registers.
   *
   * @param offset From the second's origin to the first's.
   */
  find(q: Float64Array, first: number, second: number, offset: Float64Array): void {
    const ox = offset[0];
    const oy = offset[1];
    const oz = offset[2];
    let xx = q[second + XX];
    let xy = q[second + XY];
    let xz = q[second + XZ];
    let yy = q[second + YY];
    let yz = q[second + YZ];
    let zz = q[second + ZZ];
    const turnX = xx * ox + xy * oy + xz * oz;
    const turnY = xy * ox + yy * oy + yz * oz;
    const turnZ = xz * ox + yz * oy + zz * oz;
    let bx = q[second + BX];
    let by = q[second + BY];
    let bz = q[second + BZ];
    const c =
      q[first + VALUE] +
      q[second + VALUE] +
      ((2 * bx + turnX) * ox + (2 * by + turnY) * oy + (2 * bz + turnZ) * oz);
    xx += q[first + XX];
    xy += q[first + XY];
    xz += q[first + XZ];
    yy += q[first + YY];
    yz += q[first + YZ];
    zz += q[first + ZZ];
    bx += q[first + BX] + turnX;
    by += q[first + BY] + turnY;
    bz += q[first + BZ] + turnZ;

    // Half the gradient, at the midpoint.
    const gx = bx - (xx * ox + xy * oy + xz * oz) / 2;
    const gy = by - (xy * ox + yy * oy + yz * oz) / 2;
    const gz = bz - (xz * ox + yz * oy + zz * oz) / 2;
    const atMidpoint = c - ((bx + gx) * ox + (by + gy) * oy + (bz + gz) * oz) / 2;
    this.valueAtFirst = c;
    this.valueAtSecond = c - 2 * (gx * ox + gy * oy + gz * oz);

    const damping = FLAT_SHARE * (xx + yy + zz);
    xx += damping;
    yy += damping;
    zz += damping;
    const cofactorXX = yy * zz - yz * yz;
    const cofactorXY = xz * yz - xy * zz;
    const cofactorXZ = xy * yz - xz * yy;
    const cofactorYY = xx * zz - xz * xz;
    const cofactorYZ = xy * xz - xx * yz;
    const cofactorZZ = xx * yy - xy * xy;
    const determinant = xx * cofactorXX + xy * cofactorXY + xz * cofactorXZ;
    const inverse = determinant > LEAST_DETERMINANT ? 1 / determinant : 0;
    const firstX = inverse * (cofactorXX * gx + cofactorXY * gy + cofactorXZ * gz);
    const firstY = inverse * (cofactorXY * gx + cofactorYY * gy + cofactorYZ * gz);
    const firstZ = inverse * (cofactorXZ * gx + cofactorYZ * gy + cofactorZZ * gz);
    // The slope that a damped step leaves is the damping times that step.
    const scale = damping * inverse;
    const secondX = scale * (cofactorXX * firstX + cofactorXY * firstY + cofactorXZ * firstZ);
    const secondY = scale * (cofactorXY * firstX + cofactorYY * firstY + cofactorYZ * firstZ);
    const secondZ = scale * (cofactorXZ * firstX + cofactorYZ * firstY + cofactorZZ * firstZ);
    const stepX = firstX + secondX;
    const stepY = firstY + secondY;
    const stepZ = firstZ + secondZ;
    this.x = -ox / 2 - stepX;
    this.y = -oy / 2 - stepY;
    this.z = -oz / 2 - stepZ;
    this.value =
      atMidpoint -
      ((gx + damping * secondX) * stepX +
        (gy + damping * secondY) * stepY +
        (gz + damping * secondZ) * stepZ);
  }
}

/** Minimises one quadric as `QuadricMinimum` does two. It is made to be reused. */
export class QuadricSolver {
  readonly minimum = new QuadricMinimum();
  /** The quadric, and a second one that stays zero. */
  private readonly pair = new Float64Array(2 * SIZE);
  private readonly offset = new Float64Array(3);

  /** Moves `point` to the minimum. The second origin of `minimum` is twice as far as it started. */
  minimize(q: Float64Array, at: number, point: Float64Array): void {
    const { minimum, pair, offset } = this;
    for (let k = 0; k < SIZE; k++) pair[k] = q[at + k];
    for (let axis = 0; axis < 3; axis++) offset[axis] = -2 * point[axis];
    minimum.find(pair, 0, SIZE, offset);
    point[0] = minimum.x;
    point[1] = minimum.y;
    point[2] = minimum.z;
  }
}
