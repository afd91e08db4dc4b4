import { createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { triangulatePoints } from '@meshpipe/refinement';
import { delaunay } from '@meshpipe/refinement/internal';
import Delaunator from 'delaunator';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pointsOf, shuffled, trianglesOf } from '../../../test/support/meshes.js';
import { LAYOUTS, cloud, delaunayFaults, spellTriangles } from './clouds.js';

const moved = (mesh, move) => createMesh(pointsOf(mesh).flatMap(move));

describe('triangulatePoints', () => {
  it.each(Object.keys(LAYOUTS))('gives one Delaunay mesh in any order: %s', (layout) => {
    const points = cloud(layout, 400);
    const mesh = triangulatePoints(points);
    expect(delaunayFaults(mesh)).toEqual([]);
    const again = triangulatePoints(createMesh(shuffled(pointsOf(points), 9).flat()));
    expect(spellTriangles(again)).toEqual(spellTriangles(mesh));
  });

  it('gives the triangles of delaunator where there are no ties', () => {
    const points = cloud('uniform', 3000);
    const { triangles } = Delaunator.from(pointsOf(points));
    const expected = { ...points, cells: [createBlock('triangle', triangles)] };
    expect(spellTriangles(triangulatePoints(points))).toEqual(spellTriangles(expected));
  });

  it('breaks ties so that a triangle stays when other points go', () => {
    const coordinate = fc.integer({ min: 0, max: 5 });
    const lattice = fc.array(fc.tuple(coordinate, coordinate, fc.constant(0)), { maxLength: 30 });
    fc.assert(
      fc.property(lattice, lattice, (some, more) => {
        const few = [[0, 0, 0], [5, 0, 0], [0, 5, 0], ...some];
        const [part, whole] = [few, [...few, ...more]].map((points) =>
          triangulatePoints(createMesh(points.flat())),
        );
        const names = new Set(few.map(String));
        const onFew = spellTriangles(whole).filter((one) =>
          one.split(' ').every((name) => names.has(name)),
        );
        expect(spellTriangles(part)).toEqual(expect.arrayContaining(onFew));
        expect(delaunayFaults(whole)).toEqual([]);
      }),
      { numRuns: 60 },
    );
  });

  it.each([1e-9, 1e9, 1e-55, 1e55])('is exact on a grid scaled by %d', (scale) => {
    const points = moved(cloud('turned grid', 200), ([x, y]) => [x * scale, y * scale, 0]);
    expect(delaunayFaults(triangulatePoints(points))).toEqual([]);
  });

  it('keeps order, z, attributes, precision and metadata', () => {
    const points = {
      ...createMesh(Float32Array.from(cloud('uniform', 50).positions)),
      vertexAttributes: [
        createAttribute(
          'class',
          1,
          new Uint8Array(50).map((_, i) => i),
        ),
      ],
      metadata: { units: 'm' },
    };
    const mesh = triangulatePoints(points);
    validateMesh(mesh);
    expect({ ...mesh, cells: [] }).toEqual(points);
  });

  it('keeps the lowest of repeated points, and then the one with the least attributes', () => {
    const points = createMesh([0, 0, 3, 1, 0, 0, 0, 1, 0, -0, 0, 2, 0, 0, 2, 0, 0, 2]);
    const values = Float32Array.of(1, 2, 3, NaN, 6, 5);
    const mesh = triangulatePoints({
      ...points,
      vertexAttributes: [createAttribute('t', 1, values)],
    });
    expect([...mesh.vertexAttributes[0].values]).toEqual([2, 3, 5]);
    expect(trianglesOf(mesh).flat().sort()).toEqual([0, 1, 2]);
  });

  it('moves the attributes of vertex cells to their points', () => {
    const id = (...values) => [createAttribute('id', 1, Int32Array.from(values))];
    const marks = { ...createBlock('vertex', [2, 0]), cellAttributes: id(7, 8) };
    const points = createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [marks]);
    const mesh = triangulatePoints({ ...points, vertexAttributes: id(1, 2, 3) });
    expect(mesh.vertexAttributes.map(({ name, values }) => [name, ...values])).toEqual([
      ['id', 3, 1, 2],
      ['cell_id', 7, 8, 0],
    ]);
  });

  it('passes an empty mesh', () => {
    expect(triangulatePoints(createMesh())).toEqual(createMesh());
  });

  it.each([
    ['collinear', createMesh([1, 1, 0])],
    ['collinear', createMesh([1, 1, 0, 1, 1, 1, 1, 1, 2])],
    ['collinear', createMesh([0, 0, 0, 2, 1, 9, 4, 2, 0, 6, 3, 5])],
    ['x = 1e+200', createMesh([0, 0, 0, 1e200, 0, 0, 0, 1, 0])],
    ['y = NaN', createMesh([0, 0, 0, 1, 0, 0, 0, NaN, 0])],
    ['not line cells', createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [createBlock('line', [0, 1])])],
  ])('refuses with "%s"', (message, mesh) => {
    expect(() => triangulatePoints(mesh)).toThrow(message);
  });
});

describe('delaunay', () => {
  it('pairs each halfedge with its opposite, and leaves only the hull unpaired', () => {
    const xy = pointsOf(cloud('grid', 100)).flatMap(([x, y]) => [x, y]);
    const { origins, twins } = delaunay(Float64Array.from(xy));
    const ends = (h) => [origins[h], origins[h % 3 === 2 ? h - 2 : h + 1]];
    const paired = [...twins.keys()].filter((h) => twins[h] >= 0);
    expect(paired.map((h) => ends(twins[h]).reverse())).toEqual(paired.map(ends));
    expect(twins.length - paired.length).toBe(36);
  });

  it.each([
    [
      [0, 0, 1, 0, 0, 0, 0, 1, 1, 0],
      [0, 1, 0, 3, 1],
    ],
    [
      [2, 2, 1, 1, 2, 2, 0, 0, 1, 1],
      [0, 1, 0, 3, 1],
    ],
  ])('names the first copy of each point of %j', (xy, expected) => {
    expect([...delaunay(Float64Array.from(xy)).firstCopies]).toEqual(expected);
  });
});
