import { createAttribute, createBlock } from '@meshpipe/core';
import { polygonizeMesh } from '@meshpipe/polygonal';
import { polygonize } from '@meshpipe/polygonal/stream';
import { expect, test } from 'vitest';
import {
  contentOf,
  grid,
  seededRandom,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import { pinchedRing, ruggedMesh } from './polylla-support.js';

async function expectKernelResult(input, options = {}) {
  const reports = [];
  const warnings = [];
  const listeners = {
    onReport: (one) => reports.push(one),
    onWarning: (one) => warnings.push(one),
  };
  const mesh = await throughStages(input, polygonize({ ...options, ...tiny, ...listeners }));
  const whole = polygonizeMesh(input, options);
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

test.each([{ repair: 'middle' }, { repair: 'area' }, { classes: true }])(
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
