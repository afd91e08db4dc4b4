import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curvatureMesh } from '@meshpipe/surface';
import { grid, pointsOf, triangleMesh, trianglesOf } from '../../../test/support/meshes.js';
import { tetraBox } from '../../../test/support/volumes.js';
import {
  anyFaces,
  cross,
  cylinder,
  dot,
  fieldOf,
  icosphere,
  isFinite,
  jittered,
  largest,
  minus,
  unit,
} from './surfaces.js';

const errorOf = (mesh, name, value) => largest(fieldOf(mesh, name).map((x) => x - value));

test.each([
  [3, 3.48e-5, 5.5e-3],
  [4, 8.71e-6, 1.41e-3],
  [5, 2.18e-6, 3.55e-4],
])('an icosphere of level %i has the known errors', (level, mean, gaussian) => {
  const { mesh } = curvatureMesh(icosphere(level));
  expect(Math.abs(errorOf(mesh, 'meanCurvature', 1) / mean - 1)).toBeLessThan(0.05);
  expect(Math.abs(errorOf(mesh, 'gaussianCurvature', 1) / gaussian - 1)).toBeLessThan(0.05);
  expect(fieldOf(mesh, 'maxCurvature')).toEqual(fieldOf(mesh, 'minCurvature'));
});

test('with barycentric areas the error does not fall', () => {
  const { mesh } = curvatureMesh(icosphere(4), { areas: 'barycentric' });
  expect(errorOf(mesh, 'meanCurvature', 1)).toBeCloseTo(0.145, 2);
});

test('a hollow is negative', () => {
  const ball = icosphere(2);
  const hollow = triangleMesh(
    pointsOf(ball),
    trianglesOf(ball).map((face) => face.reverse()),
  );
  expect(errorOf(curvatureMesh(hollow).mesh, 'meanCurvature', -1)).toBeLessThan(1e-3);
});

test.each([1, 3])('a cylinder bends round its axis, up to its borders, over %i rings', (rings) => {
  const { mesh, report } = curvatureMesh(cylinder(2, 48, 6), { rings, tensor: true });
  expect(report).toEqual({ borderVertices: 96, nonManifoldVertices: 0, degenerateFaces: 0 });
  expect(errorOf(mesh, 'maxCurvature', 0.5)).toBeLessThan(1e-3);
  expect(errorOf(mesh, 'minCurvature', 0)).toBeLessThan(1e-9);
  const [most, least, tensors] = ['maxDirection', 'minDirection', 'curvatureTensor'].map((name) =>
    fieldOf(mesh, name),
  );
  pointsOf(mesh).forEach(([x, y], i) => {
    const [u, v] = unit([-y, x]);
    expect(Math.abs(least[i][2])).toBeCloseTo(1, 9);
    expect(dot(cross(most[i], least[i]), unit([x, y, 0]))).toBeCloseTo(1, 9);
    expect(
      largest(
        minus(
          tensors[i],
          [u * u, v * v, 0, u * v, 0, 0].map((t) => t / 2),
        ),
      ),
    ).toBeLessThan(0.02);
  });
});

test('a saddle bends most along its diagonals', () => {
  const { mesh } = curvatureMesh(grid(40, (x, y) => (x - 0.5) * (y - 0.5)));
  const centre = pointsOf(mesh).findIndex(([x, y]) => x === 0.5 && y === 0.5);
  expect(fieldOf(mesh, 'maxCurvature')[centre]).toBeCloseTo(1, 2);
  expect(fieldOf(mesh, 'minCurvature')[centre]).toBeCloseTo(-1, 2);
  expect(Math.abs(dot(fieldOf(mesh, 'maxDirection')[centre], unit([1, -1, 0])))).toBeCloseTo(1, 3);
});

test('more rings hide noise', () => {
  const noisy = jittered(icosphere(3), 0.01);
  const [one, three] = [1, 3].map((rings) =>
    errorOf(curvatureMesh(noisy, { rings }).mesh, 'meanCurvature', 1),
  );
  expect(three).toBeLessThan(one / 4);
});

test('faults are counted, and a second run replaces the first', () => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [2, 0, 0],
  ];
  const { mesh, report } = curvatureMesh(
    triangleMesh(points, [
      [0, 1, 2],
      [1, 0, 3],
      [0, 1, 4],
    ]),
  );
  expect(report).toEqual({ borderVertices: 3, nonManifoldVertices: 2, degenerateFaces: 1 });
  expect(curvatureMesh(mesh).mesh).toEqual(mesh);
});

test('no faces give NaN', () => {
  fc.assert(fc.property(anyFaces, (mesh) => isFinite(curvatureMesh(mesh, { tensor: true }).mesh)));
});

test('solids and bad options are refused', () => {
  expect(() => curvatureMesh(tetraBox([1, 1, 1]))).toThrow(/tetra cells.*meshpipe boundary/);
  expect(() => curvatureMesh(grid(1), { rings: 0 })).toThrow('--rings must be');
});
