import { createBlock, createMesh } from '@meshpipe/core';
import {
  contourStrips,
  createCornerTable,
  eachCorner,
  eachFace,
  edgeLoop,
  fansAround,
  leftCorner,
  oppositeCorner,
  quadStrip,
  rightCorner,
  twinCorner,
  unswingCorner,
  valenceOf,
  vertexNormal,
  vertexRing,
} from '@meshpipe/corner-table';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { grid, rowsOf, scattered, torus, trianglesOf } from '../../../test/support/meshes.js';
import { SHAPES, anyFaces, icosphere, meshOf, plainTwins, quadSheet } from './support.js';

const FORMS = { ct: 3, sot: 3, squad: 3, quad: 4, 'sorted-quad': 4 };
const ascending = (values) => [...values].sort((a, b) => a - b);

/** Compares every operator with a search of all edges, through the returned permutation. */
function checkTable(mesh, form) {
  const sides = FORMS[form];
  const indices = [...(mesh.cells[0]?.indices ?? [])];
  const twins = plainTwins(indices, sides);
  const turn = (corner, by) => corner - (corner % sides) + ((corner + by) % sides);
  const { table, cornerSources, faceSources } = createCornerTable(mesh, { form });
  const source = (corner) => (corner === -1 ? -1 : cornerSources[corner]);
  const corners = [...eachCorner(table)];
  expect(ascending(corners.map(source))).toEqual([...indices.keys()]);
  expect([...eachFace(table)]).toHaveLength(table.faceCount);

  const tip = (corner) => (twins[corner] === -1 ? -1 : turn(twins[corner], 2));
  const walks = [twinCorner, unswingCorner, leftCorner, rightCorner, oppositeCorner];
  const used = walks.slice(0, sides === 3 ? 5 : 2);
  const got = corners.map((c) => [
    table.vertex(c),
    faceSources[table.face(c)],
    ...[table.next(c), table.previous(c), table.swing(c)].map(source),
    ...used.map((walk) => source(walk(table, c))),
  ]);
  const wanted = corners
    .map(source)
    .map((c) => [
      indices[c],
      Math.floor(c / sides),
      ...[turn(c, 1), turn(c, sides - 1), twins[turn(c, sides - 1)]],
      ...[twins[c], twins[c] === -1 ? -1 : turn(twins[c], 1)],
      ...(sides === 3 ? [tip(turn(c, 2)), tip(c), tip(turn(c, 1))] : []),
    ]);
  expect(got).toEqual(wanted);

  for (let vertex = 0; vertex < table.vertexCount; vertex++) {
    const own = [...indices.keys()].filter((corner) => indices[corner] === vertex);
    const fans = fansAround(table, vertex);
    expect(ascending(fans.flatMap((fan) => fan.corners.map(source)))).toEqual(own);
    expect(own.length > 0 ? own : [-1]).toContain(source(table.cornerOf(vertex)));
    for (const { corners: fan, isClosed } of fans) {
      expect(fan.map((c) => table.swing(c))).toEqual([...fan.slice(1), isClosed ? fan[0] : -1]);
    }
  }
}

describe.each(['ct', 'sot', 'squad'])('%s', (form) => {
  test.each(Object.keys(SHAPES))('holds %s', (name) => checkTable(SHAPES[name], form));

  test('has the rings and normals of a torus', () => {
    const mesh = torus(12);
    const { table } = createCornerTable(mesh, { form });
    const ring = vertexRing(table, 0);
    const start = ring.indexOf(1);
    expect([...ring.slice(start), ...ring.slice(0, start)]).toEqual([1, 13, 12, 11, 143, 132]);
    expect(valenceOf(table, 0)).toBe(6);
    expect(vertexNormal(table, mesh.positions, 0)[0]).toBeCloseTo(1, 2);
  });

  test('walks each contour once, and an open one from end to end', () => {
    const strips = (mesh, z) =>
      contourStrips(createCornerTable(mesh, { form }).table, mesh.positions, z).map(
        ({ corners, isClosed }) => [corners.length, isClosed],
      );
    expect(strips(torus(12), 0.1)).toEqual([
      [24, true],
      [24, true],
    ]);
    const slope = scattered(grid(8, (x) => x));
    expect(strips(slope, 0.5)).toEqual([[16, false]]);
    expect(strips(slope, 0)).toEqual([]);
  });
});

test.each(Object.keys(FORMS))('%s holds any faces', (form) => {
  const property = fc.property(anyFaces(FORMS[form]), (mesh) => checkTable(mesh, form));
  fc.assert(property, { numRuns: 30 });
});

describe('the size', () => {
  const sizeOf = (mesh, form) => createCornerTable(mesh, { form }).report.referencesPerFace;

  test('of SQuad is exact on the tetrahedron and the icosahedron', () => {
    expect([SHAPES['a tetrahedron'], icosphere(0)].map((m) => sizeOf(m, 'squad'))).toEqual([
      4, 2.4,
    ]);
  });

  test.each([
    ['an icosphere', () => icosphere(5), 2.01],
    ['a torus', () => torus(100), 2.04],
    ['a grid', () => grid(100), 2.08],
  ])('of SQuad is near 2 on %s, and is what its leftovers add up to', (_, make, most) => {
    const { table, report } = createCornerTable(make(), { form: 'squad' });
    expect(report.referencesPerFace).toBeLessThanOrEqual(most);
    const singles = table.faceLimit - table.faceCount - 2 * report.placeholders;
    expect(singles).toBeGreaterThanOrEqual(report.unpairedFaces);
    expect(singles).toBeLessThanOrEqual(report.unpairedFaces + report.unmatchedFaces);
  });

  test('of the others is fixed, and the C table adds half a reference', () => {
    const { table } = createCornerTable(torus(8));
    table.cornerOf(0);
    expect(table.byteLength / 4 / table.faceCount).toBe(6.5);
    expect(['ct', 'sot'].map((form) => sizeOf(torus(8), form))).toEqual([6, 3]);
    expect(['quad', 'sorted-quad'].map((form) => sizeOf(quadSheet(60, 60), form))).toEqual([8, 4]);
  });
});

test('only the vertices beyond the count of faces get placeholders', () => {
  const placeholders = (mesh, form) => createCornerTable(mesh, { form }).report.placeholders;
  expect(placeholders(SHAPES['a strip'], 'sot')).toBe(2);
  expect(placeholders(quadSheet(30, 31), 'sorted-quad')).toBe(61);
});

test('edges that cannot be joined and collapsed faces are reported', () => {
  expect(createCornerTable(SHAPES['faults'], { form: 'squad' }).report).toMatchObject({
    cutEdges: 2,
    collapsedFaces: 2,
  });
  expect(createCornerTable(icosphere(1)).report.regularShare).toBe(30 / 42);
  expect(() => createCornerTable(torus(3), { form: 'lr' })).toThrow('form must be one of');
});

test('flips leave the table that their triangles would build', () => {
  const start = meshOf([...trianglesOf(torus(5)), [0, 25, 26], [0, 26, 27]]);
  const property = fc.property(fc.array(fc.nat(155), { minLength: 60 }), (corners) => {
    const { table } = createCornerTable(start);
    expect(corners.filter((corner) => table.flip(corner)).length).toBeGreaterThan(0);
    const rebuilt = createCornerTable(meshOf(rowsOf(table.vertices, 3)));
    expect([table.opposites, rebuilt.report.cutEdges]).toEqual([rebuilt.table.opposites, 0]);
    const rings = (of) => Array.from({ length: 28 }, (_, v) => ascending(vertexRing(of, v)));
    expect(rings(table)).toEqual(rings(rebuilt.table));
  });
  fc.assert(property, { numRuns: 20 });
  expect(createCornerTable(SHAPES['a tetrahedron']).table.flip(0)).toBe(false);
});

test.each(['quad', 'sorted-quad'])('%s gives edge loops and strips', (form) => {
  const along = (mesh, walk, from, to) => {
    const { table } = createCornerTable(mesh, { form });
    const isEdge = (c) => table.vertex(c) === from && table.vertex(table.next(c)) === to;
    const { corners, isClosed } = walk(table, [...eachCorner(table)].find(isEdge));
    return [corners.map((corner) => table.vertex(corner)), isClosed];
  };
  expect(along(quadSheet(4, 4), edgeLoop, 5, 6)).toEqual([[5, 6, 7, 4], true]);
  expect(along(quadSheet(4, 4), quadStrip, 5, 6)).toEqual([[5, 9, 13, 1], true]);
  expect(along(quadSheet(3, 4), edgeLoop, 5, 6)).toEqual([[4, 5, 6], false]);
  expect(along(quadSheet(3, 4), quadStrip, 5, 6)).toEqual([[1, 5, 9], false]);
  const { table } = createCornerTable(createMesh([], [createBlock('triangle', [])]));
  expect(() => edgeLoop(table, 0)).toThrow('needs a table of quads');
});

test.each([1e-300, 1e200, 1.7e308])('a normal has unit length at coordinates of %d', (size) => {
  const { table } = createCornerTable(grid(1));
  const positions = Float64Array.from(grid(1).positions, (x) => x * size);
  expect(vertexNormal(table, positions, 0)).toEqual([0, 0, 1]);
});
