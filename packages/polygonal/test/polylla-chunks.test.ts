import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { polygonizeMesh } from '@meshpipe/polygonal';
import { polygonize } from '@meshpipe/polygonal/stream';
import { streamMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import {
  contentOf,
  grid,
  seededRandom,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { chunksOf, collect, throughStages, tiny } from '../../../test/support/streams.js';
import { delaunayMesh, pinchedRing, ruggedMesh, uniformPoints } from './polylla-support.js';

async function expectKernelResult(input, options = {}) {
  const reports = [];
  const warnings = [];
  const listeners = {
    onReport: (one) => reports.push(one),
    onWarning: (one) => warnings.push(one),
  };
  const mesh = await throughStages(input, polygonize({ ...options, ...tiny, ...listeners }));
  const whole = polygonizeMesh(input, { ...options, compact: false });
  expect(contentOf(mesh)).toEqual(contentOf(whole.mesh));
  expect(reports).toEqual([{ ...whole.report, seconds: expect.anything() }]);
  return { mesh, report: whole.report, warnings };
}

/** With attributes of every kind, and triangles that are doubled, turned or collapsed. */
function spoiledMesh(count, seed) {
  const mesh = ruggedMesh(count, seed);
  const random = seededRandom(seed);
  const triangles = trianglesOf(mesh).flatMap(([a, b, c]) => {
    const spoiled = [[c, b, a], [a, a, b]].filter(() => random() < 0.02); // prettier-ignore
    return [random() < 0.5 ? [a, b, c] : [a, c, b], ...spoiled];
  });
  const labels = Int32Array.from(triangles, ([a]) => mesh.positions[3 * a + 1] / 30);
  const noise = (length) => Float64Array.from({ length }, random);
  const block = {
    ...createBlock('triangle', triangles.flat()),
    cellAttributes: [
      createAttribute('label', 1, labels),
      createAttribute('heat', 1, noise(labels.length)),
    ],
    cornerAttributes: [createAttribute('normal', 3, noise(9 * labels.length))],
  };
  const none = (length) => new Float64Array(length);
  const lineCount = mesh.cells[0].indices.length / 2;
  const lines = {
    ...mesh.cells[0],
    cellAttributes: [
      createAttribute('label', 1, new Int32Array(lineCount).fill(7)),
      createAttribute('heat', 1, none(lineCount)),
    ],
    cornerAttributes: [createAttribute('normal', 3, none(6 * lineCount))],
  };
  return { ...mesh, cells: [lines, block] };
}

test.each([{ repair: 'middle' }, { repair: 'area' }, { classes: true }, { compact: true }])(
  'small chunks give the bits and the counts of the kernel: %o',
  async (options) => {
    const { report, warnings } = await expectKernelResult(spoiledMesh(1500, 3), options);
    expect(report.nonManifoldEdges).toBeGreaterThan(50);
    expect(warnings).toEqual([
      expect.stringContaining(`${report.nonManifoldEdges} edges have more than one triangle`),
      expect.stringContaining(`${report.droppedTriangles} triangles repeat a vertex`),
    ]);
  },
);

test('a pinched region crosses many chunks', async () => {
  const { report } = await expectKernelResult(pinchedRing(4000));
  expect(report).toMatchObject({ regions: 1, pinches: 1, polygons: 2 });
});

test('points, outlines and quads are triangulated first', async () => {
  const points = uniformPoints(600, 2);
  const { mesh } = await expectKernelResult(points);
  expect(contentOf(mesh)).toEqual(contentOf(polygonizeMesh(delaunayMesh(600, 2)).mesh));

  const corners = [-1, -1, 0, 2, -1, 0, 2, 2, 0, -1, 2, 0];
  const outline = createMesh(
    [...corners, ...points.positions],
    [createBlock('line', [0, 1, 1, 2, 2, 3, 3, 0])],
  );
  expect((await expectKernelResult(outline)).report.triangles).toBe(2 * 600 + 2);

  const squares = polygonizeMesh(grid(30)).mesh;
  const quads = createMesh(squares.positions, [createBlock('quad', squares.cells[0].indices)]);
  expect(contentOf((await expectKernelResult(quads)).mesh)).toEqual(contentOf(squares));

  for (const input of [points, outline, quads]) {
    expect(() => polygonizeMesh(input, { map: true })).toThrow(/run triangulate first/);
    const mapping = throughStages(input, polygonize({ ...tiny, onMap: collect }));
    await expect(mapping).rejects.toThrow(/run triangulate first/);
  }
});

test('rough heights do not shred the chunks', async () => {
  const sharedCount = async (height) => {
    const chunks = await chunksOf(streamMesh(grid(40, height), tiny), polygonize(tiny));
    return chunks.reduce((sum, { shared }) => sum + shared.length, 0);
  };
  expect(await sharedCount(seededRandom(1))).toBeLessThan(1.2 * (await sharedCount(() => 0)));
});

test('a label that differs in every triangle is named', async () => {
  const mesh = grid(4);
  const ids = createAttribute('id', 1, Int32Array.from(Array(32).keys()));
  const input = { ...mesh, cells: [{ ...mesh.cells[0], cellAttributes: [ids] }] };
  expect((await expectKernelResult(input)).warnings).toEqual([
    expect.stringMatching(/--ignore id$/),
  ]);
});

test('an empty stream stays empty', async () => {
  expect((await expectKernelResult(triangleMesh([], []))).report.polygons).toBe(0);
});
