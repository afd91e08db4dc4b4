import { expect, test } from 'vitest';
import {
  angleDefects,
  divergence,
  gradient,
  laplacian,
  laplacianMatrix,
  vertexAreas,
} from '@meshpipe/surface';
import {
  cube,
  grid,
  pointsOf,
  rowsOf,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import {
  OCTAHEDRON,
  battered,
  cross,
  cylinder,
  dot,
  jittered,
  largest,
  minus,
  sum,
} from './surfaces.js';

const rough = jittered(torus(12), 0.1);
const flat = jittered(grid(6), 0.1, 2);
const wave = pointsOf(rough).map(([x, y, z]) => Math.sin(3 * x) + y * z);

test.each(['mixed', 'barycentric', 'voronoi'])('%s areas sum to the area', (areas) => {
  const points = pointsOf(rough);
  const ofEach = trianglesOf(rough).map(
    ([a, b, c]) =>
      Math.hypot(...cross(minus(points[b], points[a]), minus(points[c], points[a]))) / 2,
  );
  expect(sum(vertexAreas(rough, { areas }))).toBeCloseTo(sum(ofEach), 10);
});

test('an obtuse corner gets half its triangle, and the others a quarter', () => {
  const obtuse = triangleMesh(
    [
      [0, 1, 0],
      [-4, 0, 0],
      [4, 0, 0],
    ],
    [[0, 1, 2]],
  );
  expect([...vertexAreas(obtuse)]).toEqual([2, 1, 1]);
  expect([...vertexAreas(obtuse, { areas: 'voronoi' })]).toEqual([17, -6.5, -6.5]);
});

test('defects sum to 2π times the Euler characteristic', () => {
  const pinched = { ...OCTAHEDRON, positions: OCTAHEDRON.positions.slice() };
  pinched.positions.copyWithin(0, 6, 9);
  const cases = [
    [rough, 0],
    [cube(3), 2],
    [flat, 1],
    [cylinder(1, 8, 3), 0],
    [pinched, 2],
  ];
  for (const [mesh, euler] of cases)
    expect(sum(angleDefects(mesh))).toBeCloseTo(2 * Math.PI * euler, 10);
  for (const defect of angleDefects(cube(1))) expect(defect).toBeCloseTo(Math.PI / 2, 12);
});

test('the gradient of a linear field is its part in the plane', () => {
  const field = pointsOf(flat).map((point) => dot(point, [2, -3, 7]) + 5);
  for (const row of rowsOf(gradient(flat, field), 3))
    expect(largest(minus(row, [2, -3, 0]))).toBeLessThan(1e-12);
});

test('the divergence of the gradient is the Laplacian', () => {
  expect(
    largest(minus(divergence(rough, gradient(rough, wave)), laplacian(rough, wave))),
  ).toBeLessThan(1e-9);
});

test('inside a flat mesh only the cotangent Laplacian of the positions is zero', () => {
  const isInner = pointsOf(grid(6)).map(([x, y]) => x % 1 !== 0 && y % 1 !== 0);
  const pullBy = (weights) =>
    largest(
      rowsOf(laplacian(flat, flat.positions, { weights }), 3)
        .filter((_, i) => isInner[i])
        .flat(),
    );
  expect(pullBy('cotangent')).toBeLessThan(1e-11);
  expect(pullBy('uniform')).toBeGreaterThan(0.01);
});

test('the uniform Laplacian points to the mean of the neighbours', () => {
  const pulls = laplacian(OCTAHEDRON, OCTAHEDRON.positions, { weights: 'uniform' });
  expect(largest(pulls.map((x, i) => x + OCTAHEDRON.positions[i]))).toBe(0);
});

test.each(['cotangent', 'uniform'])(
  'the %s matrix is sorted, symmetric and balanced',
  (weights) => {
    const { offsets, columns, values, masses } = laplacianMatrix(battered(10), { weights });
    const entries = new Map();
    masses.forEach((_, row) => {
      const own = [...columns.subarray(offsets[row], offsets[row + 1])];
      expect(own).toEqual([...new Set([...own, row])].sort((a, b) => a - b));
      const weighed = values.subarray(offsets[row], offsets[row + 1]);
      expect(Math.abs(sum(weighed))).toBeLessThanOrEqual(1e-12 * largest(weighed));
      own.forEach((column, i) => entries.set(`${row} ${column}`, weighed[i]));
    });
    for (const [key, value] of entries)
      expect(entries.get(key.split(' ').reverse().join(' '))).toBe(value);
  },
);

test('a field of the wrong length is refused', () => {
  expect(() => gradient(OCTAHEDRON, [1])).toThrow('6 numbers are needed');
  expect(() => divergence(OCTAHEDRON, [1])).toThrow('24 numbers are needed');
  expect(() => laplacian(OCTAHEDRON, [1])).toThrow('no field on 6 vertices');
});
