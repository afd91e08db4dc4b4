import { Readable } from 'node:stream';
import { createBlock, createMesh } from '@meshpipe/core';
import { distanceOfMeshes } from '@meshpipe/measure';
import { distance } from '@meshpipe/measure/stream';
import { createEngine, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  anyMesh,
  cube,
  grid,
  pointsOf,
  scattered,
  seededRandom,
  torus,
} from '../../../test/support/meshes.js';
import { starvedEngine, tiny } from '../../../test/support/streams.js';
import { hexCube } from './solids.js';

const streamed = (a, b, options) =>
  distance(streamMesh(a, tiny), streamMesh(b, tiny), { ...tiny, ...options });

function closeToAll(value) {
  if (typeof value === 'number') return expect.closeTo(value, 10);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, closeToAll(part)]));
}

test('a square and a ramp over it are as far apart as calculus says', () => {
  const report = distanceOfMeshes(
    grid(3),
    grid(1, (x) => x),
  );
  const along = (largest) => ({
    hausdorff: expect.closeTo(largest, 12),
    mean: expect.closeTo(largest / 2, 3),
    rms: expect.closeTo(largest / Math.sqrt(3), 3),
    samples: expect.closeTo(200_000, -2),
  });
  expect(report).toMatchObject({ aToB: along(Math.SQRT1_2), bToA: along(1), hausdorff: 1 });
  expect(report.rms).toBeCloseTo(0.5, 3);
  expect(report.diagonal).toBeCloseTo(Math.SQRT2, 12);
  expect(report.relative.rms).toBeCloseTo(0.5 / Math.SQRT2, 3);
});

test('samples follow area, and not the count of triangles', () => {
  const ramp = grid(40);
  const positions = Float64Array.from(pointsOf(ramp).flatMap(([x, y]) => [x ** 3, y, x ** 3]));
  const { aToB } = distanceOfMeshes({ ...ramp, positions }, grid(1), { samples: 20_000 });
  expect(aToB.mean).toBeCloseTo(0.5, 2);
});

test('a thin spike that no sample meets still sets the Hausdorff distance', async () => {
  const spiked = grid(40, (x, y) => (x === 0.5 && y === 0.5 ? 0.01 : x / 1000));
  for (const measure of [distanceOfMeshes, streamed]) {
    expect((await measure(spiked, grid(20), { samples: 100 })).hausdorff).toBeCloseTo(0.01, 15);
  }
});

test('wires are sampled by length', () => {
  const wire = createMesh([0, 0, 0, 0, 0, 0.1, 0, 0, 1], [createBlock('line', [0, 1, 1, 2])]);
  const { aToB, bToA } = distanceOfMeshes(wire, createMesh([3, 4, 0.5]), { samples: 1000 });
  expect(aToB.rms).toBeCloseTo(Math.sqrt(25 + 1 / 12), 3);
  expect(bToA).toMatchObject({ hausdorff: 5, mean: 5, samples: 1 });
});

test('clouds give what brute force does', async () => {
  const random = seededRandom(5);
  const cloud = (length, shift) => createMesh(Array.from({ length }, () => random() + shift));
  for (const shift of [0, 0.5, 10]) {
    const [a, b] = [cloud(1500, 0), cloud(3000, shift)];
    const targets = pointsOf(b);
    const gaps = pointsOf(a).map(([x, y, z]) =>
      Math.min(...targets.map((q) => Math.hypot(x - q[0], y - q[1], z - q[2]))),
    );
    const mean = gaps.reduce((sum, gap) => sum + gap) / gaps.length;
    const expected = closeToAll({ hausdorff: Math.max(...gaps), mean, samples: 500 });
    expect((await streamed(a, b)).aToB).toMatchObject(expected);
  }
});

test('a volume counts as its skin, in chunks too', async () => {
  const options = { samples: 2000 };
  const whole = distanceOfMeshes(hexCube(13), cube(2), options);
  expect(whole.hausdorff).toBeLessThan(1e-14);
  expect(await streamed(hexCube(13), cube(2), options)).toEqual(closeToAll(whole));
});

test('a stream gives what the kernel does, for any mesh with no solids', async () => {
  const noSolids = anyMesh.map((mesh) => ({
    ...mesh,
    cells: mesh.cells.filter(({ type }) => type !== 'tetra' && type !== 'polyhedron'),
  }));
  await fc.assert(
    fc.asyncProperty(noSolids, noSolids, async (a, b) => {
      const options = { samples: 300, onWarning: () => undefined };
      expect(await streamed(a, b, options)).toEqual(closeToAll(distanceOfMeshes(a, b, options)));
    }),
    { numRuns: 8 },
  );
});

test('order and chunks change only rounding; threads and memory change nothing', async () => {
  const [a, b, options] = [torus(40, 0.1), torus(17), { samples: 5000 }];
  const report = await streamed(a, b, options);
  expect(report).toEqual(closeToAll(distanceOfMeshes(scattered(a), scattered(b), options)));
  expect(await streamed(a, b, { ...options, engine: starvedEngine() })).toEqual(report);
  const engine = createEngine({ threads: 2, memory: 2 ** 30 });
  expect(await streamed(a, b, { ...options, engine })).toEqual(report);
  await engine.close();
  expect((await streamed(a, b, { ...options, seed: 2 })).rms).not.toBe(report.rms);
});

test('nothing is at distance 0 from nothing, and infinitely far from anything else', async () => {
  const warnings = [];
  const options = { samples: 100, onWarning: (message) => warnings.push(message) };
  expect(await streamed(createMesh(), createMesh(), options)).toMatchObject({
    hausdorff: 0,
    rms: 0,
  });
  expect(await streamed(grid(1), createMesh(), options)).toMatchObject({
    hausdorff: Infinity,
    bToA: { hausdorff: 0, samples: 0 },
  });
  expect(warnings).toEqual([expect.stringContaining('empty')]);
});

test('bad options and a failed second input are reported', async () => {
  await expect(streamed(grid(1), grid(1), { samples: 0 })).rejects.toThrow('--samples');
  expect(() => distanceOfMeshes(grid(1), grid(1), { seed: 0.5 })).toThrow('--seed');
  const failed = new Readable({ objectMode: true }).destroy(new Error('the disk is gone'));
  await expect(distance(streamMesh(torus(30), tiny), failed, tiny)).rejects.toThrow('disk is gone');
});
