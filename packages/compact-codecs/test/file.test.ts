import { crc32 } from 'node:zlib';
import { compressMesh, decompressMesh } from '@meshpipe/compact-codecs';
import { boundsOf, createAttribute, createMesh } from '@meshpipe/core';
import { PORTABLE_TOOLS, printFrame } from '@meshpipe/stream/internal/portable';
import fc from 'fast-check';
import { pack } from 'msgpackr';
import { describe, expect, test } from 'vitest';
import {
  anyMeshUpTo,
  grid,
  spellCells,
  spellVertices,
  topologyOf,
  torus,
  triangleMesh,
} from '../../../test/support/meshes.js';
import { tetraMesh } from '../../../test/support/volumes.js';
import { metadata } from '../../stream/test/golden/version-1.js';
import { readFrameAt } from '../../stream/test/plain-reader.js';
import { contentUpToTurns } from './support.js';

const anyMesh = anyMeshUpTo(400, 120);
const through = (mesh, options = {}) =>
  decompressMesh(compressMesh(mesh, { chunkSize: 256, ...options }).bytes);

describe('with no options', () => {
  test('any mesh comes back', () =>
    fc.assert(
      fc.property(anyMesh, (mesh) => {
        expect(contentUpToTurns(through(mesh))).toEqual(contentUpToTurns(mesh));
      }),
      { numRuns: 8 },
    ));

  test('metadata comes back', () => {
    expect(through({ ...grid(2), metadata }).metadata).toEqual(metadata);
  });

  test('an ArrayBuffer, or a view at an odd place, is read', () => {
    const { bytes } = compressMesh(grid(3));
    const shifted = Buffer.concat([Buffer.of(0), bytes]).subarray(1);
    expect(decompressMesh(shifted)).toEqual(decompressMesh(bytes.slice().buffer));
  });
});

test('keepOrder keeps the order of any mesh', () =>
  fc.assert(
    fc.property(anyMesh, (mesh) => {
      const back = through(mesh, { keepOrder: true });
      expect(spellVertices(back)).toEqual(spellVertices(mesh));
      const byType = ({ cells, ...rest }) => ({
        ...rest,
        cells: cells.toSorted((a, b) => a.type.localeCompare(b.type)),
      });
      expect(spellCells(byType(back))).toEqual(spellCells(byType(mesh)));
    }),
    { numRuns: 6 },
  ));

describe('bits', () => {
  const mesh = torus(30, 0.1);

  test.each([1, 9, 30])('%i move no coordinate by more than half a step', (bits) => {
    const { bytes, report } = compressMesh(mesh, { bits, keepOrder: true, chunkSize: 256 });
    const { min, max } = boundsOf(mesh.positions);
    expect(report.step).toBe(Math.max(...max.map((x, k) => x - min[k])) / (2 ** bits - 1));
    const { positions } = decompressMesh(bytes);
    const errors = positions.map((x, i) => Math.abs(x - mesh.positions[i]) / report.step);
    expect(Math.max(...errors)).toBeLessThanOrEqual(0.500001);
    expect(Math.max(...errors)).toBeGreaterThan(0.4);
  });

  test('leave chunks joined, however few they are', () => {
    expect(topologyOf(through(mesh, { bits: 3 }))).toEqual(topologyOf(mesh));
  });

  test('keep and count the faces that they collapse, but not those that were flat', () => {
    // prettier-ignore
    const points = [[0, 0, 0], [3, 3, 3], [1, 1.1, 1], [0.1, 0, 0], [3, 0, 0]];
    // prettier-ignore
    const faces = triangleMesh(points, [[0, 1, 2], [0, 1, 3], [0, 3, 4], [0, 1, 4]]);
    const { bytes, report } = compressMesh(faces, { bits: 2 });
    expect(report.collapsedFaces).toBe(2);
    expect(decompressMesh(bytes).cells[0].indices).toHaveLength(12);
  });

  test('count the tetrahedra that they flatten or invert', () => {
    // prettier-ignore
    const points = [[0, 0, 0], [3, 0, 1], [0, 3, 0], [1, 1, 0.4], [0, 1, 0.4], [1, 1, 3]];
    const cells = [3, 4, 5].map((apex) => [0, 1, 2, apex]);
    expect(
      compressMesh(tetraMesh(points.flat(), cells), { bits: 2 }).report.invertedTetrahedra,
    ).toBe(2);
  });

  test.each([[[]], [[1, 2, 3, 1, 2, 3]]])('take a mesh with no extent: %j', (positions) => {
    expect([...through(createMesh(positions), { bits: 8 }).positions]).toEqual(positions);
  });

  test.each([1.7e308, 1e-320])('refuse a mesh that reaches to ±%d', (x) => {
    const cloud = createMesh([-x, 0, 0, x, 0, 0]);
    expect(() => compressMesh(cloud, { bits: 20 })).toThrow(/too large or too small/);
  });
});

test('attributeBits round fields to a power of two, and leave labels and NaN', () => {
  const mesh = torus(20);
  const field = Float64Array.from({ length: 400 }, (_, i) => 100 + 3 * Math.sin(i / 50));
  field[7] = NaN;
  mesh.vertexAttributes = [
    createAttribute('heat', 1, field),
    { ...createAttribute('tag', 1, field), blend: 'inherit' },
  ];
  const [heat, tag] = through(mesh, { attributeBits: 6, keepOrder: true }).vertexAttributes;
  expect(heat.values).toEqual(field.map((x) => Math.round(8 * x) / 8));
  expect(tag.values).toEqual(field);
});

test('the parts of the stats add up to the file', () => {
  const mesh = torus(40);
  mesh.vertexAttributes = [createAttribute('x', 3, mesh.positions)];
  const { bytes, report } = compressMesh(mesh, { bits: 12, stats: true, chunkSize: 800 });
  const { attributes, bounds, ...parts } = report.stats;
  const total = Object.values(parts).reduce((sum, bits) => sum + bits, attributes.x);
  expect((total * 1600) / 8).toBeCloseTo(bytes.length, 6);
  expect((parts.container * 1600) / 8).toBeLessThan(1200);
  expect(parts.borders).toBeLessThan(1.5);
  expect(bounds.tutte).toBeGreaterThan(3.2451);
});

test.each([
  [{ bits: 0 }, /--bits must be a whole number from 1 to 30/],
  [{ attributeBits: 2.5 }, /--attribute-bits must be/],
  [{ bits: 8, lossless: true }, /cannot go with --lossless/],
  [{ codec: 'zip' }, /--codec must be .*edgebreaker/],
  [{ chunkSize: 3 }, /--chunk-size must be/],
])('%j is refused', (options, message) => {
  expect(() => compressMesh(grid(1), options)).toThrow(message);
});

describe('a damaged file', () => {
  const mesh = grid(12);
  const { bytes } = compressMesh(mesh, { bits: 8, chunkSize: 256 });

  function outcomeOf(file) {
    try {
      return decompressMesh(file) && 'a mesh';
    } catch (error) {
      return `${error.name} ${error.kind}`;
    }
  }

  test('is refused when it is cut anywhere', () => {
    const outcomes = Array.from(bytes, (_, length) => outcomeOf(bytes.subarray(0, length)));
    expect(new Set(outcomes)).toEqual(new Set(['MeshpipeError input']));
  });

  test('is refused when any bit is flipped', () => {
    const { bytes } = compressMesh(grid(1));
    const outcomes = Array.from({ length: 8 * bytes.length }, (_, bit) =>
      outcomeOf(bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7)))),
    );
    expect(new Set(outcomes)).toEqual(new Set(['MeshpipeError input']));
  });

  test('gives a mesh or an error when its links are changed under a sound checksum', () => {
    const file = Buffer.from(bytes.slice().buffer);
    const start = readFrameAt(file, readFrameAt(file, 12).end).end;
    const { frame, end } = readFrameAt(file, start);
    const outcomes = Array.from(frame.links, (byte, at) => {
      const parts = printFrame({ ...frame, links: frame.links.with(at, ~byte) }, crc32);
      return outcomeOf(Buffer.concat([file.subarray(0, start), ...parts, file.subarray(end)]));
    });
    expect(new Set([...outcomes, 'a mesh'])).toEqual(new Set(['MeshpipeError input', 'a mesh']));
  });
});

describe('the portable tools', () => {
  test('agree with zlib', () =>
    fc.assert(
      fc.property(fc.uint8Array(), fc.nat(), (bytes, before) => {
        expect(PORTABLE_TOOLS.crc32(Uint8Array.of(1, ...bytes), before)).toBe(
          crc32(Uint8Array.of(1, ...bytes), before),
        );
      }),
    ));

  test('read what msgpackr writes, in every form', () => {
    const sizes = [0, 15, 31, 255, 256, 70_000];
    const numbers = [...sizes, 2 ** 40, 0.1].flatMap((x) => [x, -1 - x]);
    const value = {
      numbers,
      texts: sizes.map((length) => `\ufeff${'é'.repeat(length)}`.slice(0, length)),
      lists: sizes.map((length) => Array(length).fill(1)),
      map: Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`k${i}`, i])),
    };
    expect(PORTABLE_TOOLS.readMessagePack(pack(value))).toEqual(value);
    expect(PORTABLE_TOOLS.readMessagePack(pack([-5n, 2n ** 40n]))).toEqual([-5, 2 ** 40]);
  });

  test.each(['c0', 'ddffffffff', 'dbffffffff', '0101'])('refuse %s', (hex) => {
    expect(() => PORTABLE_TOOLS.readMessagePack(Buffer.from(hex, 'hex'))).toThrow();
  });
});
