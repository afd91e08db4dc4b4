import { boundsOf, countCells, validateMesh } from '@meshpipe/core';
import { generateMesh } from '@meshpipe/shapes';
import { generate } from '@meshpipe/shapes/stream';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contentOf, pointsOf, topologyOf, trianglesOf } from '../../../test/support/meshes.js';
import { checkStream, collect, tiny } from '../../../test/support/streams.js';
import { blueprintOf } from '../dist/generate-mesh.js';

const quiet = { ...tiny, onWarning() {} };

function volumeOf(mesh) {
  const points = pointsOf(mesh);
  return trianglesOf(mesh).reduce((sum, triangle) => {
    const [[a, b, c], [d, e, f], [g, h, i]] = triangle.map((vertex) => points[vertex]);
    return sum + (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6;
  }, 0);
}

describe.each(['sphere', 'torus', 'terrain', 'grid', 'points'])('%s', (shape) => {
  it('streams the mesh of the kernel', async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 5000 }), fc.nat(), async (cells, seed) => {
        const chunks = await collect(generate({ shape, cells, seed, ...quiet }));
        checkStream(chunks, 256);
        const expected = generateMesh({ shape, cells, seed });
        validateMesh(expected);
        expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(expected));
      }),
      { numRuns: 6 },
    );
  });

  it('comes within 1% of the count', () => {
    fc.assert(
      fc.property(fc.double({ min: 3, max: 12, noNaN: true }), fc.nat(999), (power, more) => {
        const cells = Math.min(1e12, Math.floor(10 ** power) + more);
        const { elements } = blueprintOf({ shape, cells, seed: 1 });
        expect(Math.abs(elements - cells)).toBeLessThanOrEqual(0.01 * cells);
      }),
      { numRuns: 300 },
    );
  });

  it('follows the seed only if it is random', () => {
    const [a, b] = [1, 2].map((seed) => `${generateMesh({ shape, cells: 500, seed }).positions}`);
    expect(a !== b).toBe(shape === 'terrain' || shape === 'points');
  });
});

it.each([
  ['sphere', 2, (4 / 3) * Math.PI],
  ['torus', 0, 2 * Math.PI ** 2 * 0.16],
])('closes the %s, facing out', (shape, euler, volume) => {
  for (const cells of [1, 50, 777]) {
    const topology = topologyOf(generateMesh({ shape, cells }));
    expect(topology).toEqual({ border: 0, nonManifold: 0, clashing: 0, euler });
  }
  expect(volumeOf(generateMesh({ shape, cells: 20_000 })) / volume).toBeCloseTo(1, 2);
});

it('makes the grid a unit square that faces up', () => {
  const mesh = generateMesh({ shape: 'grid', cells: 200 });
  expect([countCells(mesh), mesh.positions.length / 3]).toEqual([200, 121]);
  const lifted = mesh.positions.map((value, i) => (i % 3 === 2 ? 3 : value));
  expect(volumeOf({ ...mesh, positions: lifted })).toBeCloseTo(1, 6);
});

it('spreads exactly as many points as asked over the cube', () => {
  const mesh = generateMesh({ shape: 'points', cells: 27_001 });
  const counts = Array(27).fill(0);
  for (const point of pointsOf(mesh)) counts[point.reduce((at, x) => 3 * at + ((3 * x) | 0), 0)]++;
  expect(counts.reduce((a, b) => a + b)).toBe(27_001);
  expect(counts.filter((count) => Math.abs(count - 1000) > 120)).toEqual([]);
  expect(Math.min(...boundsOf(mesh.positions).min)).toBeGreaterThanOrEqual(0);
});

it('keeps the front near the square root of the size', async () => {
  const open = new Set();
  let widest = 0;
  for await (const { keys, closes } of generate({ shape: 'sphere', cells: 400_000, ...tiny })) {
    for (const key of keys) open.add(key);
    for (const key of closes) open.delete(key);
    widest = Math.max(widest, open.size);
  }
  expect(open.size).toBe(0);
  expect(widest).toBeLessThan(4 * Math.sqrt(400_000));
});

it('agrees on vertices whose names pass 2^32', () => {
  const tiling = blueprintOf({ shape: 'terrain', cells: 1e11, seed: 1 }).cut(256);
  const placeOf = new Map();
  let repeats = 0;
  for (let index = tiling.length - 8; index < tiling.length; index++) {
    const { mesh, shared, names } = tiling.tile(index);
    expect(mesh.positions).toBeInstanceOf(Float64Array);
    names.forEach((name, i) => {
      const place = pointsOf(mesh)[shared[i]];
      if (placeOf.has(name)) repeats++;
      expect(placeOf.get(name) ?? place).toEqual(place);
      placeOf.set(name, place);
    });
  }
  expect(Math.min(...placeOf.keys())).toBeGreaterThan(2 ** 32);
  expect(repeats).toBeGreaterThan(40);
});

it('gives the same chunks on any threads', async () => {
  const engine = createEngine({ threads: 2 });
  const options = { shape: 'terrain', cells: 3000, ...tiny };
  const threaded = await collect(generate({ ...options, engine }));
  await engine.close();
  expect(threaded).toEqual(await collect(generate(options)));
});

it('names a bad option, and warns of a count that it cannot reach', async () => {
  expect(() => generate({ shape: 'toString' })).toThrow('sphere, torus');
  expect(() => generate({ shape: 'grid', cells: 1.5 })).toThrow('--cells');
  expect(() => generate({ shape: 'grid', seed: NaN })).toThrow('--seed');
  const warnings = [];
  await collect(generate({ shape: 'sphere', cells: 2, onWarning: (line) => warnings.push(line) }));
  expect(warnings).toEqual([expect.stringContaining('12 cells')]);
});
