import { createBlock, createMesh } from '@meshpipe/core';
import { infoOfMesh } from '@meshpipe/measure';
import { infoOfListing } from '@meshpipe/measure/internal';
import { info } from '@meshpipe/measure/stream';
import { streamMesh } from '@meshpipe/stream';
import { Job, ListingBuilder } from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyMesh, cube, randomMesh } from '../../../test/support/meshes.js';
import { tiny } from '../../../test/support/streams.js';
import { CUBE_CORNERS } from './solids.js';

const UTM = [512_345, 5_432_109, 300];
const onMap = (points) => points.flatMap((point) => point.map((x, axis) => x + UTM[axis]));
const prism = (base) => [0, 1].flatMap((z) => base.map(([x, y]) => [x, y, z]));
const TETRA = [0, 1, 3, 4].map((corner) => CUBE_CORNERS[corner]);
// prettier-ignore
const PENTAGON = [[0, 0], [2, 0], [2, 2], [1, 1], [0, 2]];

function expectSameInfo(actual, expected) {
  const close = (value) => expect.closeTo(value, 9 - Math.log10(1 + value));
  expect(actual).toEqual({
    ...expected,
    area: close(expected.area),
    volume: close(expected.volume),
  });
}

test('an empty mesh has no bounds', async () => {
  const expected = { vertices: 0, cells: {}, bounds: null, area: 0, volume: 0, attributes: [] };
  expect(infoOfMesh(createMesh())).toEqual(expected);
  expect(await info(streamMesh(createMesh()), tiny)).toEqual(expected);
});

test('a closed surface has an area and no volume', () => {
  expect(infoOfMesh(cube(4))).toMatchObject({
    vertices: 98,
    cells: { triangle: 192 },
    bounds: { min: [0, 0, 0], max: [1, 1, 1] },
    area: 6,
    volume: 0,
  });
});

test('attributes are listed with their domains', () => {
  expect(infoOfMesh(randomMesh(1, 5, 2, ['line', 'quad'])).attributes).toEqual([
    { name: 'color', domain: 'vertex', size: 3, type: 'uint8', blend: 'interpolate' },
    { name: 'id', domain: 'vertex', size: 1, type: 'uint32', blend: 'inherit' },
    { name: 'label', domain: 'cell', size: 1, type: 'int32', blend: 'inherit' },
    { name: 'uv', domain: 'corner', size: 2, type: 'float32', blend: 'interpolate' },
  ]);
});

test('a concave polygon has its area less its hole, at map coordinates', () => {
  const points = [...PENTAGON, [0.25, 0.25], [0.75, 0.25], [0.25, 0.75]].map(([x, y]) => [x, 0, y]);
  const polygon = {
    ...createBlock('polygon', [...points.keys()], [0, 8]),
    loopStarts: Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0),
  };
  expect(infoOfMesh(createMesh(onMap(points), [polygon])).area).toBe(2.875);
});

test.each([
  ['tetra', TETRA, 1 / 6],
  ['tetra10', [...TETRA, ...Array(6).fill(TETRA[0])], 1 / 6],
  ['hexahedron', CUBE_CORNERS, 1],
  ['hexahedron', CUBE_CORNERS.with(6, [1, 1, 2]), 1.25],
  ['wedge', prism(PENTAGON.slice(0, 3)), 2],
  ['pyramid', CUBE_CORNERS.slice(0, 5), 1 / 3],
  ['pentagonalPrism', prism(PENTAGON), 3],
  ['hexagonalPrism', prism([...PENTAGON, [-1, 1]]), 4],
])('a %s has its volume, mirrored or not, at map coordinates', (type, points, volume) => {
  for (const placed of [points, points.map(([x, y, z]) => [y, x, z])]) {
    const mesh = createMesh(onMap(placed), [createBlock(type, [...points.keys()])]);
    expect(infoOfMesh(mesh)).toMatchObject({ area: 0, volume: expect.closeTo(volume, 13) });
  }
});

test('a concave polyhedron has its volume, whichever way each face runs', () => {
  const sides = [0, 1, 2, 3, 4].map((i) => [i, (i + 1) % 5, 5 + ((i + 1) % 5), 5 + i]);
  for (let flips = 0; flips < 128; flips++) {
    const faces = [[4, 3, 2, 1, 0], [5, 6, 7, 8, 9], ...sides].map((face, i) =>
      (flips >> i) & 1 ? face.toReversed() : face,
    );
    const polyhedron = {
      ...createBlock('polyhedron', faces.flat(), [0, 30]),
      loopStarts: Uint8Array.from(faces.flatMap((face, f) => face.map((_, i) => f > 0 && i === 0))),
    };
    expect(infoOfMesh(createMesh(onMap(prism(PENTAGON)), [polyhedron])).volume).toBeCloseTo(3, 12);
  }
});

test('a stream and a listing give what the kernel does', async () => {
  await fc.assert(
    fc.asyncProperty(anyMesh, async (mesh) => {
      const expected = infoOfMesh(mesh);
      expectSameInfo(await info(streamMesh(mesh, tiny), tiny), expected);
      await Job.run(tiny, async (job) => {
        const builder = new ListingBuilder(job);
        builder.addVertices(mesh);
        for (const block of mesh.cells) builder.addCells(block);
        expectSameInfo(await infoOfListing(job, builder.finish()), expected);
      });
    }),
    { numRuns: 30 },
  );
});
