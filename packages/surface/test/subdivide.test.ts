import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAttribute, createBlock, validateMesh } from '@meshpipe/core';
import { subdivideMesh } from '@meshpipe/surface';
import { cube, grid, pointsOf, rowsOf } from '../../../test/support/meshes.js';
import { CUBE, facesOfMesh, isManifold, meshOfFaces } from '../../../test/support/polygons.js';
import {
  OCTAHEDRON,
  anyFaces,
  decorated,
  fieldOf,
  icosphere,
  isFinite,
  largest,
  minus,
} from './surfaces.js';

const SCHEMES = ['loop', 'catmull-clark', 'quad', 'edge-quad'];
const countsOf = ({ positions, cells }) => [
  positions.length / 3,
  ...cells.map(
    ({ type, indices }) => `${indices.length / { line: 2, triangle: 3, quad: 4 }[type]} ${type}`,
  ),
];
/** The distinct points, up to the symmetries of a cube round `centre`. */
const orbitsOf = (mesh, centre = 0) => [
  ...new Set(
    pointsOf(mesh).map((point) =>
      point
        .map((x) => Number(Math.abs(x - centre).toFixed(6)))
        .sort()
        .join(),
    ),
  ),
];

test.each([
  ['midpoint', [42, '80 triangle']],
  ['loop', [42, '80 triangle']],
  ['catmull-clark', [62, '60 quad']],
  ['quad', [62, '60 quad']],
  ['edge-quad', [32, '30 quad']],
])('%s splits an icosahedron into a manifold of %j', (scheme, counts) => {
  const mesh = subdivideMesh(icosphere(0), { scheme });
  expect(countsOf(mesh)).toEqual(counts);
  expect(isManifold(facesOfMesh(mesh))).toBe(true);
});

test("Loop's rules on an octahedron", () => {
  expect(orbitsOf(subdivideMesh(OCTAHEDRON, { scheme: 'loop' }))).toEqual([
    `0,0,${33 / 64}`,
    '0,0.375,0.375',
  ]);
});

test("Catmull and Clark's rules on a cube", () => {
  const mesh = subdivideMesh(meshOfFaces(CUBE), { scheme: 'catmull-clark' });
  expect(orbitsOf(mesh, 0.5)).toEqual(['0.277778,0.277778,0.277778', '0,0.375,0.375', '0,0,0.5']);
});

test.each(['loop', 'catmull-clark'])('under %s a border is a B-spline of its own', (scheme) => {
  const mesh = subdivideMesh(
    grid(4, (x, y) => x * x + y),
    { scheme },
  );
  expect(pointsOf(mesh)[2]).toEqual([0.5, 0, 0.25 + 1 / 64]);
});

test.each(['loop', 'catmull-clark'])(
  '%s keeps features and marked lines at every level',
  (scheme) => {
    const sharp = subdivideMesh(meshOfFaces(CUBE), { scheme, levels: 3, featureAngle: 40 });
    for (const point of pointsOf(sharp)) expect(largest(point.map((x) => x - 0.5))).toBe(0.5);
    expect(sharp.vertexAttributes).toEqual([]);

    const equator = createBlock('line', [0, 2, 2, 1, 1, 3, 3, 0]);
    const marked = subdivideMesh(
      { ...OCTAHEDRON, cells: [equator, ...OCTAHEDRON.cells] },
      { scheme, levels: 2 },
    );
    expect(countsOf(marked)[1]).toBe('16 line');
    expect(pointsOf(marked)[0]).toEqual([11 / 16, 0, 0]);
  },
);

test('edge-quad leaves triangles at borders, features and borders of labels', () => {
  const scheme = 'edge-quad';
  expect(countsOf(subdivideMesh(grid(1), { scheme }))).toEqual([6, '4 triangle', '1 quad']);
  expect(countsOf(subdivideMesh(cube(1), { scheme, featureAngle: 40 }))).toEqual([
    20,
    '24 triangle',
    '6 quad',
  ]);
  const cells = [
    { ...grid(1).cells[0], cellAttributes: [createAttribute('part', 1, Uint8Array.of(3, 5))] },
  ];
  const [triangles] = subdivideMesh({ ...grid(1), cells }, { scheme }).cells;
  expect([...triangles.cellAttributes[0].values]).toEqual([3, 3, 3, 5, 5, 5]);
});

test.each(['quad', 'edge-quad'])('%s interpolates fields and blends no label', (scheme) => {
  const mesh = subdivideMesh(decorated(icosphere(1)), { scheme, levels: 2 });
  const points = pointsOf(mesh);
  expect(
    largest(
      minus(
        fieldOf(mesh, 'height'),
        points.map(([, , z]) => z),
      ),
    ),
  ).toBeLessThan(1e-15);
  expect(new Set(fieldOf(mesh, 'side'))).toEqual(new Set([2, 8]));
  for (const { indices, cornerAttributes } of mesh.cells) {
    const expected = [...indices].flatMap((vertex) => points[vertex].slice(0, 2));
    expect(largest(minus(rowsOf(cornerAttributes[0].values, 2).flat(), expected))).toBeLessThan(
      1e-15,
    );
  }
});

test.each(SCHEMES)('%s gives a sound mesh of any faces', (scheme) => {
  const isSound = (input) => {
    const mesh = subdivideMesh(input, { scheme, levels: 2, featureAngle: 50 });
    validateMesh(mesh);
    return isFinite(mesh);
  };
  fc.assert(fc.property(anyFaces, isSound));
});

test('an absurd count of cells is refused', () => {
  expect(() => subdivideMesh(OCTAHEDRON, { scheme: 'quad', levels: 20 })).toThrow('lower --levels');
});
