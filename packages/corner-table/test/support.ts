import { createBlock, createMesh } from '@meshpipe/core';
import fc from 'fast-check';
import { pointsOf, torus, triangleMesh, trianglesOf } from '../../../test/support/meshes.js';

/** Faces of one size over vertices on a spiral. */
export function meshOf(faces, vertexCount = Math.max(-1, ...faces.flat()) + 1) {
  const points = Array.from({ length: vertexCount }, (_, i) => [Math.cos(i), Math.sin(i), i / 8]);
  const type = faces[0]?.length === 4 ? 'quad' : 'triangle';
  return createMesh(points.flat(), faces.length > 0 ? [createBlock(type, faces.flat())] : []);
}

/** Each face from three digits. */
const faces = (text) => text.split(' ').map((face) => [...face].map(Number));

export const SHAPES = {
  nothing: meshOf([]),
  'one triangle': meshOf(faces('012')),
  'a strip': meshOf(faces('012 213 234 435')),
  'a bow tie': meshOf(faces('012 034')),
  'unused vertices': meshOf(faces('124 425'), 8),
  'a pillow': meshOf(faces('012 021')),
  'a tetrahedron': meshOf(faces('021 013 123 203')),
  'two components': meshOf(faces('021 013 123 203 465 457 567 647')),
  'two solids and a flap at one vertex': meshOf(faces('021 013 123 203 054 046 456 506 078')),
  faults: meshOf(faces('012 103 104 567 568 112 999')),
  'a torus': torus(6),
};

/** Few vertices, so that faces meet in every way. */
export const anyFaces = (sides) =>
  fc
    .integer({ min: 1, max: 14 })
    .chain((last) =>
      fc.array(fc.array(fc.nat(last), { minLength: sides, maxLength: sides }), { size: 'medium' }),
    )
    .map((list) => meshOf(list.slice(0, 40)));

/** For each corner, the one that alone shares its edge and runs it the other way, or -1. */
export function plainTwins(indices, sides) {
  const first = (corner) => corner - (corner % sides);
  const target = (corner) => indices[first(corner) + ((corner + 1) % sides)];
  const isSound = (c) => new Set(indices.slice(first(c), first(c) + sides)).size === sides;
  const runs = new Map();
  const along = (from, to) => runs.get(`${from} ${to}`) ?? [];
  indices.forEach((from, c) => {
    if (isSound(c)) runs.set(`${from} ${target(c)}`, [...along(from, target(c)), c]);
  });
  return indices.map((from, c) => {
    const [same, back] = [along(from, target(c)), along(target(c), from)];
    return isSound(c) && same.length === 1 && back.length === 1 ? back[0] : -1;
  });
}

/** n by n quads over rows of this many vertices: a torus if that is n, and open if n + 1. */
export function quadSheet(n, row) {
  const id = (i, j) => (i % row) + (j % row) * row;
  const quads = Array.from({ length: n * n }, (_, k) => {
    const [i, j] = [k % n, Math.floor(k / n)];
    return [id(i, j), id(i + 1, j), id(i + 1, j + 1), id(i, j + 1)];
  });
  return meshOf(quads, row * row);
}

function icosahedron() {
  const rim = Array.from({ length: 10 }, (_, i) => [
    Math.cos(i * 0.628),
    Math.sin(i * 0.628),
    i % 2,
  ]);
  const triangles = rim.flatMap((_, i) => {
    const [next, after] = [(i + 1) % 10, (i + 2) % 10];
    const both = [
      [i, after, next],
      [after, i, 10 + (i % 2)],
    ];
    return i % 2 ? both.map((triangle) => triangle.reverse()) : both;
  });
  return triangleMesh([...rim, [0, 0, -1], [0, 0, 2]], triangles);
}

/** An icosahedron whose triangles are each cut into four, this many times. */
export function icosphere(depth) {
  if (depth === 0) return icosahedron();
  const coarse = icosphere(depth - 1);
  const points = pointsOf(coarse);
  const middles = new Map();
  function middle(a, b) {
    const key = Math.min(a, b) * 1e6 + Math.max(a, b);
    if (!middles.has(key))
      middles.set(key, points.push(points[a].map((x, i) => (x + points[b][i]) / 2)));
    return middles.get(key) - 1;
  }
  const triangles = trianglesOf(coarse).flatMap(([a, b, c]) => {
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    return [a, ab, ca, b, bc, ab, c, ca, bc, ab, bc, ca];
  });
  return triangleMesh(points, triangles);
}
