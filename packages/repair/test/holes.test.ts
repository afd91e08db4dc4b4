import { createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { triangulateMesh } from '@meshpipe/geometry';
import { fillHolesMesh } from '@meshpipe/repair';
import { fillHoles } from '@meshpipe/repair/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  contentOf,
  cube,
  grid,
  pointsOf,
  randomMesh,
  scattered,
  seededRandom,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { chunksOf, throughStages, tiny } from '../../../test/support/streams.js';
import {
  CLOSED,
  MANIFOLD,
  areaOf,
  centreOf,
  cornersOf,
  faultsOf,
  normalOf,
  statusInManifold3d,
  totalArea,
  unpinched,
  volumeOf,
  without,
} from './surfaces.js';

const ALL = { maxHole: 'all' };
const within = (x, low, high) => x > low && x < high;
const inL = ([x, y]) => within(x, 0.1, 0.9) && within(y, 0.1, 0.9) && (x < 0.4 || y < 0.3);
const patchOf = (filled, mesh) => cornersOf(filled).slice(trianglesOf(mesh).length);

function sphere(n) {
  const mesh = cube(n);
  const centred = pointsOf(mesh).map((point) => point.map((x) => x - 0.5));
  return triangleMesh(
    centred.map((point) => point.map((x) => x / Math.hypot(...point))),
    trianglesOf(mesh),
  );
}

/** Quads between two circles, each given by its radius and height. */
function band(n, ...circles) {
  const angles = Array.from({ length: n }, (_, i) => (2 * Math.PI * i) / n);
  const positions = circles.flatMap(([r, z]) =>
    angles.flatMap((angle) => [r * Math.cos(angle), r * Math.sin(angle), z]),
  );
  const quads = angles.flatMap((_, i) => [i, n + i, n + ((i + 1) % n), (i + 1) % n]);
  return createMesh(positions, [createBlock('quad', quads)]);
}

function riddled(mesh, seed, share) {
  const random = seededRandom(seed);
  return without(mesh, () => random() < share);
}

/** Some triangles are split along an edge that their neighbour keeps whole, in single precision. */
function withHangingVertices(mesh, seed, share) {
  const [points, random] = [pointsOf(mesh), seededRandom(seed)];
  const triangles = trianglesOf(mesh).flatMap(([a, b, c]) => {
    if (random() >= share) return [[a, b, c]];
    const hanging = [0.2 + random() / 4, 0.55 + random() / 4].map(
      (t) => points.push(points[a].map((x, k) => Math.fround(x + t * (points[b][k] - x)))) - 1,
    );
    return [a, ...hanging].map((from, i) => [from, [...hanging, b][i], c]);
  });
  return triangleMesh(points, triangles);
}

describe.each([
  ['in memory', (mesh) => fillHolesMesh(mesh).mesh],
  ['in chunks', (mesh) => throughStages(mesh, fillHoles(tiny))],
])('T-junctions %s', (_, fill) => {
  it('are closed by splitting the whole side, with no sliver and no new vertex', async () => {
    const whole = torus(24);
    const cracked = withHangingVertices(whole, 1, 0.2);
    const mesh = await fill(cracked);
    expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 0 });
    expect(pointsOf(mesh).sort()).toEqual(pointsOf(cracked).sort());
    expect(totalArea(mesh)).toBeCloseTo(totalArea(whole), 4);
    expect(Math.min(...cornersOf(mesh).map(areaOf))).toBeGreaterThan(1e-5);
  });

  it('among holes give no edge a third face', async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const mesh = await fill(riddled(withHangingVertices(torus(16), seed, 0.3), seed + 1, 0.04));
      expect(faultsOf(mesh)).toMatchObject({ nonManifold: 0, clashing: 0, repeated: 0, unused: 0 });
    });
    await fc.assert(property, { numRuns: 4 });
  });
});

describe('a patch', () => {
  it.each([
    [10, true],
    [10, false],
    [70, true],
    [70, false],
  ])('of a flat L in a grid of %i has exactly its area (refined: %s)', (n, refine) => {
    const mesh = without(grid(n), inL);
    const { mesh: filled, report } = fillHolesMesh(mesh, { maxHole: 1000, refine });
    expect(faultsOf(filled)).toEqual({ ...MANIFOLD, border: 4 * n, euler: 1 });
    expect(totalArea(filled)).toBeCloseTo(1, 12);
    expect(patchOf(filled, mesh).every((corners) => normalOf(corners)[2] > 1e-9)).toBe(true);
    expect(report).toMatchObject({ holesFilled: 1, borderEdgesLeft: 4 * n });
    if (!refine) expect(report).toMatchObject({ facesAdded: 3.2 * n - 2, verticesAdded: 0 });
  });

  it('continues a sphere in density and curvature', () => {
    const whole = sphere(16);
    const mesh = without(whole, ([, , z]) => z > 0.85);
    const patch = patchOf(fillHolesMesh(mesh).mesh, mesh);
    const removed = trianglesOf(whole).length - trianglesOf(mesh).length;
    expect(patch.length / removed).toSatisfy((ratio) => within(ratio, 0.6, 1.5));
    // A flat lid would be 0.15 too low.
    for (const point of patch.flat()) expect(Math.abs(Math.hypot(...point) - 1)).toBeLessThan(0.03);
  });

  it('of a box without its lid is flat', () => {
    const { mesh } = fillHolesMesh(without(cube(6), ([, , z]) => z === 1));
    expect(volumeOf(mesh)).toBeCloseTo(1, 12);
  });

  it('avoids a chord that the mesh has', () => {
    // The short diagonal of the hole is the ridge of the two faces.
    const points = [
      [0, -1, 0],
      [3, 0, 0.1],
      [0, 1, 0],
      [-3, 0, 0.1],
    ];
    const roof = triangleMesh(points, [0, 1, 2, 0, 2, 3]);
    const { mesh, report } = fillHolesMesh(roof, ALL);
    expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 2 });
    expect(report.verticesAdded).toBe(0);
  });

  it('of a huge flat hole grows with the rim, not with the area', () => {
    const { mesh, report } = fillHolesMesh(band(2000, [1, 0], [1.003, 0]), { maxHole: 2000 });
    expect(report.facesAdded / 2000).toSatisfy((ratio) => within(ratio, 5, 25));
    expect(totalArea(triangulateMesh(mesh))).toBeCloseTo(Math.PI * 1.003 ** 2, 4);
  });

  it('of a huge hole in a sphere rises nearly to its pole', () => {
    const [inner, outer] = [0.7, 0.701].map((angle) => [Math.sin(angle), Math.cos(angle)]);
    const { mesh } = fillHolesMesh(band(4000, inner, outer), { maxHole: 4000 });
    // The rim is at 0.76.
    expect(Math.max(...pointsOf(mesh).map(([, , z]) => z))).toBeCloseTo(1, 1);
  });

  it('takes its attributes from the rim', () => {
    const bare = without(grid(10), ([x, y]) => within(y, 0.2, 0.8) && within(x % 0.5, 0.1, 0.4));
    const field = (points) => Float64Array.from(points, ([x, y]) => 2 * x - y);
    const labelOf = (corners) => (centreOf(corners)[0] < 0.5 ? 3 : 7);
    const block = {
      ...bare.cells[0],
      cellAttributes: [createAttribute('label', 1, Int32Array.from(cornersOf(bare), labelOf))],
      cornerAttributes: [createAttribute('u', 1, field(cornersOf(bare).flat()))],
    };
    const vertexAttributes = [createAttribute('heat', 1, field(pointsOf(bare)))];
    const { mesh, report } = fillHolesMesh({ ...bare, vertexAttributes, cells: [block] });
    expect(report.verticesAdded).toBeGreaterThan(0);
    const near = (values) => Array.from(values, (value) => expect.closeTo(value, 12));
    const [{ cellAttributes, cornerAttributes }] = mesh.cells;
    expect([...mesh.vertexAttributes[0].values]).toEqual(near(field(pointsOf(mesh))));
    expect([...cornerAttributes[0].values]).toEqual(near(field(cornersOf(mesh).flat())));
    expect([...cellAttributes[0].values]).toEqual(cornersOf(mesh).map(labelOf));
  });
});

describe('which holes are filled', () => {
  it('spares large holes, and the outer rims of flat, rough and rolled sheets', () => {
    const rolled = triangleMesh(
      pointsOf(grid(8)).map(([x, y]) => [Math.cos(5 * x), Math.sin(5 * x), -y]),
      trianglesOf(grid(8)),
    );
    const random = seededRandom(1);
    for (const sheet of [grid(1), grid(8), grid(8, () => random() / 10), rolled]) {
      expect(fillHolesMesh(sheet).mesh).toBe(sheet);
    }
    const holed = without(grid(10), inL);
    expect(fillHolesMesh(holed, { maxHole: 31 }).report.borderEdgesLeft).toBe(72);
    expect(fillHolesMesh(holed, { maxHole: 32 }).report.borderEdgesLeft).toBe(40);
  });

  it('fills the inner ring of a polygon without using its diagonals', () => {
    const ring = [0, 0, 0, 9, 0, 0, 9, 9, 0, 0, 9, 0, 3, 3, 0, 3, 6, 0, 6, 6, 0, 6, 3, 0];
    const block = createBlock('polygon', [0, 1, 2, 3, 4, 5, 6, 7], [0, 8]);
    const plate = createMesh(ring, [
      { ...block, loopStarts: Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0) },
    ]);
    const filled = triangulateMesh(fillHolesMesh(plate).mesh);
    expect(faultsOf(filled)).toEqual({ ...MANIFOLD, border: 4, euler: 1 });
    expect(totalArea(filled)).toBeCloseTo(81, 10);
  });

  it('refuses a volume and a size that is no count', () => {
    const tetrahedron = createMesh(cube(1).positions, [createBlock('tetra', [0, 1, 2, 4])]);
    expect(() => fillHolesMesh(tetrahedron)).toThrow(/volume/);
    expect(() => fillHoles({ maxHole: 2.5 })).toThrow(/--max-hole/);
  });
});

describe('with "all"', () => {
  const wavy = grid(50, (x, y) => Math.sin(9 * x) * Math.cos(7 * y));
  const spiral = triangleMesh(
    pointsOf(grid(50)).map(([x, y]) => [Math.cos(20 * x), Math.sin(20 * x), 3 * x + y / 2]),
    trianglesOf(grid(50)),
  );
  it.each([
    ['a lone triangle', without(grid(1), (_, i) => i > 0)],
    ['a triangle with no area', triangleMesh([0, 0, 0, 1, 0, 0, 2, 0, 0], [0, 1, 2])],
    ['a flat sheet', grid(50)],
    ['a wavy sheet', wavy],
    ['a spiral ramp', spiral],
    ['a sheet in one point', { ...grid(50), positions: grid(50).positions.map(() => 1) }],
  ])('%s becomes a solid', (_, sheet) => {
    const { mesh } = fillHolesMesh(sheet, ALL);
    expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 2 });
    expect(statusInManifold3d(mesh)).toBe('NoError');
  });

  it('a crack of no width is zipped, with no new face', () => {
    const [points, triangles] = [pointsOf(cube(8)), trianglesOf(cube(8))];
    const isOnCrack = ([x, y, z]) => within(x, 0.1, 0.9) && y === 0.5 && z === 1;
    const copyOf = points.map((point, i) => (isOnCrack(point) ? points.push(point) - 1 : i));
    const isBeyond = (triangle) => triangle.some((vertex) => points[vertex][1] > 0.5);
    const cracked = triangles.map((one) => (isBeyond(one) ? one.map((v) => copyOf[v]) : one));
    const { mesh, report } = fillHolesMesh(triangleMesh(points, cracked), ALL);
    expect(report).toMatchObject({ holesFilled: 1, facesAdded: 0, verticesJoined: 7 });
    expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 2 });
  });

  it('holes that touch are filled one by one, also after a cut', () => {
    const chosen = new Set([200, 202, 204, 229]);
    const mesh = without(torus(12), (_, i) => chosen.has(i));
    expect(faultsOf(mesh).pinched).toBeGreaterThan(1);
    for (const input of [mesh, unpinched(mesh)]) {
      const filled = fillHolesMesh(input, ALL).mesh;
      expect(faultsOf(filled)).toEqual({ ...CLOSED, euler: 0 });
      expect(volumeOf(filled) / volumeOf(torus(12))).toBeCloseTo(1, 2);
      expect(Math.min(...cornersOf(filled).map(areaOf))).toBeGreaterThan(1e-3);
    }
  });

  it('any manifold becomes a closed one', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 70 }), (seed, percent) => {
      const { mesh } = fillHolesMesh(unpinched(riddled(torus(10), seed, percent / 100)), ALL);
      expect(faultsOf(mesh)).toMatchObject(CLOSED);
      expect(statusInManifold3d(mesh)).toBe('NoError');
    });
    fc.assert(property, { numRuns: 25 });
  });

  it('any oriented surface is closed with no edge of three faces', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 70 }), (seed, percent) => {
      const { mesh } = fillHolesMesh(riddled(torus(10), seed, percent / 100), ALL);
      expect(faultsOf(mesh)).toMatchObject({ border: 0, nonManifold: 0, clashing: 0, repeated: 0 });
    });
    fc.assert(property, { numRuns: 25 });
  });
});

describe('the stage', () => {
  async function expectSameAsKernel(mesh, options) {
    const expected = fillHolesMesh(mesh, options);
    let report;
    const onReport = (figures) => (report = figures);
    const stage = fillHoles({ ...options, ...tiny, onReport, onWarning() {} });
    const streamed = await gatherMesh(await chunksOf(streamMesh(mesh, tiny), stage));
    expect(report).toEqual(expected.report);
    expect(contentOf(streamed)).toEqual(contentOf(expected.mesh));
    validateMesh(expected.mesh);
  }

  const slot = without(torus(50, 0.05), ([x, , z]) => x > -0.9 && z > 0.36);
  it.each([
    ['a hole that crosses many chunks', slot, ALL],
    ['a hole that is too long', slot, {}],
    ['many holes', riddled(torus(36), 1, 0.1), {}],
    ['many holes after a cut', unpinched(riddled(torus(36), 2, 0.15)), ALL],
    ['holes in a sheet', riddled(grid(36), 3, 0.05), { maxHole: 12 }],
    ['an empty mesh', triangleMesh([], []), ALL],
  ])('makes the patches of the kernel for %s', (_, mesh, options) =>
    expectSameAsKernel(scattered(mesh), options),
  );

  it('agrees with the kernel on tangles of wires and faces of all kinds', async () => {
    const types = ['line', 'triangle', 'quad', 'polygon'];
    for (let seed = 0; seed < 3; seed++) {
      await expectSameAsKernel(randomMesh(seed, 500 * (seed + 1), 100, types), ALL);
    }
  });

  it('passes a closed mesh in its order', async () => {
    const mesh = scattered(torus(30));
    const passed = await gatherMesh(await chunksOf(streamMesh(mesh, tiny), fillHoles(tiny)));
    expect([pointsOf(passed), trianglesOf(passed)]).toEqual([pointsOf(mesh), trianglesOf(mesh)]);
  });
});
