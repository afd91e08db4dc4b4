// Surfaces whose curvature is known, and surfaces with every fault.
import fc from 'fast-check';
import { createAttribute, createBlock, createMesh, findAttribute } from '@meshpipe/core';
import {
  grid,
  pointsOf,
  rowsOf,
  scattered,
  seededRandom,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import {
  ICOSAHEDRON,
  facesOfMesh,
  meshOfFaces,
  randomFaces,
} from '../../../test/support/polygons.js';

export const minus = (a, b) => a.map((x, k) => x - b[k]);
export const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
export const cross = (a, b) => [1, 2, 0].map((k) => a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k]);
export const unit = (a) => a.map((x) => x / Math.hypot(...a));
export const sum = (values) => values.reduce((total, x) => total + x, 0);
export const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
export const mean = (points) => [0, 1, 2].map((k) => sum(points.map((p) => p[k])) / points.length);

export function fieldOf(mesh, name) {
  const { values, size } = findAttribute(mesh.vertexAttributes, name);
  return size === 1 ? [...values] : rowsOf(values, size);
}

export function polygonMesh(points, faces) {
  const having = (corners) => faces.filter(({ length }) => Math.min(length, 5) === corners);
  const blocks = [
    createBlock('triangle', having(3).flat()),
    ...meshOfFaces(having(5)).cells,
    createBlock('quad', having(4).flat()),
  ];
  return createMesh(
    points.flat(),
    blocks.filter(({ indices }) => indices.length > 0),
  );
}

export const OCTAHEDRON = triangleMesh(
  [0, 1, 2].flatMap((axis) => [1, -1].map((x) => [0, 1, 2].map((k) => (k === axis ? x : 0)))),
  [0, 1].flatMap((x) =>
    [2, 3].flatMap((y) => [4, 5].map((z) => ((x + y + z) % 2 ? [x, z, y] : [x, y, z]))),
  ),
);

/** An icosahedron, split and projected onto the unit sphere `levels` times. */
export function icosphere(levels) {
  const ring = (turn, z) =>
    [0, 1, 2, 3, 4].map((i) =>
      unit([Math.cos((0.4 * i + turn) * Math.PI), Math.sin((0.4 * i + turn) * Math.PI), z]),
    );
  const points = [...ring(0, 0.5), ...ring(0.2, -0.5), [0, 0, 1], [0, 0, -1]];
  let faces = ICOSAHEDRON;
  for (let level = 0; level < levels; level++) {
    const known = new Map();
    const middle = (a, b) => {
      const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
      if (!known.has(key)) known.set(key, points.push(unit(mean([points[a], points[b]]))) - 1);
      return known.get(key);
    };
    faces = faces.flatMap(([a, b, c]) => {
      const [x, y, z] = [middle(a, b), middle(b, c), middle(c, a)];
      return [
        [a, x, z],
        [x, b, y],
        [z, y, c],
        [x, y, z],
      ];
    });
  }
  return triangleMesh(points, faces);
}

/** A tube of quads round the z axis. */
export function cylinder(radius, around, along) {
  const step = (2 * Math.PI) / around;
  const at = (i, j) => j * around + (i % around);
  const all = (rows) =>
    Array.from({ length: around * rows }, (_, n) => [n % around, Math.floor(n / around)]);
  return polygonMesh(
    all(along + 1).map(([i, j]) =>
      [Math.cos(i * step), Math.sin(i * step), j * step].map((x) => x * radius),
    ),
    all(along).map(([i, j]) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]),
  );
}

export function jittered(mesh, amount, axes = 3) {
  const random = seededRandom(7);
  const positions = mesh.positions.map((x, i) =>
    i % 3 < axes ? x + amount * (random() - 0.5) : x,
  );
  return { ...mesh, positions };
}

/** A rough sheet of triangles and quads, with holes, fins, turned faces and faces with no area. */
export function battered(n, seed = 1) {
  const random = seededRandom(seed);
  const sheet = jittered(
    grid(n, (x, y) => Math.abs(x - y)),
    0.3 / n,
  );
  const points = [...pointsOf(sheet), [9, 9, 9]];
  const faces = trianglesOf(sheet).flatMap(([a, b, c]) => {
    const fate = Math.floor(100 * random());
    if (fate === 0) return [];
    if (fate === 1)
      return [
        [a, b, c],
        [a, b, points.push(minus(points[c], [0, 0, 1 / n])) - 1],
      ];
    if (fate === 2) return [[a, c, b]];
    if (fate === 3)
      return [
        [a, b, c],
        [a, a, b],
      ];
    if (fate === 4) points[a] = points[b];
    if (fate > 10) return [[a, b, c]];
    const centre = points.push(mean([a, b, c].map((vertex) => points[vertex]))) - 1;
    return [
      [a, b, centre],
      [b, c, a, centre],
    ];
  });
  return polygonMesh(points, faces);
}

/** With line cells on some edges, and a wire. */
function marked(mesh) {
  const edges = trianglesOf(mesh).flatMap(([a, b], i) => (i % 9 === 0 ? [a, b] : []));
  return { ...mesh, cells: [createBlock('line', [...edges, 30, 300]), ...mesh.cells] };
}

/** Each is several of the smallest chunks. */
export const STREAMED = {
  'a scattered torus': scattered(torus(16, 0.05)),
  'a battered sheet': marked(decorated(battered(17))),
  'single precision': {
    ...battered(18, 2),
    positions: Float32Array.from(battered(18, 2).positions),
  },
};

/** Any faces on a few lattice points, so that many are flat or coincide. */
export const anyFaces = fc.integer().map((seed) => {
  const random = seededRandom(seed);
  const points = Array.from({ length: 12 }, () => [0, 0, 0].map(() => Math.floor(3 * random())));
  return polygonMesh(points, randomFaces(seed, 10, 12));
});

export function isFinite({ positions, vertexAttributes, cells }) {
  const attributes = [...vertexAttributes, ...cells.flatMap((block) => block.cornerAttributes)];
  return [positions, ...attributes.map(({ values }) => values)].every((all) =>
    all.every(Number.isFinite),
  );
}

/** With a field and a label on the vertices, a label on the faces, and x and y as `uv`. */
export function decorated(mesh) {
  const points = pointsOf(mesh);
  const sideOf = ([x]) => (x > 0.3 ? 8 : 2);
  const vertexAttributes = [
    createAttribute(
      'height',
      1,
      Float64Array.from(points, ([, , z]) => z),
    ),
    createAttribute('side', 1, Uint8Array.from(points, sideOf)),
  ];
  const cells = mesh.cells.map((block) => {
    const faces = facesOfMesh({ cells: [block] });
    const parts = Uint8Array.from(faces, ([first]) => sideOf(points[first]));
    const uvs = Float64Array.from(faces.flat().flatMap((vertex) => points[vertex].slice(0, 2)));
    return {
      ...block,
      cellAttributes: [createAttribute('part', 1, parts)],
      cornerAttributes: [createAttribute('uv', 2, uvs)],
    };
  });
  return { ...mesh, vertexAttributes, cells };
}
