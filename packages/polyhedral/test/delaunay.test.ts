import { countCells, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { delaunay } from '@meshpipe/polyhedral/internal';
import { tetrahedralize } from '@meshpipe/polyhedral/stream';
import { createEngine, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pointsOf, shuffled, spellVertices } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import {
  CLOUDS,
  checkDelaunay,
  lattice,
  skewLines,
  spellTetrahedra,
  uniform,
} from './delaunay-support.js';

const cloud = (points) => createMesh(points.flat());
const streamed = (mesh, options = {}) =>
  throughStages(mesh, tetrahedralize({ ...tiny, ...options }));

describe('the tetrahedra of points', () => {
  it.each(Object.keys(CLOUDS))(
    'are Delaunay, and the same in any order and chunks: %s',
    async (name) => {
      const mesh = tetrahedralizePoints(cloud(CLOUDS[name]));
      checkDelaunay(mesh);
      expect(pointsOf(mesh)).toEqual(CLOUDS[name]);
      expect(spellTetrahedra(await streamed(cloud(shuffled(CLOUDS[name], 3))))).toEqual(
        spellTetrahedra(mesh),
      );
    },
  );

  it('break the ties of a few lattice points in one way', () => {
    const point = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(3));
    const check = (extra) => {
      const points = [[1, 1, 1], [2, 1, 1], [1, 2, 1], [1, 1, 2], ...extra];
      const mesh = tetrahedralizePoints(cloud(points));
      checkDelaunay(mesh);
      expect(spellTetrahedra(tetrahedralizePoints(cloud(points.toReversed())))).toEqual(
        spellTetrahedra(mesh),
      );
    };
    fc.assert(fc.property(fc.array(point, { maxLength: 30, size: 'max' }), check), {
      seed: 1,
      numRuns: 40,
    });
  });

  it('know their neighbours', () => {
    const { corners, twins } = delaunay(Float64Array.from(lattice(4).flat()));
    const faceOf = (face) => String([1, 2, 3].map((flip) => corners[face ^ flip]).sort());
    const inner = [...twins.keys()].filter((face) => twins[face] >= 0);
    expect(twins.length - inner.length).toBe(6 * 2 * 9);
    expect(inner.map((face) => twins[twins[face]])).toEqual(inner);
    expect(inner.map((face) => faceOf(twins[face]))).toEqual(inner.map(faceOf));
  });

  it('keep precision and attributes, and merge repeats with a count', async () => {
    const points = [...uniform(500), ...uniform(200)];
    const ranks = createAttribute(
      'rank',
      1,
      Int32Array.from(points, (_, i) => -i),
    );
    const input = { ...createMesh(Float32Array.from(points.flat())), vertexAttributes: [ranks] };
    const mesh = tetrahedralizePoints(input);
    expect(mesh.vertexAttributes[0].values).toEqual(ranks.values.slice(200));
    let report;
    const again = await streamed(input, { onReport: (figures) => (report = figures) });
    expect(again.positions).toBeInstanceOf(Float32Array);
    expect(spellVertices(again).sort()).toEqual(spellVertices(mesh).sort());
    expect(report).toEqual({ tetrahedra: countCells(mesh), mergedPoints: 200 });
  });

  it('are measured', async () => {
    let report;
    await streamed(
      cloud([
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ]),
      { stats: true, onReport: (figures) => (report = figures) },
    );
    expect(report).toMatchObject({
      volume: expect.closeTo(1 / 6),
      maxRadiusEdge: expect.closeTo(Math.sqrt(3) / 2),
      minDihedralAngle: expect.closeTo(54.7356),
      maxDihedralAngle: expect.closeTo(90),
    });
  });
});

describe('bad input', () => {
  const triangle = createMesh(uniform(4).flat(), [createBlock('triangle', [0, 1, 2])]);
  it.each([
    [
      'a tilted plane',
      cloud(lattice(9).map(([x, y, z]) => [x + 9 * z, y, x + 9 * z + y])),
      /coplanar/,
    ],
    ['a line', cloud(uniform(5).map(([x]) => [x, x, x])), /coplanar/],
    ['one point', cloud([[1, 2, 3]]), /coplanar/],
    ['a far point', cloud([...uniform(9), [0, 0, 1e50]]), /z = 1e\+50/],
    ['faces', triangle, /not triangle cells/],
    ['long skew lines', cloud(skewLines(40_000)), /two skew lines/],
  ])('is refused: %s', async (_, mesh, cause) => {
    expect(() => tetrahedralizePoints(mesh)).toThrow(cause);
    await expect(streamed(mesh, { chunkSize: 65_536 })).rejects.toThrow(cause);
  });

  it('gets more memory for skew lines while the budget has it', async () => {
    const options = { chunkSize: 1e6, engine: createEngine({ threads: 1, memory: 2 ** 28 }) };
    const count = async (points) => {
      let cells = 0;
      for await (const { mesh } of streamMesh(cloud(points)).pipe(tetrahedralize(options)))
        cells += countCells(mesh);
      return cells;
    };
    expect(await count(skewLines(1000))).toBe(499 ** 2);
    await expect(count(skewLines(6000))).rejects.toThrow(/skew lines.*use --memory \d+M/);
  });

  it('passes an empty mesh', async () => {
    expect(countCells(tetrahedralizePoints(createMesh(), { radiusEdge: 2 }))).toBe(0);
    expect(countCells(await streamed(createMesh(), { radiusEdge: 2 }))).toBe(0);
  });
});
