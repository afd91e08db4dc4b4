import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAttribute, createMesh } from '@meshpipe/core';
import { normalsMesh, vertexNormals } from '@meshpipe/surface';
import { cube, pointsOf, rowsOf, triangleMesh, trianglesOf } from '../../../test/support/meshes.js';
import {
  anyFaces,
  cross,
  cylinder,
  fieldOf,
  isFinite,
  largest,
  mean,
  minus,
  polygonMesh,
  unit,
} from './surfaces.js';

const cornerNormals = (mesh) => rowsOf(mesh.cells[0].cornerAttributes[0].values, 3);
const expectNear = (a, b) => expect(largest(minus(a.flat(), b.flat()))).toBeLessThan(1e-12);

test("by angle, a cube's corners point along its diagonals", () => {
  const points = pointsOf(cube(1));
  expectNear(
    fieldOf(normalsMesh(cube(1)).mesh, 'normal'),
    points.map((point) => unit(minus(point, mean(points)))),
  );
});

test('faces weigh by angle, by area or alike', () => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 4, 0],
    [1, 0, 1],
  ];
  const roof = triangleMesh(points, [
    [0, 1, 2],
    [1, 0, 3],
  ]);
  const expected = { angle: [0, 1, 2], area: [0, 1, 4], uniform: [0, 1, 1] };
  for (const [weights, normal] of Object.entries(expected)) {
    expectNear([...vertexNormals(roof, { weights }).subarray(0, 3)], unit(normal));
  }
});

test('a polygon with a reflex corner weighs as its triangles do', () => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [-1, 1, 0],
    [0, -1, 0],
    [1, 0, 1],
  ];
  const wall = [1, 0, 4];
  const [whole, cut] = [
    [[0, 1, 2, 3]],
    [
      [0, 1, 2],
      [0, 2, 3],
    ],
  ].map((faces) => vertexNormals(polygonMesh(points, [...faces, wall])));
  expectNear([...whole], [...cut]);
});

test('a crease angle keeps the sides of a cube flat, and a tube round', () => {
  const { mesh } = normalsMesh(normalsMesh(cube(2)).mesh, { creaseAngle: 30 });
  const points = pointsOf(mesh);
  const ofFaces = trianglesOf(mesh).map(([a, b, c]) =>
    unit(cross(minus(points[b], points[a]), minus(points[c], points[a]))),
  );
  expectNear(
    cornerNormals(mesh),
    ofFaces.flatMap((normal) => [normal, normal, normal]),
  );
  expect(mesh.vertexAttributes).toEqual([]);
  expect(normalsMesh(mesh).mesh).toEqual(normalsMesh(cube(2)).mesh);

  const tube = normalsMesh(cylinder(1, 12, 2), { creaseAngle: 30 }).mesh;
  expectNear(
    cornerNormals(tube),
    [...tube.cells[0].indices].map((i) => [...pointsOf(tube)[i].slice(0, 2), 0]),
  );
});

test('a point keeps the normal that it came with, and is counted', () => {
  const vertexAttributes = [createAttribute('normal', 3, Float64Array.of(0, 1, 0))];
  const { mesh, report } = normalsMesh({ ...createMesh([1, 2, 3]), vertexAttributes });
  expect(fieldOf(mesh, 'normal')).toEqual([[0, 1, 0]]);
  expect(report.verticesWithoutNormal).toBe(1);
});

test.each([undefined, 40])('no faces give NaN with a crease angle of %s', (creaseAngle) => {
  fc.assert(fc.property(anyFaces, (mesh) => isFinite(normalsMesh(mesh, { creaseAngle }).mesh)));
});
