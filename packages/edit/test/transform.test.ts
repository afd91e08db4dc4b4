import { boundsOf, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { transformMesh } from '@meshpipe/edit';
import { transform } from '@meshpipe/edit/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyMesh, contentOf, grid, pointsOf } from '../../../test/support/meshes.js';
import { starvedEngine, throughStages, tiny } from '../../../test/support/streams.js';

const moved = (point, options) => pointsOf(transformMesh(createMesh(point), options))[0];
const inFloat32 = (mesh) => ({ ...mesh, positions: Float32Array.from(mesh.positions) });
const subtract = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

describe('transformMesh', () => {
  it('turns by quarters exactly, counter-clockwise, x first', () => {
    expect(moved([1, 2, 3], { rotate: [0, 0, 90] })).toEqual([-2, 1, 3]);
    expect(moved([1, 2, 3], { rotate: [0, -270, 0] })).toEqual([3, 2, -1]);
    expect(moved([1, 2, 3], { rotate: [90, 0, 810] })).toEqual([3, 1, 2]);
    expect(moved([2, 0, 0], { rotate: [0, 0, 30] })[1]).toBeCloseTo(1, 14);
  });

  it('centres, scales, rotates, multiplies and translates, in that order', () => {
    const matrix = [1, 1, 0, 100, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const options = { scale: [2, 3, 4], rotate: [0, 0, 90], matrix, translate: [0, 0.5, 0] };
    expect(moved([7, 7, 7, 5, 5, 5], { center: true, ...options })).toEqual([99, 2.5, 4]);
  });

  it('keeps normals square to their face and on its front', () => {
    const entries = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 12, maxLength: 12 });
    const normal = createAttribute('normal', 3, Float64Array.of(0, 0.6, 0.8));
    const triangle = { ...createBlock('triangle', [0, 1, 2]), cellAttributes: [normal] };
    const mesh = createMesh([0, 0, 0, 1, 0, 0, 0, 4, -3], [triangle]);
    fc.assert(
      fc.property(entries, (rows) => {
        const result = transformMesh(mesh, { matrix: [...rows, 0, 0, 0, 1] });
        const [a, b, c] = Array.from(result.cells[0].indices, (v) => pointsOf(result)[v]);
        const [u, v] = [subtract(b, a), subtract(c, a)];
        const front = [1, 2, 0].map((k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k]);
        const turned = result.cells[0].cellAttributes[0].values;
        expect(dot(front, turned)).toBeCloseTo(Math.hypot(...front), 9);
      }),
    );
  });

  it('turns normals that are stored as integers', () => {
    const vertexAttributes = [createAttribute('normal', 3, Int8Array.of(127, 0, 0))];
    const mesh = { ...createMesh([0, 0, 0]), vertexAttributes };
    const { values } = transformMesh(mesh, { rotate: [0, 0, 45], scale: 9 }).vertexAttributes[0];
    expect([...values]).toEqual([90, 90, 0]);
  });

  // Each cell is symmetric in the plane x = y; later nodes are the means of the corners listed.
  const SQUARE = '000 100 110 010';
  it.each([
    ['triangle6', '000 100 010', '01 12 20'],
    ['quad9', SQUARE, '01 12 23 30 0123'],
    ['tetra10', '000 100 010 001', '01 12 20 03 13 23'],
    ['pyramid14', `${SQUARE} 001`, '01 12 23 30 04 14 24 34 0123'],
    ['wedge18', '000 010 100 001 011 101', '01 12 20 34 45 53 03 14 25 0143 1254 2035'],
    [
      'hexahedron27',
      `${SQUARE} 001 101 111 011`,
      '01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 06',
    ],
    ['pentagonalPrism', '000 200 210 120 020 001 201 211 121 021', ''],
    ['hexagonalPrism', '000 100 210 220 120 010 001 101 211 221 121 011', ''],
    ['polygon', '000 200 210 120 020', ''],
  ])('mirrors a symmetric %s into itself', (type, corners, nodes) => {
    const digitsOf = (text) => (text.match(/\d+/g) ?? []).map((word) => [...word].map(Number));
    const points = digitsOf(corners);
    const meanOf = (some) =>
      [0, 1, 2].map((k) => some.reduce((sum, v) => sum + points[v][k], 0) / some.length);
    points.push(...digitsOf(nodes).map(meanOf));
    const indices = Uint32Array.from(points.keys());
    const block = {
      ...createBlock(type, indices, type === 'polygon' ? [0, points.length] : undefined),
      cornerAttributes: [createAttribute('vertex', 1, indices)],
    };
    const matrix = [0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const mirrored = transformMesh(createMesh(points.flat(), [block]), { matrix });
    const [cell] = mirrored.cells;
    expect(Array.from(cell.indices, (v) => pointsOf(mirrored)[v])).toEqual(points);
    expect(cell.cornerAttributes[0].values).toEqual(cell.indices);
  });

  it('reverses each loop of a mirrored cell', () => {
    const loopStarts = Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0, 0);
    const block = { ...createBlock('polygon', [...Array(10).keys()], [0, 7, 10]), loopStarts };
    const { cells } = transformMesh(createMesh(Array(30).fill(0), [block]), { scale: -1 });
    expect(cells[0].indices.join('')).toBe('0321465798');
  });

  it('moves seeds and scales their limits', () => {
    const seeds = [{ kind: 'region', position: [1, 1, 0], maxSize: 2 }];
    const { metadata } = transformMesh({ ...grid(1), metadata: { seeds } }, { scale: 3 });
    expect(metadata.seeds).toEqual([{ kind: 'region', position: [3, 3, 0], maxSize: 18 }]);
  });

  it('widens Float32 only where it would lose detail', () => {
    const typeAfter = (options) => transformMesh(inFloat32(grid(3)), options).positions.constructor;
    expect(typeAfter({ translate: [5, 0, 5], rotate: [1, 2, 3] })).toBe(Float32Array);
    expect(typeAfter({ scale: 1000, center: true })).toBe(Float32Array);
    expect(typeAfter({ translate: [500_000, 0, 0] })).toBe(Float64Array);
    expect(typeAfter({ scale: 1e-50 })).toBe(Float64Array);
  });

  it('names what it refuses', () => {
    expect(() => transform({ scale: NaN })).toThrow('--scale');
    expect(() => transform({ translate: [1, 2] })).toThrow('--translate');
    expect(() => transform({ matrix: Array(16).fill(1) })).toThrow('0,0,0,1');
    expect(() => moved([1e300, 0, 0], { scale: 1e300 })).toThrow('too large');
  });
});

describe('transform', () => {
  it('equals the kernel', async () => {
    const anyOptions = fc.record({
      center: fc.boolean(),
      scale: fc.constantFrom(1, -2, [1, 0.3, 0]),
      rotate: fc.constant([10, 90, 33]),
      translate: fc.constantFrom([0, 0, 0], [300, 0, 1], [1e6, 0, 0]),
    });
    await fc.assert(
      fc.asyncProperty(anyMesh, anyOptions, async (mesh, options) => {
        const streamed = await throughStages(mesh, transform({ ...options, ...tiny }));
        expect(contentOf(streamed)).toEqual(contentOf(transformMesh(mesh, options)));
      }),
      { numRuns: 15 },
    );
  });

  it('judges the precision by the whole mesh, not by its first chunk', async () => {
    const stage = transform({ translate: [15, 0, 0], ...tiny });
    expect((await throughStages(inFloat32(grid(40)), stage)).positions).toBeInstanceOf(
      Float32Array,
    );
  });

  it('centres through the disk', async () => {
    const stage = transform({ center: true, engine: starvedEngine() });
    const { positions } = await throughStages(grid(40), stage);
    expect(boundsOf(positions)).toEqual({ min: [-0.5, -0.5, 0], max: [0.5, 0.5, 0] });
  });
});
