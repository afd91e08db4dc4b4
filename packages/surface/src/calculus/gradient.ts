import { MeshpipeError, countVertices, type Mesh } from '@meshpipe/core';
import { areasOf, perArea, type AreaOptions } from './areas.js';
import {
  cornerAfter,
  cornerBefore,
  measureTriangles,
  triangleIndices,
  type Triangles,
} from './triangles.js';
import { pointsOf } from './values.js';

function checkLength(values: ArrayLike<number>, length: number, each: string): void {
  if (values.length === length) return;
  throw new MeshpipeError('usage', `${length} numbers are needed, ${each}, not ${values.length}`);
}

/** For each corner, the gradient of the linear function that is 1 there and 0 at the other two. */
function hatGradients(points: Float64Array, { indices, doubleAreas, dots }: Triangles) {
  const gradients = new Float64Array(3 * indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const doubleArea = doubleAreas[(corner / 3) | 0];
    if (doubleArea === 0) continue;
    const after = cornerAfter(corner);
    const before = cornerBefore(corner);
    for (let k = 0; k < 3; k++) {
      const own = points[3 * indices[corner] + k];
      const altitude =
        dots[before] * (own - points[3 * indices[after] + k]) +
        dots[after] * (own - points[3 * indices[before] + k]);
      gradients[3 * corner + k] = altitude / doubleArea / doubleArea;
    }
  }
  return gradients;
}

/**
 * The gradient of a field with one value a vertex: x, y and z for each triangle. Other faces count
 * as the triangles that they are cut into. A triangle with no area has none.
 */
export function gradient(mesh: Mesh, field: ArrayLike<number>): Float64Array {
  checkLength(field, countVertices(mesh), 'one for each vertex');
  const points = pointsOf(mesh);
  const indices = triangleIndices(mesh);
  const hats = hatGradients(points, measureTriangles(points, indices));
  const vectors = new Float64Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const first = corner - (corner % 3);
    // As differences, so that a constant has no gradient at all.
    const rise = field[indices[corner]] - field[indices[first]];
    for (let k = 0; k < 3; k++) vectors[first + k] += rise * hats[3 * corner + k];
  }
  return vectors;
}

/**
 * The divergence at each vertex of a vector for each triangle, as `gradient` gives them.
 * That of a gradient is the cotangent `laplacian`.
 */
export function divergence(
  mesh: Mesh,
  vectors: ArrayLike<number>,
  { areas = 'mixed' }: AreaOptions = {},
): Float64Array {
  const points = pointsOf(mesh);
  const triangles = measureTriangles(points, triangleIndices(mesh));
  const { indices, doubleAreas } = triangles;
  checkLength(vectors, indices.length, 'three for each triangle');
  const hats = hatGradients(points, triangles);
  const sums = new Float64Array(countVertices(mesh));
  for (let corner = 0; corner < indices.length; corner++) {
    const first = corner - (corner % 3);
    let dot = 0;
    for (let k = 0; k < 3; k++) dot += hats[3 * corner + k] * vectors[first + k];
    sums[indices[corner]] -= (dot * doubleAreas[first / 3]) / 2;
  }
  return perArea(sums, areasOf(triangles, sums.length, areas));
}
