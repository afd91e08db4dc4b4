import { countCells, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { Incidence, meshFunctionOf, subdivideMesh } from '@meshpipe/incidence';
import { subdivide } from '@meshpipe/incidence/stream';
import { expect, test } from 'vitest';
import { contentOf, grid, pointsOf, randomMesh, rowsOf } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import { markedCube, tetraCube, valuesOf, volumeOf } from './support.js';

const volumesOf = ({ positions, cells }) =>
  rowsOf(cells.at(-1).indices, 4).map((cell) => volumeOf(positions, cell));

test('each child has an eighth of the signed volume of its parent, and its label', () => {
  const mesh = markedCube(4);
  const fine = subdivideMesh(mesh);
  const parents = volumesOf(mesh);
  volumesOf(fine).forEach((volume, i) => expect(8 * volume).toBeCloseTo(parents[i >> 3], 12));
  mesh.cells.forEach(({ cellAttributes }, i) => {
    const labels = valuesOf(cellAttributes, 'label').flatMap((one) => Array(2 << i).fill(one));
    expect(valuesOf(fine.cells[i].cellAttributes, 'label')).toEqual(labels);
  });
});

test('the result is conforming, and marks still lie on edges and faces', () => {
  const fine = subdivideMesh(markedCube(2), { levels: 2 });
  const incidence = new Incidence(fine);
  expect([0, 1, 2, 3].map((d) => incidence.count(d))).toEqual([729, 4184, 6528, 3072]);
  expect(meshFunctionOf(incidence, 2).values.filter(Boolean)).toHaveLength(8 * 16);
  expect(meshFunctionOf(incidence, 1).values.filter(Boolean)).toHaveLength(2 * 4);
});

test('the shortest diagonal keeps edges from growing against their cells', () => {
  const fine = subdivideMesh(tetraCube(1), { levels: 3 });
  const points = pointsOf(fine);
  const lengths = rowsOf(new Incidence(fine).relation(1, 0).indices, 2).map(([a, b]) =>
    Math.hypot(...points[a].map((x, k) => x - points[b][k])),
  );
  expect(8 * Math.max(...lengths)).toBeCloseTo(Math.sqrt(3), 12);
});

test('fields are blended, labels are not, and corners keep their own values', () => {
  const uv = createAttribute('uv', 1, Float32Array.of(0, 2, 6));
  const fine = subdivideMesh({
    ...createMesh(
      [0, 0, 0, 2, 0, 0, 0, 2, 0],
      [{ ...createBlock('triangle', [0, 1, 2]), cornerAttributes: [uv] }],
    ),
    vertexAttributes: [
      { ...uv, name: 'heat' },
      createAttribute('label', 1, Int32Array.of(5, 5, 3)),
    ],
  });
  const heat = valuesOf(fine.vertexAttributes, 'heat');
  expect(heat).toEqual([0, 2, 6, 1, 4, 3]);
  expect(valuesOf(fine.vertexAttributes, 'label')).toEqual([5, 5, 3, 5, 3, 3]);
  expect(valuesOf(fine.cells[0].cornerAttributes, 'uv')).toEqual(
    [...fine.cells[0].indices].map((v) => heat[v]),
  );
});

test.each([
  ['a marked volume', markedCube(4), 1],
  ['a surface', grid(12, (x, y) => x * y), 2],
  ['degenerate cells', randomMesh(7, 60, 120, ['vertex', 'line', 'triangle', 'tetra']), 1],
  ['nothing', createMesh(), 2],
])('the stage gives the result of the kernel for %s', async (_, mesh, levels) => {
  let report;
  const stage = subdivide({ ...tiny, levels, onReport: (figures) => (report = figures) });
  const fine = subdivideMesh(mesh, { levels });
  expect(contentOf(await throughStages(mesh, stage))).toEqual(contentOf(fine));
  expect(report).toMatchObject({ cellsBefore: countCells(mesh), cellsAfter: countCells(fine) });
});

test('other cells and too many levels are refused', async () => {
  expect(() => subdivideMesh(randomMesh(1, 9, 2, ['quad']))).toThrow(/it has quad cells/);
  expect(() => subdivide({ levels: 1.5 })).toThrow(/--levels must be a whole number/);
  await expect(throughStages(grid(2), subdivide({ ...tiny, levels: 30 }))).rejects.toThrow(
    /lower --levels/,
  );
});
