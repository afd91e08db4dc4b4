import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { contourStrips, createCornerTable, sliceMesh } from '@meshpipe/corner-table';
import { slice } from '@meshpipe/corner-table/stream';
import { gatherMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  cube,
  grid,
  pointsOf,
  randomMesh,
  rowsOf,
  scattered,
  spellCells,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { chunksOf, starvedEngine, tiny, unorderedStream } from '../../../test/support/streams.js';

/** The signed area of each contour. */
function areasOf({ mesh }) {
  const points = pointsOf(mesh);
  const areas = [];
  for (const { indices, cellAttributes } of mesh.cells) {
    const contours = cellAttributes.find(({ name }) => name === 'contour').values;
    rowsOf(indices, 2).forEach(([a, b], line) => {
      const area = (points[a][0] * points[b][1] - points[a][1] * points[b][0]) / 2;
      areas[contours[line]] = (areas[contours[line]] ?? 0) + area;
    });
  }
  return areas;
}

/** Unit cubes at some places, sharing no vertex. */
function cubesAt(...places) {
  const points = places.flatMap(([x, y]) =>
    pointsOf(cube(1)).map((p) => [p[0] + x, p[1] + y, p[2]]),
  );
  const triangles = places.flatMap((_, i) =>
    trianglesOf(cube(1)).map((t) => t.map((v) => v + 8 * i)),
  );
  return triangleMesh(points, triangles);
}

test('a torus gives an outline and a hole, with a segment for each triangle of the walk', () => {
  const mesh = torus(64);
  const cut = sliceMesh(mesh, { z: 0.24 });
  const [outer, inner] = areasOf(cut);
  expect(outer / Math.PI).toBeCloseTo(1.32 ** 2, 1);
  expect(inner / Math.PI).toBeCloseTo(-(0.68 ** 2), 1);
  expect(cut.report.length).toBeCloseTo(4 * Math.PI, 1);
  const strips = contourStrips(createCornerTable(mesh).table, mesh.positions, 0.24);
  const segments = strips.flatMap(({ corners }) => corners).length;
  expect(cut.report).toMatchObject({ levels: 1, contours: 2, openContours: 0, segments });
});

test('vertices on a plane are the points of its contour, and count as above it', () => {
  const cut = sliceMesh(cube(4), { step: 0.25 });
  expect(areasOf(cut)).toEqual([1, 1, 1, 1]);
  const sides = pointsOf(cube(4)).filter(([x, y, z]) => z > 0 && (x % 1 === 0 || y % 1 === 0));
  expect(pointsOf(cut.mesh).sort()).toEqual(sides.sort());
});

test('levels are the decimals that were meant, also in float32', () => {
  const box = { ...cube(1), positions: Float32Array.from(cube(1).positions, (x) => 0.7 * x) };
  const heights = (options) => [
    ...new Set(pointsOf(sliceMesh(box, options).mesh).map((p) => p[2])),
  ];
  expect(heights({ step: 0.1 })).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
  expect(heights({ step: 0.2, z: -0.9 })).toEqual([0.1, 0.3, 0.5, 0.7]);
  expect(heights({ step: '25%' })).toHaveLength(2);
});

test('solids that touch get a contour each', () => {
  const mesh = cubesAt([0, 0], [1, 0], [2, 1], [1, 2]);
  expect(areasOf(sliceMesh(mesh, { z: 0.5 }))).toEqual([1, 1, 1, 1]);
});

test('faces that are wound the wrong way do not open a contour', () => {
  const triangles = trianglesOf(cube(3)).map((t, i) => (i % 5 === 0 ? t.reverse() : t));
  const cut = sliceMesh(triangleMesh(pointsOf(cube(3)), triangles), { z: 0.5 });
  expect(cut.report).toMatchObject({ contours: 1, openContours: 0 });
  expect(areasOf(cut)[0]).toBeCloseTo(1, 12);
});

test('a contour of an open surface runs from border to border, with its attributes', () => {
  const slope = grid(4, (x) => x);
  const field = createAttribute(
    'y',
    1,
    Float64Array.from(pointsOf(slope), ([, y]) => y),
  );
  const { mesh, report } = sliceMesh({ ...slope, vertexAttributes: [field] }, { z: 0.3 });
  expect(report).toMatchObject({ contours: 1, openContours: 1, segments: 8 });
  const points = pointsOf(mesh);
  expect([points[0][1], points.at(-1)[1]]).toEqual([1, 0]);
  points.forEach(([, y], i) => expect(mesh.vertexAttributes[0].values[i]).toBeCloseTo(y, 12));
});

async function checkStage(mesh, options) {
  let report;
  const stage = slice({ ...tiny, ...options, onWarning() {}, onReport: (r) => (report = r) });
  const streamed = await gatherMesh(await chunksOf(unorderedStream(mesh), stage));
  const whole = sliceMesh(mesh, options);
  expect([spellCells(streamed), report]).toEqual([spellCells(whole.mesh), whole.report]);
}

test('the stage gives the same lines in the same order, also from disk', async () => {
  await checkStage(scattered(torus(70, 0.1)), { step: '8%', engine: starvedEngine() });
  await checkStage(cube(8), { step: 0.25 });
  await checkStage(createMesh(), { z: 1 });
});

test('the stage gives the same on any faces', async () => {
  const property = fc.asyncProperty(fc.nat(1000), (seed) =>
    checkStage(randomMesh(seed, 200, 130, ['line', 'triangle', 'quad', 'polygon']), {
      z: Math.ceil((seed % 40) / 2),
    }),
  );
  await fc.assert(property, { numRuns: 6 });
});

test('bad planes and meshes without faces are refused', () => {
  expect(() => slice({})).toThrow('give --z, --step or both');
  expect(() => slice({ step: 0 })).toThrow('--step must be above 0');
  expect(() => sliceMesh(cube(1), { step: 1e-9 })).toThrow('over a million levels');
  const solid = createMesh(cube(1).positions, [createBlock('tetra', [0, 1, 2, 5])]);
  expect(() => sliceMesh(solid, { z: 0.5 })).toThrow('put boundary + before slice');
});

test.each([2 ** -700, 2 ** 700])('the length of a contour of side %d is exact', (side) => {
  const { positions, cells } = cube(1);
  const scaled = Float64Array.from(positions, (x) => x * side);
  expect(sliceMesh(createMesh(scaled, cells), { z: side / 2 }).report.length).toBe(4 * side);
});
