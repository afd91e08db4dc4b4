import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createBlock } from '@meshpipe/core';
import { laplacian, normalsMesh, smoothMesh } from '@meshpipe/surface';
import {
  cube,
  grid,
  pointsOf,
  rowsOf,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import {
  OCTAHEDRON,
  anyFaces,
  icosphere,
  isFinite,
  jittered,
  largest,
  minus,
  sum,
} from './surfaces.js';

const METHODS = ['taubin', 'uniform', 'cotangent', 'bilaplacian'];
const radiiOf = (mesh) => pointsOf(mesh).map((point) => Math.hypot(...point));
const average = (values) => sum(values) / values.length;
const noisy = jittered(icosphere(3), 0.05);

function roughnessOf(mesh) {
  const radii = radiiOf(mesh);
  return average(laplacian(mesh, radii, { weights: 'uniform' }).map(Math.abs));
}

test.each([
  ['uniform', 0.3, 0.7],
  ['cotangent', 0.3, 0.7],
  ['bilaplacian', 0.3, 0.7],
  ['taubin', 0.5, 0.5 * (1 + 1 / 1.9)],
])('one %s step of %f scales an octahedron by %f', (method, step, scale) => {
  const { mesh } = smoothMesh(OCTAHEDRON, { method, step, iterations: 1 });
  expect(
    largest(
      minus(
        mesh.positions,
        OCTAHEDRON.positions.map((x) => scale * x),
      ),
    ),
  ).toBeLessThan(1e-15);
});

test.each(METHODS)('%s takes the noise off a sphere', (method) => {
  const { mesh } = smoothMesh(noisy, { method });
  expect(roughnessOf(mesh)).toBeLessThan(roughnessOf(noisy) / 3);
  const keepsSize = Math.abs(average(radiiOf(mesh)) - 1) < 0.01;
  expect(keepsSize).toBe(method === 'taubin' || method === 'bilaplacian');
});

test('under curvature flow a sphere has R² = 1 − 4t', () => {
  const { mesh } = smoothMesh(icosphere(3), {
    method: 'cotangent',
    timeStep: 0.001,
    iterations: 50,
  });
  expect(largest(radiiOf(mesh).map((radius) => radius ** 2 - 0.8))).toBeLessThan(1e-3);
});

test('cotangent flow leaves a flat mesh as it is', () => {
  const flat = jittered(grid(6), 0.1, 2);
  const { mesh } = smoothMesh(flat, { method: 'cotangent' });
  expect(largest(minus(mesh.positions, flat.positions))).toBeLessThan(1e-14);
});

test.each(METHODS)('%s holds borders, marks and non-manifold parts', (method) => {
  const sheet = jittered(grid(6), 0.1);
  const finned = triangleMesh([...pointsOf(sheet), [0, 0, 1]], [...trianglesOf(sheet), [8, 9, 49]]);
  const marks = [createBlock('vertex', [24]), createBlock('line', [36, 37])];
  const input = { ...finned, cells: [...marks, ...finned.cells] };
  const { mesh, report } = smoothMesh(input, { method });
  expect(report).toEqual({
    freeVertices: 20,
    borderVertices: 25,
    featureVertices: 3,
    nonManifoldVertices: 2,
  });
  const stayed = pointsOf(mesh).flatMap((point, i) =>
    `${point}` === `${pointsOf(input)[i]}` ? [i] : [],
  );
  expect(stayed).toHaveLength(30);
  expect(stayed).toEqual(expect.arrayContaining([0, 8, 9, 24, 36, 37, 49]));
});

test('a feature angle keeps a cube a cube', () => {
  const { mesh, report } = smoothMesh(cube(4), { featureAngle: 40, method: 'cotangent' });
  expect(report.featureVertices).toBe(8 + 12 * 3);
  expect(largest(minus(mesh.positions, cube(4).positions))).toBeLessThan(1e-14);
  expect(largest(minus(smoothMesh(cube(4)).mesh.positions, cube(4).positions))).toBeGreaterThan(
    0.05,
  );
});

test('normals follow the surface, and keep their creases', () => {
  const { mesh } = smoothMesh(normalsMesh(noisy).mesh);
  expect(mesh).toEqual(normalsMesh(smoothMesh(noisy).mesh).mesh);

  const [crease, feature] = [{ creaseAngle: 60 }, { featureAngle: 60 }];
  const rough = jittered(cube(4), 0.02);
  const [after, before] = [
    smoothMesh(normalsMesh(rough, crease).mesh, feature),
    normalsMesh(smoothMesh(rough, feature).mesh, crease),
  ].map((result) => rowsOf(result.mesh.cells[0].cornerAttributes[0].values, 3));
  expect(after).toEqual(before);
});

test.each(METHODS)('%s gives no NaN on any faces', (method) => {
  fc.assert(fc.property(anyFaces, (mesh) => isFinite(smoothMesh(mesh, { method }).mesh)));
});

test('a step that is not stable is refused', () => {
  expect(() => smoothMesh(noisy, { method: 'bilaplacian', step: 0.6 })).toThrow('at most 0.5');
  expect(() => smoothMesh(noisy, { timeStep: 1 })).toThrow('needs --method cotangent');
});
