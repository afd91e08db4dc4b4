import { countCells, createMesh } from '@meshpipe/core';
import { cropMesh } from '@meshpipe/edit';
import { crop } from '@meshpipe/edit/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { anyMesh, contentOf, grid, pointsOf, trianglesOf } from '../../../test/support/meshes.js';
import { checkStream, chunksOf, tiny } from '../../../test/support/streams.js';

const anyOptions = (size) =>
  fc.record({
    box: fc.tuple(fc.nat(70), fc.nat(70), fc.nat(70)).map((shares) => {
      const [x, y, width] = shares.map((share) => (size * share) / 101);
      return { min: [x + 1e-4, y + 1e-4, -Infinity], max: [x + width + 2e-4, Infinity, size] };
    }),
    rule: fc.constantFrom('center', 'all', 'any'),
    invert: fc.boolean(),
  });

const cropped = (mesh, options) => chunksOf(streamMesh(mesh, tiny), crop({ ...options, ...tiny }));

it('keeps the cells that its rule names, and only their vertices', () => {
  const mesh = grid(16);
  const cornersOf = (any) => trianglesOf(any).map((cell) => cell.map((v) => points(any)[v]));
  const cache = new Map();
  const points = (any) => cache.get(any) ?? cache.set(any, pointsOf(any)).get(any);
  fc.assert(
    fc.property(anyOptions(1), (options) => {
      const { box, rule, invert } = options;
      const isIn = (point) => point.every((x, k) => x >= box.min[k] && x <= box.max[k]);
      const holds = {
        center: ([a, b, c]) => isIn(a.map((x, k) => (x + b[k] + c[k]) / 3)),
        all: (corners) => corners.every(isIn),
        any: (corners) => corners.some(isIn),
      }[rule];
      const result = cropMesh(mesh, options);
      expect(cornersOf(result)).toEqual(cornersOf(mesh).filter((cell) => holds(cell) !== invert));
      expect(pointsOf(result).length).toBe(new Set(trianglesOf(result).flat()).size);
    }),
  );
});

it('counts the walls to the box', () => {
  const box = { min: [0, 0, 0.1], max: [0.5, 1, 0.1] };
  const sheet = grid(1, () => 0.1);
  expect(countCells(cropMesh(sheet, { box }))).toBe(1);
  const cloud = createMesh([0.5, 1, 0.1, 0.6, 1, 0.1]);
  expect(pointsOf(cropMesh(cloud, { box }))).toEqual([[0.5, 1, 0.1]]);
  expect(pointsOf(cropMesh(cloud, { box, invert: true }))).toEqual([[0.6, 1, 0.1]]);
});

it.each([
  ['any mesh', anyMesh, 20],
  ['a surface', fc.constant(grid(40)), 1],
])('streams %s as the kernel crops it', async (_, meshes, size) => {
  await fc.assert(
    fc.asyncProperty(meshes, anyOptions(size), async (mesh, options) => {
      const chunks = await cropped(mesh, options);
      checkStream(chunks, 256);
      expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(cropMesh(mesh, options)));
    }),
    { numRuns: 15 },
  );
});

it('joins small leftovers, and keeps the metadata of a chunk that it drops', async () => {
  const mesh = { ...grid(60), metadata: { units: 'm' } };
  for (const least of [0.99, 2]) {
    const chunks = await cropped(mesh, { box: { min: [least, 0, 0], max: [3, 1, 0] } });
    expect(chunks.map((chunk) => countCells(chunk.mesh))).toEqual([least < 1 ? 60 : 0]);
    expect(chunks[0].mesh.metadata).toEqual({ units: 'm' });
  }
});

it('names what it refuses', () => {
  expect(() => crop({})).toThrow('--box');
  expect(() => crop({ box: { min: [0, 2, 0], max: [1, 1, 1] } })).toThrow('y runs from 2');
  expect(() => crop({ box: { min: [0, 0, 0], max: [1, 1, 1] }, rule: 'x' })).toThrow('--rule');
});
