import {
  boundsOf,
  createAttribute,
  createBlock,
  createMesh,
  findAttribute,
  validateMesh,
} from '@meshpipe/core';
import { randomAt } from '@meshpipe/core/internal';
import { voronoiMesh } from '@meshpipe/polyhedral';
import { voronoi } from '@meshpipe/polyhedral/stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { contentOf } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import { cellsOf, checkDiagram } from './voronoi-oracle.js';

const UNIT = [0, 0, 0, 1, 1, 1];
const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const random = (count) => list(count, (i) => list(3, (axis) => randomAt(5, 3 * i + axis)));
const grid = (n) =>
  list(n ** 3, (i) => [1, n, n * n].map((step) => (Math.floor(i / step) % n) / (n - 1)));
const sphere = (count) =>
  random(count).map(([u, v]) => {
    const radius = Math.sqrt(1 - (2 * v - 1) ** 2);
    return [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u), 2 * v - 1];
  });
const turn = ([x, y, z]) => [
  Math.cos(1) * x - Math.sin(1) * y,
  z,
  Math.sin(1) * x + Math.cos(1) * y,
];
const turnedGrid = (n) => grid(n).map(turn).map(turn);

function checked(sites, box) {
  const input = createMesh(sites.flat());
  const { min, max } = boundsOf(input.positions);
  const { mesh, report } = voronoiMesh(input, { box });
  validateMesh(mesh);
  expect(report).toMatchObject(checkDiagram(mesh, sites, box ?? [...min, ...max]));
  return { mesh, report };
}

it('gives the cells that the nearest site gives, in any box', () => {
  checked(random(150));
  expect(checked(random(150), [0.3, 0.3, 0.3, 0.6, 0.6, 2]).report.polyhedra).toBeLessThan(75);
});

it('takes any few points of a lattice: repeated, on a line, on a wall or beyond it', () => {
  const point = fc.array(
    fc.integer({ min: -1, max: 4 }).map((i) => i / 3),
    { minLength: 3, maxLength: 3 },
  );
  const property = fc.property(fc.array(point, { minLength: 1, maxLength: 14 }), (sites) => {
    expect(checked(sites, UNIT).report.mergedPoints).toBe(
      sites.length - new Set(sites.map(String)).size,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});

it('makes boxes of a grid, however it is turned', () => {
  const counts = { polyhedra: 125, vertices: 216, faces: 450, facesPerPolyhedron: 6 };
  expect(checked(grid(5)).report).toMatchObject(counts);
  const inner = cellsOf(checked(turnedGrid(6)).mesh).filter(
    ({ volume }) => Math.abs(125 * volume - 1) < 1e-9,
  );
  expect(inner.length).toBeGreaterThanOrEqual(64);
  expect(new Set(inner.map(({ faces }) => faces.map((face) => face.length).join('')))).toEqual(
    new Set(['444444']),
  );
});

it('gives points on a sphere one corner at its centre', () => {
  const { positions } = checked(sphere(100)).mesh;
  const near = list(positions.length / 3, (i) =>
    Math.hypot(...positions.subarray(3 * i, 3 * i + 3)),
  );
  expect(near.filter((distance) => distance < 0.5)).toHaveLength(1);
});

it('gives a site amid a sphere a face for each other site', () => {
  const cells = cellsOf(checked([[0, 0, 0], ...sphere(80)]).mesh);
  expect(cells.find(({ site }) => site.every((x) => x === 0)).faces).toHaveLength(80);
});

it.each([
  ['random points', random(500)],
  ['a turned grid', turnedGrid(7)],
  ['a sphere', sphere(150)],
])('streams the cells of %s, with their attributes', async (_, sites) => {
  const volume = createAttribute(
    'volume',
    1,
    Float64Array.from(sites, ([x]) => x),
  );
  const input = { ...createMesh(sites.flat()), vertexAttributes: [volume] };
  const expected = voronoiMesh(input);
  let report;
  const mesh = await throughStages(
    input,
    voronoi({ ...tiny, onReport: (figures) => (report = figures) }),
  );
  expect(contentOf(mesh)).toEqual(contentOf(expected.mesh));
  expect(report).toEqual(expected.report);
  const inherited = findAttribute(mesh.cells[0].cellAttributes, 'site_volume').values;
  expect([...inherited]).toEqual(cellsOf(mesh).map(({ site }) => site[0]));
});

it('passes an empty mesh, and refuses what has no cells', async () => {
  expect(voronoiMesh(createMesh()).report.polyhedra).toBe(0);
  expect((await throughStages(createMesh(), voronoi(tiny))).cells).toEqual([]);
  const two = [0, 0, 0, 0, 1, 1];
  expect(() => voronoiMesh(createMesh(two))).toThrow('all points have x = 0');
  expect(() => voronoiMesh(createMesh(two, [createBlock('line', [0, 1])]))).toThrow(
    'not line cells',
  );
  expect(() => voronoi({ box: [0, 0, 1, 1, 1, 1] })).toThrow('--box must be');
});
