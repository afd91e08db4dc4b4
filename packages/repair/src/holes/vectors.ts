// Measures of points that are named by their index.
import type { Positions } from '@meshpipe/core';
import { normalAlong } from '@meshpipe/geometry/internal';

/** A triangle this much lower than long is a line that was rounded to single precision. */
const FLAT_SHARE = 1e-6;
/** Bounds the weight of an angle that is all but straight. */
const STEEPEST_TANGENT = 20;

export function squaredDistance(points: Positions, a: number, b: number): number {
  const x = points[3 * b] - points[3 * a];
  const y = points[3 * b + 1] - points[3 * a + 1];
  const z = points[3 * b + 2] - points[3 * a + 2];
  return x * x + y * y + z * z;
}

export function distance(points: Positions, a: number, b: number): number {
  return Math.sqrt(squaredDistance(points, a, b));
}

/** By x, then y, then z: an order that is the same in every chunk. */
export function comparePoints(points: Positions, a: number, b: number): number {
  return (
    points[3 * a] - points[3 * b] ||
    points[3 * a + 1] - points[3 * b + 1] ||
    points[3 * a + 2] - points[3 * b + 2]
  );
}

/** The dot product of vector `i` of `u` and vector `j` of `v`. */
export function dot(u: Float64Array, i: number, v: Float64Array, j: number): number {
  return u[3 * i] * v[3 * j] + u[3 * i + 1] * v[3 * j + 1] + u[3 * i + 2] * v[3 * j + 2];
}

/** The dot product of the edges from `tip` to `a` and to `b`. */
export function dotAt(points: Positions, tip: number, a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const origin = points[3 * tip + axis];
    sum += (points[3 * a + axis] - origin) * (points[3 * b + axis] - origin);
  }
  return sum;
}

/** From 0 to π; 0 if an edge has no length. */
export function angleAt(points: Positions, tip: number, a: number, b: number): number {
  const lengths = Math.sqrt(squaredDistance(points, tip, a) * squaredDistance(points, tip, b));
  if (lengths === 0) return 0;
  return Math.acos(Math.max(-1, Math.min(1, dotAt(points, tip, a, b) / lengths)));
}

/** Adds twice the vector area of a triangle to `sum`. */
// prettier-ignore
export function addNormal(
  points: Positions, a: number, b: number, c: number, sum: Float64Array,
): void {
  for (let axis = 0; axis < 3; axis++) sum[axis] += normalAlong(points, a, b, c, axis);
}

/** Scales a vector to unit length in place. The zero vector becomes NaN. */
export function normalize(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, 0, vector, 0));
  for (let axis = 0; axis < 3; axis++) vector[axis] /= length;
  return vector;
}

/** Twice the vector area of a closed polygon, by Newell's method. */
export function loopArea(points: Positions, loop: Uint32Array): Float64Array {
  const sum = new Float64Array(3);
  for (let i = 2; i < loop.length; i++) addNormal(points, loop[0], loop[i - 1], loop[i], sum);
  return sum;
}

/**
 * Writes the unit normal of a triangle, and returns twice its area. One with no area gets NaN,
 * which fails every comparison, so it makes no angle with its neighbours.
 */
// prettier-ignore
export function writeNormal(
  points: Positions, a: number, b: number, c: number, normal: Float64Array,
): number {
  const x = normalAlong(points, a, b, c, 0);
  const y = normalAlong(points, a, b, c, 1);
  const z = normalAlong(points, a, b, c, 2);
  const length = Math.sqrt(x * x + y * y + z * z);
  const size = squaredDistance(points, a, b) + squaredDistance(points, a, c);
  const scale = length > FLAT_SHARE * size ? 1 / length : NaN;
  normal[0] = x * scale;
  normal[1] = y * scale;
  normal[2] = z * scale;
  return length;
}

/** What a corner adds to the weight of one of its edges in the mean value Laplacian. */
export function meanValueWeight(angle: number, length: number): number {
  const tangent = Math.max(-STEEPEST_TANGENT, Math.min(STEEPEST_TANGENT, Math.tan(angle / 2)));
  return length > 0 ? tangent / length : 0;
}
