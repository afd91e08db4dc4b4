import { createBlock, createMesh } from '@meshpipe/core';
import { triangulateOutline } from '@meshpipe/refinement';
import { asTriangleMesh, asTriangles } from '@meshpipe/refinement/internal';
import { triangulate } from '@meshpipe/refinement/stream';
import { createEngine } from '@meshpipe/stream';
import { createStage } from '@meshpipe/stream/internal';
import { expect, test } from 'vitest';
import { grid, seededRandom } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import { cellsOf, loop, outlineOf, square } from './outline-support.js';

const random = seededRandom(1);
const somePoints = (count) => Array.from({ length: count }, () => [random(), random()]);

const spell = (mesh, type) =>
  cellsOf(mesh, type)
    .map(({ points, label }) => `${points.sort().join(' ')} ${label}`)
    .sort();

test('the stage gives the triangles of the kernel, and its figures', async () => {
  const lines = [...loop(square(0, 0, 1)), ...loop(square(0.5, 0.5, 1))];
  const seeds = [{ kind: 'region', position: [0.7, 0.7, 0], label: 3, maxSize: 0.1 }];
  const outline = outlineOf({
    lines,
    markers: [1, 2, 0, 0, 0, 0, 0, 3],
    points: somePoints(400),
    seeds,
  });
  let report;
  const options = { splitCrossings: true, onReport: (figures) => (report = figures) };
  const streamed = await throughStages(outline, triangulate({ ...options, ...tiny }));
  const whole = triangulateOutline(outline, options);
  for (const type of ['line', 'triangle'])
    expect(spell(streamed, type)).toEqual(spell(whole, type));
  expect(streamed.metadata.seeds).toEqual(seeds);
  const triangles = cellsOf(streamed, 'triangle').length;
  expect(report).toEqual({ triangles, mergedPoints: 8, crossings: 2 });
});

test('crossings that outgrow the memory are refused', async () => {
  const engine = createEngine({ threads: 1, memory: 2 ** 28 });
  engine.budget.reserve(engine.budget.available - 2 ** 22, 'the test');
  const stage = triangulate({ engine, splitCrossings: true });
  await expect(throughStages(outlineOf({ lines: loop(somePoints(300)) }), stage)).rejects.toThrow(
    /crossings.*--memory/,
  );
});

const corners = [0, 0, 0, 9, 0, 0, 0, 9, 0, 1, 1, 0, 2, 3, 0];
const triangle = createBlock('triangle', [0, 1, 2]);

test.each([
  ['points', outlineOf({ points: [...square(0, 0, 1), ...somePoints(300)] }), 602],
  ['a triangulation', grid(20), 800],
  ['a polygon', outlineOf({ polygons: [[square(0, 0, 1)]] }), 2],
  ['a triangle round a line', createMesh(corners, [createBlock('line', [3, 4]), triangle]), 5],
  [
    'triangles with a line along two of their edges',
    { ...grid(2), cells: [createBlock('line', [0, 2]), ...grid(2).cells] },
    8,
  ],
])('an operation that needs triangles gets them from %s', async (_, input, count) => {
  const stage = createStage(tiny, (chunks, job) => asTriangles(job, chunks));
  const streamed = await throughStages(input, stage);
  expect(cellsOf(streamed, 'triangle')).toHaveLength(count);
  expect(cellsOf(asTriangleMesh(input), 'triangle')).toHaveLength(count);
});

test('a line across the triangles is named in any chunks, and never passed over', async () => {
  const input = { ...grid(20), cells: [createBlock('line', [0, 23]), ...grid(20).cells] };
  const stage = createStage(tiny, (chunks, job) => asTriangles(job, chunks));
  await expect(throughStages(input, stage)).rejects.toThrow(/segment 1 .*--split-crossings/);
  expect(() => asTriangleMesh(input)).toThrow(/segment 1 .*--split-crossings/);
});
