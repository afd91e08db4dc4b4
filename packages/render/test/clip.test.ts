import { pipeline } from 'node:stream/promises';
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { renderMesh } from '@meshpipe/render';
import { render } from '@meshpipe/render/stream';
import { streamMesh } from '@meshpipe/stream';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { collect, tiny } from '../../../test/support/streams.js';

const SIDES = ['0462', '1375', '0154', '2673', '0231', '4576'].map((side) => [...side].map(Number));
const halves = ([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
];

/** Those of n × n × n unit cubes that `keeps` picks, as hexahedra or as polyhedra of `faces`. */
function cubes(n, faces, keeps = () => true) {
  const placeOf = (i, side) => [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)];
  const kept = Array.from({ length: n ** 3 }, (_, i) => placeOf(i, n)).filter(keeps);
  const corners = faces?.flat() ?? [0, 1, 3, 2, 4, 5, 7, 6];
  const used = new Map();
  const indices = kept.flatMap((place) =>
    corners.map((corner) => {
      const key = `${placeOf(corner, 2).map((step, axis) => step + place[axis])}`;
      if (!used.has(key)) used.set(key, used.size);
      return used.get(key);
    }),
  );
  const offsets = faces && [0, ...kept.map((_, i) => (i + 1) * corners.length)];
  const starts = faces?.flatMap((face, f) => face.map((_, i) => f > 0 && i === 0));
  const block = {
    ...createBlock(faces ? 'polyhedron' : 'hexahedron', indices, offsets),
    loopStarts: faces && Uint8Array.from(kept.flatMap(() => starts)),
    cellAttributes: [
      createAttribute(
        'layer',
        1,
        Int32Array.from(kept, ([, y]) => y),
      ),
    ],
  };
  return createMesh(
    [...used.keys()].flatMap((key) => key.split(',').map(Number)),
    [block],
  );
}

const pixels = (mesh, options) => decode(renderMesh(mesh, { size: '90x90', ...options })).data;
const differences = (a, b) => a.filter((value, i) => Math.abs(value - b[i]) > 40).length;

test.each([
  [{ clip: true }, ([, y]) => y >= 2],
  [{ clipNormal: 'z', clipAt: 1.6 }, ([, , z]) => z < 2],
  [{ clipNormal: '-x', clipAt: '25%' }, ([x]) => x >= 1],
  [{ clipNormal: '-x', clipAt: 3 }, ([x]) => x >= 3],
  [{ clipNormal: [1, 0, 1] }, ([x, , z]) => x + z < 3],
])('%j draws whole cells of one side', (clip, keeps) => {
  const options = { wireframe: true, colorBy: 'layer' };
  const expected = pixels(cubes(4, undefined, keeps), options);
  expect(differences(pixels(cubes(4), { ...options, ...clip }), expected)).toBeLessThan(10);
  expect(differences(pixels(cubes(4), options), expected)).toBeGreaterThan(300);
});

test('a streamed cutaway of polyhedra is that of the whole mesh', async () => {
  const mesh = cubes(9, SIDES);
  const options = { size: 90, clipNormal: '1,-2,1', wireframe: true };
  const pieces = await pipeline(streamMesh(mesh, tiny), render({ ...tiny, ...options }), collect);
  expect(Buffer.concat(pieces).equals(renderMesh(mesh, options))).toBe(true);
});

test('a wireframe shows no edge within a flat side of a polyhedron', () => {
  const options = { wireframe: true, colorBy: 'layer', size: '200x200', view: 'top' };
  const [whole, cut] = [SIDES, SIDES.flatMap(halves)].map((faces) =>
    pixels(cubes(1, faces), options),
  );
  expect(differences(whole, cut)).toBe(0);
});

test('polyhedra side by side differ in colour', () => {
  const top = pixels(cubes(2, SIDES), { view: 'top' });
  const colors = [25, 65].flatMap((y) =>
    [25, 65].map((x) => `${top.subarray(3 * (90 * y + x), 3 * (90 * y + x + 1))}`),
  );
  expect(new Set(colors).size).toBe(4);
});

test('a face is cut away with the solid that it lies on', () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, -1, 0, 0, 9];
  const solids = createBlock('tetra', [0, 2, 1, 3, 0, 1, 2, 4]);
  const faced = createMesh(positions, [createBlock('triangle', [0, 1, 4]), solids]);
  const options = { clipNormal: '-z', clipAt: 2.5 };
  const isBlank = (mesh) => pixels(mesh, options).every((value) => value === 255);
  expect(isBlank(faced)).toBe(true);
  expect(isBlank({ ...faced, cells: faced.cells.slice(0, 1) })).toBe(false);
});

test('a plane that cannot cut is refused', () => {
  expect(() => pixels(cubes(2), { clipAt: 7 })).toThrow('runs from 0 to 2');
  expect(() => pixels(cubes(2), { clipAt: '120%' })).toThrow('--clip-at must be');
  expect(() => pixels(cubes(2), { clipNormal: '0,0,0' })).toThrow('--clip-normal must be');
  expect(new Set(pixels(createMesh(), { clip: true }))).toEqual(new Set([255]));
});

test.each([
  ['right-handed', [0, 2, 1, 3]],
  ['inverted', [0, 1, 2, 3]],
])('the edges behind a %s sliver stay hidden', (_, corners) => {
  const ofDepth = (depth) =>
    createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0.3, 0.3, -depth], [createBlock('tetra', corners)]);
  const options = { view: [0, 0, 1], wireframe: true };
  const sliver = pixels(ofDepth(0.001), options);
  expect(differences(sliver, pixels(ofDepth(0.5), options))).toBe(0);
  expect(differences(sliver, pixels(ofDepth(0.5), { view: [0, 0, 1] }))).toBeGreaterThan(0);
});
