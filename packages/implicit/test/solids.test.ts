import { describe, expect, test } from 'vitest';
import { createBlock, createMesh } from '@meshpipe/core';
import { booleanMesh, offsetMesh, signedDistanceField } from '@meshpipe/implicit';
import { boolean, offset } from '@meshpipe/implicit/stream';
import { contentOf, grid, seededRandom, torus } from '../../../test/support/meshes.js';
import {
  box,
  facetsOf,
  inverted,
  meshOfFacets,
  miswound,
  soupOf,
} from '../../../test/support/solids.js';
import {
  starvedEngine,
  throughStages,
  tiny,
  unorderedStream,
} from '../../../test/support/streams.js';
import { boxField, expectSolid, volumeIn, worst } from './oracles.js';

const centred = box([-0.5, -0.5, -0.5]);
const cube = meshOfFacets(centred);
const quiet = { ...tiny, onWarning: () => undefined };
const random = seededRandom(5);
const points = Array.from({ length: 500 }, () => [0, 0, 0].map(() => 2 * random() - 1));

describe('the signed distance', () => {
  test("is a cube's own, in a soup with degenerate faces too", () => {
    const tip = [0.5, 0.5, 0.5];
    const field = signedDistanceField(
      soupOf([[tip, tip, tip], [tip, [0.5, 0, 0.5], [0.5, -0.5, 0.5]], ...centred]),
    );
    for (const point of [...points, [1, 1, 1], [0, 0, 0], [1, 1, 0], tip]) {
      expect(field(...point)).toBeCloseTo(boxField(0.5)(...point), 12);
    }
  });

  test('has the right sign around a needle with many faces on one side', () => {
    const base = [...Array.from({ length: 20 }, (_, i) => [i / 19 - 0.5, -0.2, 0]), [0, 0.2, 0]];
    const sides = base.map((p, i) => [p, base[(i + 1) % 21], [0, 0, 9]]);
    const floor = base.map((p, i) => [base[(i + 1) % 21], p, [0, 0, 0]]);
    const field = signedDistanceField(meshOfFacets([...sides, ...floor]));
    for (const [x, y, z] of points) expect(field(x, y, 9.1 + z / 10)).toBeGreaterThan(0);
    expect(field(0, 0, 8)).toBeLessThan(0);
  });
});

describe('offset', () => {
  test("grows a cube by Steiner's formula", () => {
    const grown = offsetMesh(cube, { distance: 0.2, cell: 0.04 });
    expect(expectSolid(grown)).toBe(2);
    expect(worst(grown, (...point) => boxField(0.5)(...point) - 0.2)).toBeLessThan(0.002);
    expect(volumeIn(grown) / (2.2 + Math.PI * (3 * 0.2 ** 2 + (4 / 3) * 0.2 ** 3))).toBeCloseTo(
      1,
      2,
    );
  });

  test('shrinks a cube to a sharp one', () => {
    const core = offsetMesh(cube, { distance: '-10%', cell: 0.07, method: 'extended' });
    expect(volumeIn(core)).toBeCloseTo((1 - 0.2 * Math.sqrt(3)) ** 3, 4);
  });

  test('thickens an open sheet', () => {
    expect(expectSolid(offsetMesh(grid(3), { distance: '5%', cell: '4%', shell: true }))).toBe(2);
    expect(() => offsetMesh(grid(3), { distance: '1%', cell: '4%', shell: true })).toThrow(/above/);
  });

  test.each([
    ['a torus', torus(24, 0.1), { distance: '2%', cell: '2.2%' }],
    [
      'a cube',
      meshOfFacets(box([0, 0, 0], 1, 8)),
      { distance: 0, cell: 0.033, method: 'extended' },
    ],
    [
      'a miswound torus',
      soupOf(miswound(facetsOf(torus(16)), 0.2)),
      { distance: '1%', cell: '2.2%' },
    ],
    ['more tiles than a task takes', torus(96), { distance: '-1%', cell: '4%' }],
  ])('of %s is a solid, and the same in any chunks', async (_, mesh, options) => {
    const whole = offsetMesh(mesh, options);
    expectSolid(whole);
    const streamed = await throughStages(mesh, offset({ ...options, ...quiet }));
    expect(contentOf(streamed)).toEqual(contentOf(whole));
  });

  test('keeps float32, unless that is too coarse for the grid', async () => {
    const options = { distance: 0.1, cell: 0.2 };
    const [near, far] = [0, 1e5].map((shift) => ({
      ...cube,
      positions: Float32Array.from(cube.positions, (x) => x + shift),
    }));
    const streamed = await throughStages(near, offset({ ...options, ...tiny }));
    expect(streamed.positions).toBeInstanceOf(Float32Array);
    expect(contentOf(streamed)).toEqual(contentOf(offsetMesh(near, options)));
    expect(offsetMesh(far, options).positions).toBeInstanceOf(Float64Array);
  });

  test('is the same with every store on disk', async () => {
    const options = { distance: 0.1, cell: 0.2 };
    const streamed = await throughStages(cube, offset({ ...options, engine: starvedEngine() }));
    expect(contentOf(streamed)).toEqual(contentOf(offsetMesh(cube, options)));
  });

  test.each([
    [soupOf(centred), 0.1, []],
    [soupOf(centred.slice(1)), 0.1, [/not closed/]],
    [soupOf(inverted(centred)), 0.1, [/faces inwards/]],
    [cube, -1, [/result is empty/]],
  ])('warns of what it doubts, case %#', async (mesh, distance, expected) => {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    await throughStages(mesh, offset({ distance, cell: 0.2, ...tiny, onWarning }));
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  test('refuses what has no result, or an absurd one', () => {
    const cells = (type, ...indices) => createMesh(cube.positions, [createBlock(type, indices)]);
    expect(() => offsetMesh(cube, { distance: 0, cell: 1e-5 })).toThrow(/1.8e\+11 triangles/);
    expect(() => offsetMesh(cube, { distance: 1e4, cell: 0.1 })).toThrow(/triangles/);
    expect(() => offset({ distance: 1, cell: '0%' })).toThrow(/above 0/);
    expect(() => offsetMesh(cells('line', 0, 1), { distance: 1 })).toThrow(/no face/);
    expect(() => offsetMesh(cells('tetra', 0, 1, 2, 3), { distance: 1 })).toThrow(/boundary/);
    expect(offsetMesh(createMesh(), { distance: 1 })).toEqual(createMesh());
  });
});

describe('boolean', () => {
  test.each([
    ['union', 1.875],
    ['intersect', 0.125],
    ['subtract', 0.875],
  ])('%s of two cubes has the exact volume', (operation, volume) => {
    const mesh = booleanMesh(cube, meshOfFacets(box()), { operation, cell: 0.09 });
    expect(expectSolid(mesh)).toBe(2);
    expect(volumeIn(mesh)).toBeCloseTo(volume, 3);
  });

  test('fuses solids that touch, and leaves nothing of one less itself', () => {
    const next = meshOfFacets(box([0.5, -0.5, -0.5]));
    const fused = booleanMesh(cube, next, { operation: 'union', cell: 0.09 });
    expect(expectSolid(fused)).toBe(2);
    expect(volumeIn(fused)).toBeCloseTo(2, 3);
    expect(booleanMesh(cube, cube, { operation: 'subtract', cell: 0.09 })).toEqual(createMesh());
  });

  test('takes an empty mesh for no solid', () => {
    const rest = booleanMesh(cube, createMesh(), { operation: 'subtract', cell: 0.09 });
    expect(volumeIn(rest)).toBeCloseTo(1, 3);
  });

  test('is the same in any chunks', async () => {
    const [a, b] = [torus(20), meshOfFacets(box([0, 0, -1], 9))];
    const options = { operation: 'subtract', cell: '1.2%' };
    const streamed = await throughStages(a, boolean(unorderedStream(b), { ...options, ...tiny }));
    expectSolid(streamed);
    expect(contentOf(streamed)).toEqual(contentOf(booleanMesh(a, b, options)));
  });
});
