import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import * as he from '@meshpipe/halfedge';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grid, randomMesh, spellCells } from '../../../test/support/meshes.js';
import {
  CUBE,
  TETRAHEDRON,
  facesOfMesh,
  isManifold,
  meshOfFaces,
  quadGrid,
  randomFaces,
} from '../../../test/support/polygons.js';

test('a manifold comes back as it was', () => {
  const input = { ...grid(3), metadata: { units: 'm' } };
  expect(he.toMesh(he.fromMesh(input))).toEqual(input);
  expect(he.toMesh(he.fromMesh(createMesh()))).toEqual(createMesh());
});

test('lines along edges keep their labels and directions through splits', () => {
  const square = meshOfFaces([[0, 1, 3, 2]]);
  const cellAttributes = [createAttribute('label', 1, Int32Array.of(7, 8, 9))];
  const lines = { ...createBlock('line', [0, 1, 0, 3, 3, 1]), cellAttributes };
  const input = { ...square, cells: [lines, ...square.cells] };
  expect(() => he.fromMesh(input)).toThrow(/^1 of the cells .*looseCells/);
  const mesh = he.fromMesh(input, { looseCells: 'drop' });
  he.splitEdge(mesh, mesh.findHalfedge(0, 1));
  he.splitEdge(mesh, mesh.findHalfedge(3, 1));
  const [{ indices, cellAttributes: after }] = he.toMesh(mesh).cells;
  expect([...indices]).toEqual([4, 1, 5, 1, 0, 4, 3, 5]);
  expect(after).toEqual([createAttribute('label', 1, Int32Array.of(7, 9, 7, 9))]);
});

test('just the manifolds are accepted, and a split makes one of anything', () => {
  const soups = fc.tuple(fc.nat(1e6), fc.nat(7), fc.integer({ min: 4, max: 9 }));
  fc.assert(
    fc.property(soups, (parameters) => {
      const faces = randomFaces(...parameters);
      const input = meshOfFaces(faces);
      if (isManifold(faces)) he.validatePolygonMesh(he.fromMesh(input));
      else expect(() => he.fromMesh(input)).toThrow("nonManifold: 'split'");
      const mesh = he.fromMesh(input, { nonManifold: 'split' });
      he.validatePolygonMesh(mesh);
      expect(isManifold(facesOfMesh(he.toMesh(mesh)))).toBe(true);
    }),
    { numRuns: Number(process.env.FUZZ ?? 300) },
  );
});

test('a split keeps every face with all its attributes', () => {
  const input = randomMesh(5, 30, 60, ['triangle', 'polygon', 'quad']);
  const output = he.toMesh(he.fromMesh(input, { nonManifold: 'split' }));
  expect(spellCells(output)).toEqual(spellCells(input));
});

// prettier-ignore
test.each([
  [[[0, 1, 2], [0, 3, 4]], 'vertex 0 is pinched'],
  [[...TETRAHEDRON, ...TETRAHEDRON.map((face) => face.map((v) => v + 3))], 'vertex 3 is pinched'],
  [[[0, 1, 2], [1, 0, 3], [0, 1, 4]], 'the edge between vertices 1 and 0 has more than two faces'],
  [[[0, 1, 2], [0, 1, 3]], 'between vertices 0 and 1 are wound in opposite ways'],
  [[[0, 1, 2], [3, 4, 3, 5]], 'face 1 has a vertex twice'],
  [[[0, 1]], 'face 0 has fewer than three corners'],
])('the fault in %j is named', (faces, fault) => {
  expect(() => he.fromMesh(meshOfFaces(faces))).toThrow(fault);
});

test('solids and inner rings are refused', () => {
  const { positions, cells } = meshOfFaces([[0, 1, 2, 3, 4, 5]]);
  const ringed = { ...cells[0], loopStarts: Uint8Array.of(0, 0, 0, 1, 0, 0) };
  expect(() => he.fromMesh(createMesh(positions, [ringed]))).toThrow('inner ring');
  const solid = createBlock('tetra', [0, 1, 2, 3]);
  expect(() => he.fromMesh(createMesh(positions, [solid]))).toThrow('tetra cells');
});

test('circulators go counter-clockwise, and find the outline and the hole', () => {
  const mesh = he.fromMesh(meshOfFaces(quadGrid(3).toSpliced(4, 1)));
  expect([...he.verticesOfVertex(mesh, 5)]).toEqual([6, 9, 4, 1]);
  expect([...he.facesOfVertex(mesh, 5)]).toEqual([3, 0, 1]);
  expect([...he.facesBesideFace(mesh, 1)]).toEqual([2, 0]);
  const lengths = [...he.borderLoops(mesh)].map((h) => [...he.halfedgesOfLoop(mesh, h)].length);
  expect(lengths).toEqual([12, 4]);
});

test('it answers as the triangle backend does', () => {
  const input = grid(3);
  const view = (mesh) => [
    Array.from({ length: 18 }, (_, face) => [...he.facesBesideFace(mesh, face)]),
    Array.from({ length: 16 }, (_, vertex) => [...he.verticesOfVertex(mesh, vertex)].sort()),
  ];
  expect(view(he.fromMesh(input))).toEqual(
    view(new he.TriangleHalfedges(input.cells[0].indices, 16)),
  );
});

test.each(['origins', 'nexts', 'previouses', 'faces', 'outgoing', 'firstHalfedges'])(
  'the validator finds a wrong entry in %s',
  (name) => {
    const mesh = he.fromMesh(meshOfFaces(CUBE));
    const array = mesh[Object.getOwnPropertySymbols(mesh)[0]][name];
    array[0] = array.findLast((value) => value !== array[0]);
    expect(() => he.validatePolygonMesh(mesh)).toThrow(/^(halfedge|vertex|face) \d/);
  },
);
