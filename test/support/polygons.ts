// Surfaces as plain lists of faces, and what brute force says of them.
import { createBlock, createMesh } from '@meshpipe/core';
import { grid, seededRandom, trianglesOf } from './meshes.js';

// prettier-ignore
export const CUBE = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
// prettier-ignore
export const TETRAHEDRON = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
export const ICOSAHEDRON = [0, 1, 2, 3, 4].flatMap((i) => {
  const j = (i + 1) % 5;
  // prettier-ignore
  return [[10, i, j], [j, i, 5 + i], [j, 5 + i, 5 + j], [11, 5 + j, 5 + i]];
});

export function quadGrid(n) {
  return Array.from({ length: n * n }, (_, k) => {
    const corner = k + Math.floor(k / n);
    return [corner, corner + 1, corner + n + 2, corner + n + 1];
  });
}

export const triangleGrid = (n) => trianglesOf(grid(n));

/** Faces over few vertices, so that most edges and vertices are non-manifold. */
export function randomFaces(seed, faceCount, vertexCount) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  return Array.from({ length: faceCount }, () =>
    Array.from({ length: 3 + below(2) }, () => below(vertexCount)),
  );
}

/** One block of polygons. Vertex v is at its three lowest bits, so `CUBE` is the unit cube. */
export function meshOfFaces(faces) {
  const offsets = [0];
  for (const face of faces) offsets.push(offsets.at(-1) + face.length);
  const length = 1 + Math.max(-1, ...faces.flat());
  const points = Array.from({ length }, (_, v) => [v & 1, (v >> 1) & 1, v >> 2]);
  return createMesh(points.flat(), [createBlock('polygon', faces.flat(), offsets)]);
}

export function facesOfMesh(mesh) {
  return mesh.cells.flatMap(({ type, indices, offsets }) => {
    const size = { triangle: 3, quad: 4 }[type];
    const startOf = (cell) => offsets?.[cell] ?? cell * size;
    const length = offsets ? offsets.length - 1 : indices.length / size;
    return Array.from({ length }, (_, cell) => [
      ...indices.subarray(startOf(cell), startOf(cell + 1)),
    ]);
  });
}

export const startingAt = (face, vertex) => [
  ...face.slice(face.indexOf(vertex)),
  ...face.slice(0, face.indexOf(vertex)),
];

/** Equal for lists that differ only in their order and in where each face starts. */
export const canonical = (faces) =>
  faces.map((face) => startingAt(face, Math.min(...face)).join(' ')).sort();

export const sidesOf = (face) => face.map((from, i) => [from, face[(i + 1) % face.length]]);

export function isManifold(faces) {
  if (faces.some((face) => face.length < 3 || new Set(face).size < face.length)) return false;
  const sides = faces.flatMap(sidesOf).map(String);
  if (new Set(sides).size < sides.length) return false;
  return [...new Set(faces.flat())].every((vertex) => {
    const wedges = faces
      .filter((face) => face.includes(vertex))
      .map((face) => startingAt(face, vertex));
    const fan = new Set([wedges[0]]);
    for (const a of fan) {
      for (const b of wedges) if (a[1] === b.at(-1) || b[1] === a.at(-1)) fan.add(b);
    }
    return fan.size === wedges.length;
  });
}
