import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  buildOctree,
  fieldSurfaceMesh,
  intersectFields,
  isosurfaceMesh,
  sampleField,
  subtractFields,
  trilinearField,
  uniteFields,
} from '@meshpipe/implicit';
import { fieldSurface, isosurface } from '@meshpipe/implicit/stream';
import { gatherMesh } from '@meshpipe/stream';
import { contentOf, pointsOf, seededRandom, trianglesOf } from '../../../test/support/meshes.js';
import { chunksOf, tiny } from '../../../test/support/streams.js';
import { ball, boxField, expectSolid, volumeIn, worst } from './oracles.js';

const volume = (size, values) => ({ size, origin: [0, 0, 0], spacing: [1, 1, 1], values });
const bounds = { min: [-1, -1, -1], max: [1, 1, 1] };

function noise(size, seed) {
  const random = seededRandom(seed);
  const length = size[0] * size[1] * size[2];
  // Many values are exactly on the level.
  return volume(
    size,
    Int8Array.from({ length }, () => Math.floor(4 * random()) - 1),
  );
}

describe('a volume', () => {
  test('with one node inside gives an octahedron', () => {
    const mesh = isosurfaceMesh(volume([3, 3, 3], new Float32Array(27).fill(-1).with(13, 1)));
    expect([pointsOf(mesh).length, trianglesOf(mesh).length]).toEqual([6, 8]);
    expect(volumeIn(mesh)).toBeCloseTo(1 / 6, 12);
  });

  test('gives a solid in each of the 255 cases', () => {
    for (let mask = 1; mask < 256; mask++) {
      const values = Uint8Array.from({ length: 8 }, (_, corner) => (mask >> corner) & 1);
      const mesh = isosurfaceMesh(volume([2, 2, 2], values), { level: 0.5 });
      expectSolid(mesh);
      expect(volumeIn(mesh)).toBeGreaterThan(0);
    }
  });

  test('of noise gives a solid whose vertices are apart, across blocks too', () => {
    const size = fc.shuffledSubarray([5, 6, 35], { minLength: 3 });
    const holds = (size, seed) => {
      const mesh = isosurfaceMesh(noise(size, seed));
      expectSolid(mesh);
      expect(new Set(pointsOf(mesh).map(String)).size).toBe(pointsOf(mesh).length);
    };
    fc.assert(fc.property(size, fc.nat(), holds), { seed: 1, numRuns: 6 });
  });

  test('that is all inside gives its box, with its spacing', () => {
    const full = { ...volume([70, 40, 3], new Uint8Array(8400).fill(1)), spacing: [1, 2, 30] };
    expect(volumeIn(isosurfaceMesh(full)) / (69 * 78 * 60)).toBeCloseTo(1, 2);
  });

  test('counts NaN as outside', () => {
    const values = new Float32Array(27).fill(NaN).with(13, -1);
    const mesh = isosurfaceMesh(volume([3, 3, 3], values), { inside: 'below' });
    expect(volumeIn(mesh)).toBeCloseTo(1 / 6, 12);
  });

  test('in parts gives the same triangles', async () => {
    const whole = noise([34, 33, 2], 2);
    const parts = [whole.values.slice(0, 999), whole.values.slice(999)];
    const source = Readable.from(parts.map((values) => ({ ...whole, values })));
    const streamed = await gatherMesh(await chunksOf(source, isosurface(tiny)));
    expect(contentOf(streamed)).toEqual(contentOf(isosurfaceMesh(whole)));
  });

  test('with too few values is refused', () => {
    expect(() => isosurfaceMesh(volume([2, 2, 2], new Uint8Array(7)))).toThrow(/needs 8 values/);
  });
});

describe('a function', () => {
  test('is sampled only near its surface if its slope is known, with the same result', () => {
    let calls = 0;
    const counted = (...point) => (calls++, ball(0.3)(...point));
    const banded = fieldSurfaceMesh(counted, { bounds, cell: 0.031, slope: 1 });
    expect(calls).toBeLessThan(66 ** 3 / 20);
    expect(banded).toEqual(fieldSurfaceMesh(ball(0.3), { bounds, cell: 0.031 }));
    expect(expectSolid(banded)).toBe(2);
  });

  test('loses three quarters of its error when the cell is halved', () => {
    const [coarse, fine] = [0.2, 0.1].map(
      (cell) =>
        (4 / 3) * Math.PI * 0.93 ** 3 - volumeIn(fieldSurfaceMesh(ball(0.93), { bounds, cell })),
    );
    expect(coarse / fine).toBeCloseTo(4, 0);
  });

  test("keeps a tilted box's faces and edges with extended marching cubes", async () => {
    const [c, s] = [Math.cos(0.5), Math.sin(0.5)];
    const tilted = (x, y, z) => {
      const v = c * y - s * x;
      return boxField(0.5)(c * x + s * y, c * v + s * z, c * z - s * v);
    };
    const options = { bounds, cell: 0.05, slope: 1, method: 'extended' };
    const mesh = fieldSurfaceMesh(tilted, options);
    expect(expectSolid(mesh)).toBe(2);
    expect(worst(mesh, tilted)).toBeLessThan(2e-4);
    const plain = fieldSurfaceMesh(tilted, { ...options, method: 'plain' });
    expect(Math.abs(1 - volumeIn(mesh))).toBeLessThan((1 - volumeIn(plain)) / 20);
    const streamed = await gatherMesh(
      await chunksOf(fieldSurface(tilted, { ...options, ...tiny })),
    );
    expect(contentOf(streamed)).toEqual(contentOf(mesh));
  });

  test.each(['plain', 'extended'])('gives a solid even if its slope is wrong: %s', (method) => {
    const wild = (x, y, z) => 3 * Math.sin(1e3 * x * y + 777 * z * x + 99 * y);
    const bounds = { min: [0, 0, 0], max: [40, 36, 4] };
    expectSolid(fieldSurfaceMesh(wild, { bounds, cell: 1, slope: 1, method }));
  });

  test('on an absurd grid is refused with the size', () => {
    expect(() => fieldSurface(ball(1), { bounds, cell: 1e-5 })).toThrow(/about 3.6e\+11 triangles/);
  });
});

test('trilinear interpolation is exact for a trilinear field', () => {
  const field = (x, y, z) => 1 + x - 2 * y + 3 * x * z + x * y * z;
  const interpolated = trilinearField(sampleField(field, { bounds, cell: 0.4 }));
  expect(interpolated(0.13, -0.77, 0.5)).toBeCloseTo(field(0.13, -0.77, 0.5), 12);
  expect(interpolated(5, 1, -1)).toBeCloseTo(field(1, 1, -1), 12);
});

test('fields combine as sets do', () => {
  const [a, b] = [ball(1), (x, y, z) => ball(1)(x - 1, y, z)];
  const insides = (field) => [-0.5, 0.5, 1.5, 2.5].map((x) => +(field(x, 0, 0) < 0)).join('');
  const combined = [uniteFields, intersectFields, subtractFields].map((join) => join(a, b));
  expect(combined.map(insides)).toEqual(['1110', '0100', '1000']);
});

describe('an octree', () => {
  const field = ball(0.7);
  const [coarse, fine] = [5, 6].map((depth) => buildOctree(field, { bounds, depth }));

  test('grows with the area, and has the right colours', () => {
    expect(fine.leafCount / coarse.leafCount).toBeCloseTo(4, 0);
    const colors = [0.1, 0.7, 0.95].map((x) => fine.colorAt(x, 0.01, 0.01));
    expect(colors).toEqual(['inside', 'grey', 'outside']);
  });

  test('with a tolerance keeps to it on the surface, in far fewer cells', () => {
    const adaptive = buildOctree(field, { bounds, depth: 9, tolerance: 0.01 });
    expect(adaptive.leafCount).toBeLessThan(fine.leafCount / 8);
    const surface = fieldSurfaceMesh(field, { bounds, cell: 0.1, method: 'extended' });
    expect(worst(surface, adaptive.valueAt)).toBeLessThan(0.01);
  });
});
