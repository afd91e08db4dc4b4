import { pipeline } from 'node:stream/promises';
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { renderMesh } from '@meshpipe/render';
import { render } from '@meshpipe/render/stream';
import { createEngine, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { anyMesh, cube, grid, pointsOf, scattered, torus } from '../../../test/support/meshes.js';
import { collect, starvedEngine, tiny } from '../../../test/support/streams.js';
import { hexCube } from '../../measure/test/solids.js';
import { GLYPHS } from '../dist/legend/glyphs.js';
import { ticksBetween } from '../dist/legend/ticks.js';

const WHITE = '255,255,255';
const hex = (png) => Buffer.from(png).toString('hex');

async function streamed(mesh, options) {
  const pieces = await pipeline(streamMesh(mesh, tiny), render({ ...tiny, ...options }), collect);
  return hex(Buffer.concat(pieces));
}

function look(mesh, options = {}) {
  const { width, height, data } = decode(renderMesh(mesh, { size: '100x100', ...options }));
  const rgb = (x, y) => [...data.subarray(3 * (y * width + x), 3 * (y * width + x) + 3)];
  const colorsIn = (left, top, right, bottom) => {
    const colors = [];
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) colors.push(`${rgb(x, y)}`);
    return colors;
  };
  return { width, height, rgb, colorsIn, all: colorsIn(0, 0, width, height) };
}

function colored(mesh, colorOf) {
  const colors = Uint8Array.from(pointsOf(mesh).flatMap(colorOf));
  return { ...mesh, vertexAttributes: [createAttribute('color', 3, colors)] };
}

const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];

test('an empty mesh gives a blank picture', async () => {
  expect(new Set(look(createMesh()).all)).toEqual(new Set([WHITE]));
  const options = { size: 32, colorBy: 'z' };
  expect(await streamed(createMesh(), options)).toBe(hex(renderMesh(createMesh(), options)));
});

test('a flat square fills the frame evenly, from behind and with sub-pixel triangles too', () => {
  const coarse = look(grid(1));
  expect(new Set(coarse.colorsIn(3, 3, 97, 97)).size).toBe(1);
  expect(coarse.all.filter((color) => color !== WHITE)).toHaveLength(94 * 94);
  expect(look(grid(350)).all).toEqual(coarse.all);
  expect(look(grid(7), { view: 'bottom' }).all).toEqual(coarse.all);
});

test('edges are anti-aliased: the ink in a triangle is its area', () => {
  const triangle = createMesh(
    [0, 0, 0, 1, 0.3, 0, 0.4, 1, 0],
    [createBlock('triangle', [0, 1, 2])],
  );
  const picture = look(colored(triangle, () => [0, 0, 0]));
  const reds = picture.all.map((color) => parseInt(color));
  const ink = reds.reduce((sum, red) => sum + (255 - red) / (255 - picture.rgb(50, 55)[0]), 0);
  expect(ink / 94 ** 2).toBeCloseTo(0.44, 2);
  expect(new Set(reds).size).toBeGreaterThan(6);
});

test('one side gives a picture in the shape of the mesh', () => {
  const wide = { ...grid(1), positions: grid(1).positions.map((x, i) => (i % 3 ? x : 2 * x)) };
  expect(look(wide, { size: 200 })).toMatchObject({ width: 200, height: 106 });
});

test.each([
  ['front', 'y', [0.5, 0.5, 1], 0, 1],
  ['right', 'y', [1, 0.5, 0.5], -2, 1],
  ['top', 'y', [0.5, 1, 0.5], 0, -2],
  ['front', 'z', [0.5, 0, 0.5], 0, 2],
  ['top', 'z', [0.5, 0.5, 1], 0, 1],
  ['1,0,0', 'z', [1, 0.5, 0.5], 1, 2],
])(
  'the view %s with %s up shows the near side, unmirrored',
  (view, up, middle, across, upwards) => {
    const { rgb } = look(
      colored(cube(1), (point) => point.map((x) => 200 * x)),
      { view, up },
    );
    rgb(50, 50).forEach((level, axis) =>
      expect(Math.abs(level - 200 * middle[axis])).toBeLessThan(6),
    );
    const growth = (axis, from, to) =>
      (rgb(...to).at(Math.abs(axis)) - rgb(...from).at(Math.abs(axis))) * (axis < 0 ? -1 : 1);
    expect(growth(across, [10, 50], [90, 50])).toBeGreaterThan(150);
    expect(growth(upwards, [50, 90], [50, 10])).toBeGreaterThan(150);
  },
);

test('a wireframe shows the rings of a polygon, and none of its diagonals', () => {
  const positions = [...SQUARE, ...SQUARE.map((x, i) => (i % 3 < 2 ? 0.4 + 0.2 * x : 0))];
  const polygon = {
    ...createBlock('polygon', [0, 1, 2, 3, 4, 5, 6, 7], [0, 8]),
    loopStarts: Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0),
  };
  const { rgb, colorsIn } = look(createMesh(positions, [polygon]), { wireframe: true });
  expect(new Set([...colorsIn(5, 5, 95, 38), ...colorsIn(5, 5, 38, 95)]).size).toBe(1);
  expect(`${rgb(50, 50)}`).toBe(WHITE);
  for (const x of [3, 40, 59, 96]) expect(rgb(x, 50)[2]).toBeLessThan(rgb(20, 50)[2] - 20);
});

test('points and lines are drawn where they are', () => {
  const dots = look(createMesh(SQUARE));
  const wire = look(createMesh(SQUARE, [createBlock('line', [0, 2])]));
  expect([dots.rgb(3, 3), dots.rgb(96, 96), wire.rgb(50, 49)].map(String)).not.toContain(WHITE);
  expect([dots.rgb(50, 49), wire.rgb(30, 30)].map(String)).toEqual([WHITE, WHITE]);
  expect(`${look(createMesh([5, 5, 5])).rgb(50, 50)}`).not.toBe(WHITE);
});

test('a volume is drawn as its skin', () => {
  const options = { view: 'iso', up: 'z' };
  const [volume, surface] = [hexCube(3), cube(1)].map((mesh) => look(mesh, options));
  for (const [x, y] of [
    [50, 25],
    [30, 60],
    [70, 60],
  ])
    expect(volume.rgb(x, y)).toEqual(surface.rgb(x, y));
});

test('labels get distinct colours, which the legend repeats', () => {
  const picture = look(hexCube(4), { size: '300x200', view: 'front', colorBy: 'layer' });
  const layers = [30, 75, 125, 170].map((y) => picture.rgb(120, y));
  expect(new Set(layers.map(String)).size).toBe(4);
  const legend = picture.colorsIn(240, 0, 300, 200).map((color) => color.split(',').map(Number));
  for (const layer of layers) {
    const matches = legend.filter((color) => color.every((x, i) => Math.abs(x - layer[i]) < 5));
    expect(matches.length).toBeGreaterThan(100);
  }
});

test('a face on a solid shows only where it has a value of its own', () => {
  const solid = hexCube(1);
  const top = (layer) => {
    const cellAttributes = [createAttribute('layer', 1, Int32Array.of(layer))];
    const cells = [{ ...createBlock('quad', [4, 5, 7, 6]), cellAttributes }, ...solid.cells];
    return look({ ...solid, cells }, { size: '200x100', view: 'top', colorBy: 'layer' }).rgb(
      70,
      50,
    );
  };
  expect(top(0)).toEqual(top(1));
  expect(top(2)).not.toEqual(top(1));
});

test('a vector is shown by its length, like the coordinate that it equals', () => {
  const mesh = grid(4);
  const flow = Float64Array.from(pointsOf(mesh).flatMap(([, y]) => [-3 * y, 4 * y]));
  const withFlow = { ...mesh, vertexAttributes: [createAttribute('flow', 2, flow)] };
  const [byFlow, byY] = ['flow', 'y'].map((colorBy) =>
    look(withFlow, { size: '300x100', colorBy }),
  );
  for (const y of [10, 50, 90]) expect(byFlow.rgb(120, y)).toEqual(byY.rgb(120, y));
  expect(byY.rgb(120, 10)[1]).toBeGreaterThan(byY.rgb(120, 90)[1] + 100);
});

test('a legend has round numbers that can be told apart, and every ASCII letter', () => {
  const texts = (least, greatest) => ticksBetween(least, greatest).map(({ text }) => text);
  expect(texts(0, 1)).toEqual(['0', '0.2', '0.4', '0.6', '0.8', '1']);
  expect(texts(5_432_100.25, 5_432_101.75)).toEqual([
    '5432100.25',
    '5432100.5',
    '5432101',
    '5432101.5',
    '5432101.75',
  ]);
  expect(texts(-2e-9, 2e-9)).toEqual(['-2e-9', '-1e-9', '0', '1e-9', '2e-9']);
  expect(texts(7, 7)).toEqual(['7']);
  for (let code = 33; code < 127; code++) expect(GLYPHS[String.fromCharCode(code)]).toBeDefined();
});

test('a stream gives the bytes of the kernel, for any mesh with no solids', async () => {
  const colorBy = fc.constantFrom(undefined, 'label', 'uv', 'id', 'z');
  await fc.assert(
    fc.asyncProperty(anyMesh, colorBy, fc.boolean(), async (any, name, wireframe) => {
      const cells = any.cells.filter(({ type }) => type !== 'tetra' && type !== 'polyhedron');
      const mesh = { ...any, cells };
      const options = { size: 48, wireframe, colorBy: cells.length > 0 ? name : undefined };
      expect(await streamed(mesh, options)).toBe(hex(renderMesh(mesh, options)));
    }),
    { numRuns: 10 },
  );
});

test('chunks leave no trace on a volume', async () => {
  const options = { size: 200, wireframe: true, colorBy: 'layer' };
  expect(await streamed(hexCube(12), options)).toBe(hex(renderMesh(hexCube(12), options)));
});

test('order, threads and memory change no byte of a picture of several bands', async () => {
  const [mesh, options] = [torus(40, 0.1), { size: 360, wireframe: true }];
  const expected = hex(renderMesh(scattered(mesh), options));
  const engine = createEngine({ threads: 2, memory: 2 ** 30 });
  expect(await streamed(mesh, { ...options, engine })).toBe(expected);
  await engine.close();
  const small = createEngine({ threads: 1, memory: 2 ** 28 });
  expect(await streamed(mesh, { ...options, engine: small })).toBe(expected);
});

test('bad options are refused with their cause', async () => {
  expect(() => render({ size: '10x' })).toThrow('--size');
  expect(() => render({ view: '0,0,0' })).toThrow('--view');
  expect(() => render({ view: 'constructor' })).toThrow('--view');
  expect(() => render({ up: 'w' })).toThrow('--up');
  await expect(streamed(hexCube(1), { colorBy: 'heat' })).rejects.toThrow(/"heat".*"layer", "x"/);
  await expect(streamed(grid(1), { engine: starvedEngine() })).rejects.toThrow('--memory');
});
