// The angles and areas of triangles, from which every operator here is made.
import { findBlock, type Mesh } from '@meshpipe/core';
import { triangulateMesh } from '@meshpipe/geometry/internal';
import { checkSurface } from './faces.js';

/** A triangle that is lower than this share of its size has no area: its angles are rounding. */
export const FLAT = 2 ** -44;

export interface Triangles {
  readonly indices: Uint32Array;
  /** Twice the area of each; 0 for a degenerate one. */
  readonly doubleAreas: Float64Array;
  /** The dot product of the two edges at each corner. Over the double area, it is the cotangent. */
  readonly dots: Float64Array;
}

export const cornerAfter = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const cornerBefore = (corner: number): number =>
  corner % 3 === 0 ? corner + 2 : corner - 1;

/** The corners of the triangles, with other faces cut into triangles. */
export function triangleIndices(mesh: Mesh): Uint32Array {
  checkSurface(mesh);
  return findBlock(triangulateMesh(mesh), 'triangle')?.indices ?? new Uint32Array(0);
}

export function measureTriangles(points: Float64Array, indices: Uint32Array): Triangles {
  const doubleAreas = new Float64Array(indices.length / 3);
  const dots = new Float64Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const a = 3 * indices[at];
    const b = 3 * indices[at + 1];
    const c = 3 * indices[at + 2];
    // The edges ab, bc and ca.
    const ux = points[b] - points[a];
    const uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[b];
    const vy = points[c + 1] - points[b + 1];
    const vz = points[c + 2] - points[b + 2];
    const wx = points[a] - points[c];
    const wy = points[a + 1] - points[c + 1];
    const wz = points[a + 2] - points[c + 2];
    const atA = -(wx * ux + wy * uy + wz * uz);
    const atB = -(ux * vx + uy * vy + uz * vz);
    const atC = -(vx * wx + vy * wy + vz * wz);
    const doubleArea = Math.sqrt(
      (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2,
    );
    doubleAreas[at / 3] = doubleArea > FLAT * (atA + atB + atC) ? doubleArea : 0;
    dots[at] = atA;
    dots[at + 1] = atB;
    dots[at + 2] = atC;
  }
  return { indices, doubleAreas, dots };
}

/** Half the cotangent at each corner: what its triangle adds to the weight of the opposite edge. */
export function cotangentWeights({ doubleAreas, dots }: Triangles): Float64Array {
  const weights = new Float64Array(dots.length);
  for (let corner = 0; corner < weights.length; corner++) {
    const doubleArea = doubleAreas[(corner / 3) | 0];
    if (doubleArea > 0) weights[corner] = dots[corner] / (2 * doubleArea);
  }
  return weights;
}

/** The widest corners of a degenerate triangle share π, so that the angles still sum to it. */
function degenerateAngle(dots: Float64Array, corner: number): number {
  const after = dots[cornerAfter(corner)];
  const before = dots[cornerBefore(corner)];
  if (dots[corner] > Math.min(after, before)) return 0;
  return Math.PI / (1 + Number(after === dots[corner]) + Number(before === dots[corner]));
}

/** The sum of the angles at each vertex. */
export function angleSums(triangles: Triangles, vertexCount: number): Float64Array {
  const { indices, doubleAreas, dots } = triangles;
  const sums = new Float64Array(vertexCount);
  for (let corner = 0; corner < indices.length; corner++) {
    const doubleArea = doubleAreas[(corner / 3) | 0];
    sums[indices[corner]] +=
      doubleArea > 0 ? Math.atan2(doubleArea, dots[corner]) : degenerateAngle(dots, corner);
  }
  return sums;
}

/** For each vertex, the sum of `weight × (neighbour − own)` of a field with rows of `size`. */
// prettier-ignore
export function sumDifferences(
  indices: Uint32Array, weights: Float64Array, field: Float64Array, size: number,
): Float64Array {
  const sums = new Float64Array(field.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const from = size * indices[cornerAfter(corner)];
    const to = size * indices[cornerBefore(corner)];
    for (let k = 0; k < size; k++) {
      const flow = weights[corner] * (field[to + k] - field[from + k]);
      sums[from + k] += flow;
      sums[to + k] -= flow;
    }
  }
  return sums;
}
