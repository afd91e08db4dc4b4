// Vectors go in and out through arrays, because V8 allocates a box for each number that a call
// passes or returns unless it inlines the call.

/** `out` = point `to` - point `from`. */
export function writeOffset(
  points: Float64Array,
  from: number,
  to: number,
  out: Float64Array,
): void {
  out[0] = points[3 * to] - points[3 * from];
  out[1] = points[3 * to + 1] - points[3 * from + 1];
  out[2] = points[3 * to + 2] - points[3 * from + 2];
}

export function dot(a: Float64Array, b: Float64Array): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** `out` is neither `a` nor `b`. */
export function writeCross(a: Float64Array, b: Float64Array, out: Float64Array): void {
  out[0] = a[1] * b[2] - a[2] * b[1];
  out[1] = a[2] * b[0] - a[0] * b[2];
  out[2] = a[0] * b[1] - a[1] * b[0];
}

export function squaredDistance(points: Float64Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return x * x + y * y + z * z;
}

/** Writes a triangle's unit normal, or zeros, and returns its area. */
export function writeNormal(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
): number {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  const scale = length > 0 ? 1 / length : 0;
  out[0] = x * scale;
  out[1] = y * scale;
  out[2] = z * scale;
  return length / 2;
}
