import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  createAttribute,
  createBlock,
  createMesh,
  findAttribute,
  validateMesh,
} from '@meshpipe/core';
import { distanceOfMeshes } from '@meshpipe/measure';
import { createEngine } from '@meshpipe/stream';
import { remeshMesh } from '@meshpipe/surface';
import { remesh } from '@meshpipe/surface/stream';
import {
  contentOf,
  cube,
  grid,
  pointsOf,
  randomMesh,
  rowsOf,
  topologyOf,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { starvedEngine, throughStages, tiny } from '../../../test/support/streams.js';

const quiet = { ...tiny, onWarning: () => undefined };
const CLOSED = { border: 0, nonManifold: 0, clashing: 0 };

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const gap = (p, q) => Math.hypot(...p.map((x, axis) => x - q[axis]));
const centreOf = (face) => [0, 1, 2].map((axis) => mean(face.map((point) => point[axis])));
const sidesOf = (face) => face.map((p, i) => gap(p, face[(i + 1) % 3])).sort((a, b) => a - b);

function facesOf(mesh) {
  const points = pointsOf(mesh);
  return trianglesOf(mesh).map((triangle) => triangle.map((vertex) => points[vertex]));
}

function smallestAngle(face) {
  const [a, b, c] = sidesOf(face);
  return (Math.acos((b * b + c * c - a * a) / (2 * b * c)) * 180) / Math.PI;
}

function areaOf([p, q, r]) {
  const [u, v] = [q, r].map((point) => point.map((x, axis) => x - p[axis]));
  const minor = (i, j) => u[i] * v[j] - u[j] * v[i];
  return Math.hypot(minor(0, 1), minor(1, 2), minor(2, 0)) / 2;
}

/** How far the farthest vertex of `mesh` is from `surface`. */
function strayOf(mesh, surface) {
  return distanceOfMeshes(createMesh(mesh.positions), surface, { samples: 100 }).aToB.hausdorff;
}

function withTriangleData(mesh, data) {
  return { ...mesh, cells: [{ ...mesh.cells[0], ...data }] };
}

const forms = {
  kernel: async (mesh, options) => remeshMesh(mesh, options),
  stage: (mesh, options) => throughStages(mesh, remesh({ ...options, ...quiet })),
};

describe.each(Object.entries(forms))('the %s', (_, run) => {
  test.each([0.08, 0.25])('covers a torus evenly with edges of %f', async (length) => {
    const input = torus(40);
    const even = await run(input, { length });
    const faces = facesOf(even);
    const sides = faces.flatMap(sidesOf).map((side) => side / length);
    const ideal = (4 * sum(facesOf(input).map(areaOf))) / (Math.sqrt(3) * length ** 2);
    expect(topologyOf(even)).toEqual({ ...CLOSED, euler: 0 });
    expect(mean(sides.map((side) => Number(side >= 0.8 && side <= 4 / 3)))).toBeGreaterThan(0.85);
    expect(Math.abs(faces.length / ideal - 1)).toBeLessThan(0.25);
    expect(mean(faces.map(smallestAngle))).toBeGreaterThan(49);
    expect(mean(faces.map((face) => Number(smallestAngle(face) < 30)))).toBeLessThanOrEqual(0.001);
    expect(strayOf(even, input)).toBeLessThan(1e-12);
  });

  test.each([
    [1, 0.07],
    [14, 0.3],
  ])('keeps the edges of a cube of %i squares a side', async (squares, length) => {
    const even = await run(cube(squares), { length, featureAngle: 40 });
    const faces = facesOf(even);
    expect(topologyOf(even)).toEqual({ ...CLOSED, euler: 2 });
    expect(sum(faces.map(areaOf))).toBeCloseTo(6, 10);
    expect(mean(faces.flatMap(sidesOf)) / length).toBeCloseTo(1, 0);
    expect(Math.min(...faces.map(smallestAngle))).toBeGreaterThan(25);
  });

  test('keeps a border and its corners', async () => {
    const input = grid(20, (x, y) => 0.1 * Math.sin(3 * x) * Math.cos(4 * y));
    const even = await run(input, { length: 0.04 });
    const onBorder = pointsOf(even).filter(([x, y]) => Math.min(x, y, 1 - x, 1 - y) < 1e-12);
    expect(topologyOf(even)).toEqual({ ...CLOSED, border: onBorder.length, euler: 1 });
    const shadows = facesOf(even).map((face) => face.map(([x, y]) => [x, y, 0]));
    expect(sum(shadows.map(areaOf))).toBeCloseTo(1, 10);
    expect(strayOf(even, input)).toBeLessThan(1e-12);
  });

  test('turns needles into even triangles', async () => {
    const strips = 100;
    const points = Array.from({ length: 2 * strips + 2 }, (_, i) => [
      (i >> 1) / strips,
      20 * (i & 1),
      0,
    ]);
    const needles = points.slice(2).map((_, i) => (i & 1 ? [i, i + 1, i + 2] : [i, i + 2, i + 1]));
    const faces = facesOf(await run(triangleMesh(points, needles), { length: 0.2 }));
    expect(sum(faces.map(areaOf))).toBeCloseTo(20, 9);
    expect(Math.min(...faces.map(smallestAngle))).toBeGreaterThan(25);
  });

  test.each([0.03, 0.12])('carries fields, labels and seams over at %f', async (length) => {
    const plain = grid(20);
    const isLeft = (face) => centreOf(face)[0] < 0.35;
    const isLow = (face) => centreOf(face)[1] < 0.5;
    const heat = ([x, y]) => 3 * x - y;
    const uvOf = (face) => face.flatMap(([x, y]) => [x + (isLow(face) ? 0 : 5), y]);
    const input = withTriangleData(
      {
        ...plain,
        vertexAttributes: [createAttribute('heat', 1, Float64Array.from(pointsOf(plain), heat))],
      },
      {
        cellAttributes: [createAttribute('label', 1, Int32Array.from(facesOf(plain), isLeft))],
        cornerAttributes: [
          createAttribute('uv', 2, Float64Array.from(facesOf(plain).flatMap(uvOf))),
        ],
      },
    );
    const even = await run(input, { length });
    const faces = facesOf(even);
    const { cellAttributes, cornerAttributes } = even.cells[0];
    const names = [even.vertexAttributes, cellAttributes, cornerAttributes]
      .flat()
      .map(({ name }) => name);
    expect(names).toEqual(['heat', 'label', 'uv']);
    expect(gap(pointsOf(even).map(heat), even.vertexAttributes[0].values)).toBeLessThan(1e-9);
    expect([...cellAttributes[0].values]).toEqual(faces.map((face) => Number(isLeft(face))));
    expect(sum(faces.filter(isLeft).map(areaOf))).toBeCloseTo(0.35, 10);
    expect(gap(faces.flatMap(uvOf), cornerAttributes[0].values)).toBeLessThan(1e-9);
  });

  test('never blends the labels of vertices', async () => {
    const plain = grid(16);
    const labels = Int32Array.from(pointsOf(plain), ([x]) => (x < 0.49 ? 10 : 20));
    const input = { ...plain, vertexAttributes: [createAttribute('part', 1, labels)] };
    const even = await run(input, { length: 0.05 });
    const expected = pointsOf(even).map(([x]) => (x < 15 / 32 ? 10 : 20));
    const wrong = expected.filter((label, i) => label !== even.vertexAttributes[0].values[i]);
    expect(new Set(findAttribute(even.vertexAttributes, 'part').values)).toEqual(new Set([10, 20]));
    expect(wrong.length / expected.length).toBeLessThan(0.04);
  });

  test('follows curvature, but not creases', async () => {
    const ridge = grid(40, (x) => 0.1 * Math.exp(-(((x - 0.25) / 0.08) ** 2)));
    const options = { length: 0.1, adaptive: true, minLength: 0.02, featureAngle: 60 };
    const faces = facesOf(await run(ridge, options));
    const sideNear = (x) =>
      mean(faces.filter((face) => Math.abs(centreOf(face)[0] - x) < 0.05).flatMap(sidesOf));
    expect(sideNear(0.25)).toBeLessThan(0.04);
    expect(sideNear(0.9)).toBeGreaterThan(0.08);
    expect(mean(faces.map(smallestAngle))).toBeGreaterThan(48);
    expect(mean(facesOf(await run(cube(6), options)).flatMap(sidesOf))).toBeGreaterThan(0.08);
  });

  test('keeps lines, unused vertices and the precision', async () => {
    const plain = grid(12);
    const positions = Float32Array.from([...plain.positions, 5, 5, 5]);
    const input = createMesh(positions, [createBlock('line', [70, 71]), ...plain.cells]);
    const even = await run(input, { length: 0.2 });
    const line = even.cells.find(({ type }) => type === 'line');
    expect(even.positions).toBeInstanceOf(Float32Array);
    expect(pointsOf(even)).toContainEqual([5, 5, 5]);
    expect([...line.indices].map((v) => pointsOf(even)[v])).toEqual(pointsOf(input).slice(70, 72));
    const holders = trianglesOf(even).filter((face) => line.indices.every((v) => face.includes(v)));
    expect(holders).toHaveLength(2);
  });

  test('makes no NaN of degenerate faces', async () => {
    const plain = torus(20);
    const positions = plain.positions.slice();
    for (let vertex = 0; vertex < 390; vertex += 7)
      positions.copyWithin(3 * vertex, 3 * vertex + 3, 3 * vertex + 6);
    const heat = createAttribute('heat', 1, new Float32Array(400).fill(2));
    const even = await run({ ...plain, positions, vertexAttributes: [heat] }, { length: 0.15 });
    expect(topologyOf(even)).toEqual({ ...CLOSED, euler: 0 });
    expect(Math.min(...facesOf(even).map(smallestAngle))).toBeGreaterThan(25);
    expect(new Set(even.vertexAttributes[0].values)).toEqual(new Set([2]));
    const dot = triangleMesh(
      [
        [1, 1, 1],
        [1, 1, 1],
        [1, 1, 1],
      ],
      [[0, 1, 2]],
    );
    expect(contentOf(await run(dot, { adaptive: true }))).toEqual(contentOf(dot));
    expect((await run(createMesh(), {})).positions).toHaveLength(0);
  });

  test('keeps the topology of any soup', () => {
    const property = fc.asyncProperty(fc.nat(), fc.boolean(), async (seed, adaptive) => {
      const soup = randomMesh(seed, 200, 150, ['triangle', 'line']);
      const even = await run(soup, { length: '10%', adaptive, featureAngle: 50 });
      validateMesh(even);
      expect(even.positions.every(Number.isFinite)).toBe(true);
      const proper = (mesh) =>
        triangleMesh(
          pointsOf(mesh),
          trianglesOf(mesh).filter((face) => new Set(face).size === 3),
        );
      const [before, after] = [soup, even].map((mesh) => topologyOf(proper(mesh)));
      expect({ ...after, border: 0 }).toEqual({ ...before, border: 0 });
    });
    return fc.assert(property, { seed: 1, numRuns: 3 });
  });

  test('refuses an absurd length with the size', async () => {
    await expect(run(cube(1), { length: 1e-6 })).rejects.toThrow(/about 1\.4e\+13 triangles/);
  });
});

test('the stage equals the kernel in one chunk', async () => {
  const input = grid(8, (x, y) => x * y);
  const streamed = await forms.stage(input, { length: 0.15 });
  expect(contentOf(streamed)).toEqual(contentOf(remeshMesh(input, { length: 0.15 })));
});

test('the stage gives the same bytes on any threads and memory', async () => {
  const runs = [starvedEngine(), createEngine({ threads: 2, memory: 2 ** 30 })].map((engine) =>
    throughStages(torus(20), remesh({ length: 0.15, chunkSize: 256, engine })),
  );
  const [first, second] = await Promise.all(runs);
  expect(second).toEqual(first);
});

test('the stage holds non-manifold vertices still and counts them', async () => {
  const sheet = grid(16);
  const spine = Array.from({ length: 17 }, (_, i) => 8 * 17 + i);
  const points = [...pointsOf(sheet), ...spine.map((_, i) => [i / 16, 0.5, 0.1])];
  const fin = spine.slice(1).flatMap((vertex, i) => [
    [vertex - 1, vertex, 290 + i],
    [vertex - 1, 290 + i, 289 + i],
  ]);
  const [reports, warnings] = [[], []];
  const listeners = {
    onReport: (one) => reports.push(one),
    onWarning: (one) => warnings.push(one),
  };
  const input = triangleMesh(points, [...trianglesOf(sheet), ...fin]);
  const even = await throughStages(input, remesh({ length: 0.04, ...tiny, ...listeners }));
  const cellsAfter = trianglesOf(even).length;
  expect(reports).toEqual([
    { cellsBefore: 544, cellsAfter, length: 0.04, nonManifoldVertices: 17 },
  ]);
  expect(warnings).toEqual([expect.stringContaining('held still: 17')]);
  expect(topologyOf(even).nonManifold).toBe(16);
  for (const vertex of spine) expect(rowsOf(even.positions, 3)).toContainEqual(points[vertex]);
});

test.each([
  [{ length: 0 }, '--length must be above 0'],
  [{ length: -1 }, '--length must be a length'],
  [{ featureAngle: 200 }, '--feature-angle must be'],
  [{ iterations: 0 }, '--iterations must be'],
  [{ error: 0.1 }, '--error needs --adaptive'],
  [{ length: 0.1, adaptive: true, minLength: 0.2 }, '--min-length must not be above'],
])('refuses %j', (options, message) => {
  expect(() => remeshMesh(cube(1), options)).toThrow(message);
});
