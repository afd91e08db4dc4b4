// Surfaces as lists of triangles, each three points, to combine and to damage.
import { cube, pointsOf, seededRandom, triangleMesh, trianglesOf } from './meshes.js';

export function facetsOf(mesh) {
  const points = pointsOf(mesh);
  return trianglesOf(mesh).map((triangle) => triangle.map((vertex) => points[vertex]));
}

/** Equal points become one vertex. */
export function meshOfFacets(facets) {
  const points = [];
  const ids = new Map();
  const id = (point) => {
    if (!ids.has(`${point}`)) ids.set(`${point}`, points.push(point) - 1);
    return ids.get(`${point}`);
  };
  const triangles = facets.map((facet) => facet.map(id));
  return triangleMesh(points, triangles);
}

export const soupOf = (facets) =>
  triangleMesh(
    facets.flat(),
    facets.map((_, i) => [3 * i, 3 * i + 1, 3 * i + 2]),
  );

/** A cube of 12n² triangles that faces out. */
export const box = (corner = [0, 0, 0], side = 1, n = 4) =>
  facetsOf(cube(n)).map((facet) => facet.map((p) => p.map((x, k) => corner[k] + side * x)));

const turned = ([a, b, c]) => [a, c, b];

export const inverted = (facets) => facets.map(turned);

export function miswound(facets, share, seed = 1) {
  const random = seededRandom(seed);
  return facets.map((facet) => (random() < share ? turned(facet) : facet));
}

export function volumeOf(facets) {
  const sixfold = ([a, b, c]) =>
    a[0] * (b[1] * c[2] - b[2] * c[1]) +
    a[1] * (b[2] * c[0] - b[0] * c[2]) +
    a[2] * (b[0] * c[1] - b[1] * c[0]);
  return facets.reduce((sum, facet) => sum + sixfold(facet), 0) / 6;
}

/** A Moebius strip of 2 × `length` × `width` triangles. */
export function moebius(length, width) {
  const point = (i, j) => {
    if (i === length) return point(0, width - j);
    const [turn, across] = [(2 * Math.PI * i) / length, j / width - 0.5];
    const radius = 2 + across * Math.cos(turn / 2);
    return [radius * Math.cos(turn), radius * Math.sin(turn), across * Math.sin(turn / 2) + 0];
  };
  return Array.from({ length: length * width }, (_, k) => {
    const [i, j] = [Math.floor(k / width), k % width];
    const [a, b, c, d] = [point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)];
    return [
      [a, b, c],
      [a, c, d],
    ];
  }).flat();
}
