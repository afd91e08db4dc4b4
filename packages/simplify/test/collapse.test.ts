import { createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { simplifyMesh } from '@meshpipe/simplify';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMeshUpTo,
  cube,
  grid,
  pointsOf,
  seededRandom,
  spellCells,
  topologyOf,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import {
  FORMS,
  areaOf,
  countOf,
  distancesTo,
  dot,
  facesOf,
  normalOf,
  rmsError,
  sum,
} from './support.js';

const CLOSED_TORUS = { border: 0, nonManifold: 0, clashing: 0, euler: 0 };
const hills = (x, y) => 0.05 * Math.sin(9 * x) * Math.cos(7 * y);
const mapPositions = (mesh, map) => ({ ...mesh, positions: mesh.positions.map(map) });

const VARIANTS = [
  {},
  { method: 'stream' },
  { operator: 'halfedge' },
  { operator: 'vertex' },
  { operator: 'vertex', metric: 'accumulated' },
  { metric: 'hausdorff' },
  { rank: 'roundness' },
  { rank: 'normal' },
];

describe.each(FORMS)('edge collapse by %s', (_, run) => {
  it.each(VARIANTS)('meets the count and keeps the genus with %o', async (variant) => {
    const original = torus(48, 0.03);
    const { mesh, report } = await run(original, { cells: 900, ...variant });
    expect(countOf(mesh)).toBe(900);
    expect(report).toMatchObject({ cellsBefore: 4608, cellsAfter: 900, reached: true });
    expect(topologyOf(mesh)).toEqual(CLOSED_TORUS);
    expect(rmsError(original, mesh)).toBeLessThan(variant.rank ? 0.03 : 0.012);
  });

  it.each(['edge', 'halfedge', 'vertex'])(
    'takes a cube to 12 exact faces by %s',
    async (operator) => {
      const { mesh, report } = await run(cube(10), { cells: 12, operator });
      expect(
        pointsOf(mesh)
          .map((point) => point.join(''))
          .sort(),
      ).toEqual(['000', '001', '010', '011', '100', '101', '110', '111']);
      expect(report.error).toBeLessThan(1e-9);
    },
  );

  it('turns no face of a rough terrain over, and keeps its outline', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.integer({ min: 30, max: 900 }), async (seed, cells) => {
        const random = seededRandom(seed);
        const terrain = grid(30, (x, y) => hills(x, y) + 0.004 * random());
        const { mesh } = await run(terrain, { cells });
        expect(Math.abs(countOf(mesh) - cells)).toBeLessThanOrEqual(Math.max(1, cells / 100));
        const shadows = facesOf(mesh).map((face) => normalOf(face)[2] / 2);
        expect(Math.min(...shadows)).toBeGreaterThan(0);
        expect(sum(shadows)).toBeCloseTo(1, 9);
      }),
      { numRuns: 10 },
    ));

  it('keeps every border vertex when asked to', async () => {
    const { mesh } = await run(grid(30, hills), { cells: 200, lockBorders: true });
    expect(topologyOf(mesh)).toMatchObject({ border: 120, euler: 1 });
    expect(countOf(mesh)).toBe(200);
  });

  it('keeps only original vertices by halfedge collapse and by vertex removal', async () => {
    const original = torus(40, 0.03);
    const known = new Set(pointsOf(original).map(String));
    for (const operator of ['halfedge', 'vertex']) {
      const { mesh } = await run(original, { ratio: 0.2, operator });
      expect(pointsOf(mesh).filter((point) => !known.has(`${point}`))).toEqual([]);
    }
  });

  it.each(['edge', 'vertex'])('holds a Hausdorff limit by %s, and reports it', async (operator) => {
    const original = torus(40, 0.03);
    const { mesh, report } = await run(original, { error: 0.01, metric: 'hausdorff', operator });
    const farthest = Math.max(...distancesTo(mesh, pointsOf(original)));
    expect(countOf(mesh)).toBeLessThan(0.5 * countOf(original));
    expect(farthest).toBeLessThanOrEqual(report.error + 1e-12);
    expect(report.error).toBeLessThanOrEqual(0.01);
    expect(farthest).toBeGreaterThan(0.008);
  });

  it.each(['quadric', 'accumulated'])('stops at a limit of the %s error', async (metric) => {
    const original = torus(48, 0.03);
    const fine = await run(original, { error: '0.1%', metric });
    const coarse = await run(original, { error: '0.5%', metric });
    expect(fine.report.relativeError).toBeLessThanOrEqual(0.001);
    expect(fine.report.relativeError).toBeGreaterThan(0.0009);
    expect(countOf(coarse.mesh)).toBeLessThan(0.6 * countOf(fine.mesh));
    expect(rmsError(original, coarse.mesh)).toBeLessThan(coarse.report.error);
  });

  it('stops at the count or the error, whichever comes first', async () => {
    const byCount = await run(torus(30), { cells: 1000, error: 1 });
    const byError = await run(torus(30), { cells: 10, error: 0.01 });
    expect(countOf(byCount.mesh)).toBe(1000);
    expect(countOf(byError.mesh)).toBeGreaterThan(300);
    expect(byError.report.reached).toBe(true);
  });

  it.each([
    ['a billionth of the size', (x) => x * 1e-9, 1e-9],
    ['a billion times the size', (x) => x * 1e9, 1e9],
    ['map coordinates', (x) => x + 6_123_456, 1],
  ])('does as well at %s', async (_, map, scale) => {
    const errorOf = async (mesh) => rmsError(mesh, (await run(mesh, { cells: 600 })).mesh);
    const original = torus(40, 0.03);
    const ratio = (await errorOf(mapPositions(original, map))) / scale / (await errorOf(original));
    expect(Math.abs(ratio - 1)).toBeLessThan(0.06);
  });

  it('says so when the topology allows no fewer faces', async () => {
    const { mesh, report } = await run(torus(20), { cells: 4 });
    expect(topologyOf(mesh)).toEqual(CLOSED_TORUS);
    expect(countOf(mesh)).toBeLessThan(60);
    expect(report.reached).toBe(false);
  });

  it('simplifies sheets that meet in a non-manifold edge, and keeps that edge', async () => {
    const sheet = grid(16);
    const points = pointsOf(sheet);
    const fins = [1, 2].flatMap((fin) => points.map(([x, y]) => [x, -y, fin === 1 ? y : -y]));
    const onFin = (fin) => (vertex) => (vertex <= 16 ? vertex : vertex + fin * points.length);
    const triangles = [0, 1, 2].flatMap((fin) => trianglesOf(sheet).map((t) => t.map(onFin(fin))));
    const book = triangleMesh([...points, ...fins], triangles);
    const { mesh } = await run(book, { cells: 100 });
    expect(countOf(mesh)).toBeLessThanOrEqual(100);
    expect(topologyOf(mesh)).toMatchObject({ nonManifold: 16, euler: topologyOf(book).euler });
    expect(sum(facesOf(mesh).map(areaOf))).toBeCloseTo(1 + 2 * Math.SQRT2, 9);
  });

  it('triangulates quads, and leaves lines where they are', async () => {
    const quads = trianglesOf(grid(20)).flatMap((t, i, all) =>
      i % 2 ? [] : [...t, all[i + 1][2]],
    );
    const lines = createBlock('line', [100, 101, 101, 122]);
    const original = createMesh(grid(20, hills).positions, [lines, createBlock('quad', quads)]);
    const { mesh, report } = await run(original, { ratio: 0.1 });
    expect(report.cellsBefore).toBe(800);
    expect(Math.abs(countOf(mesh) - 80)).toBeLessThanOrEqual(1);
    expect(spellCells(mesh).slice(0, 2).sort()).toEqual(spellCells(original).slice(0, 2).sort());
  });

  it('gives a valid mesh with every attribute for any input at all', () =>
    fc.assert(
      fc.asyncProperty(
        anyMeshUpTo(400, 150),
        fc.constantFrom(...VARIANTS),
        async (original, variant) => {
          const ignore = ['id', 'uv', 'label'];
          const { mesh } = await run(original, { ratio: 0.3, ignore, ...variant });
          validateMesh(mesh);
          expect(mesh.vertexAttributes.map(({ name }) => name)).toEqual(['color', 'id']);
          const solids = (one) =>
            spellCells(one)
              .filter((cell) => cell.startsWith('tetra'))
              .sort();
          expect(solids(mesh)).toEqual(solids(original));
        },
      ),
      { numRuns: 12 },
    ));

  it('passes an empty mesh, and one that is small enough', async () => {
    expect((await run(createMesh(), { ratio: 0.5 })).report).toMatchObject({
      cellsAfter: 0,
      error: 0,
    });
    expect(countOf((await run(torus(20), { cells: 5000 })).mesh)).toBe(800);
  });
});

describe('the ranks and operators', () => {
  const meanSmallestAngle = (mesh) =>
    sum(
      facesOf(mesh).map((face) => {
        const sides = face.map((p, i) => Math.hypot(...p.map((x, k) => x - face[(i + 1) % 3][k])));
        const [, middle, longest] = sides.sort((a, b) => a - b);
        return Math.asin((2 * areaOf(face)) / (middle * longest));
      }),
    ) / countOf(mesh);
  const simplified = (options) => simplifyMesh(torus(48, 0.03), { ratio: 0.2, ...options }).mesh;

  // Along the ridges of a wave, the cheapest triangles are long and thin.
  const wave = grid(40, (x) => 0.1 * Math.sin(9 * x));

  it('make rounder triangles by roundness, and by vertex removal', () => {
    const angleOf = (options) =>
      meanSmallestAngle(simplifyMesh(wave, { ratio: 0.2, ...options }).mesh);
    expect(angleOf({ rank: 'roundness' })).toBeGreaterThan(2 * angleOf({}));
    expect(meanSmallestAngle(simplified({ operator: 'vertex' }))).toBeGreaterThan(
      meanSmallestAngle(simplified({ operator: 'halfedge' })),
    );
  });

  it('leave fewer sharp creases by normal than by roundness', () => {
    const sharpest = (rank) => {
      const mesh = simplified({ rank });
      const normals = facesOf(mesh).map((face) =>
        normalOf(face).map((x) => x / (2 * areaOf(face))),
      );
      const faceAt = new Map();
      const sides = trianglesOf(mesh).flatMap((t, face) =>
        t.map((a, i) => [a, t[(i + 1) % 3], face]),
      );
      for (const [a, b, face] of sides) faceAt.set(`${a} ${b}`, face);
      return Math.min(
        ...sides.map(([a, b, f]) => dot(normals[f], normals[faceAt.get(`${b} ${a}`)])),
      );
    };
    expect(sharpest('normal')).toBeGreaterThan(sharpest('roundness'));
  });

  it('come nearer the surface with optimal placement than with original vertices', () => {
    const error = (options) => rmsError(torus(48, 0.03), simplified(options));
    expect(error({})).toBeLessThan(0.6 * error({ operator: 'halfedge' }));
  });

  it('allow no collapse of a tetrahedron', () => {
    const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
    const faces = createBlock('triangle', [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
    expect(countOf(simplifyMesh(createMesh(points, [faces]), { cells: 2 }).mesh)).toBe(4);
  });
});

describe('pair contraction', () => {
  const [left, right] = [grid(10), mapPositions(grid(10), (x, i) => (i % 3 ? x : x + 1.001))];
  const cracked = triangleMesh(
    [...pointsOf(left), ...pointsOf(right)],
    [...trianglesOf(left), ...trianglesOf(right).map((t) => t.map((vertex) => vertex + 121))],
  );

  it.each(FORMS)('closes a crack that edge collapse leaves, by %s', async (_, run) => {
    const joined = await run(cracked, { cells: 2, operator: 'pair', pairDistance: 0.01 });
    expect(pointsOf(joined.mesh)).toHaveLength(4);
    expect(sum(facesOf(joined.mesh).map(areaOf))).toBeCloseTo(2, 1);
    expect(topologyOf((await run(cracked, { cells: 2 })).mesh).euler).toBe(2);
  });

  it('is about as good as edge collapse where no pair is near', () => {
    const original = torus(40, 0.03);
    const error = (options) =>
      rmsError(original, simplifyMesh(original, { cells: 600, ...options }).mesh);
    expect(error({ operator: 'pair', pairDistance: 0 })).toBeLessThan(1.5 * error({}));
  });
});

it.each([
  [{}, /needs --ratio, --cells or --error/],
  [{ ratio: 0.5, cells: 9 }, /not both/],
  [{ ratio: 2 }, /--ratio must be/],
  [{ cells: 0.5 }, /--cells must be/],
  [{ error: -1 }, /--error must be a length/],
  [{ ratio: 0.5, method: 'magic' }, /--method must be one of/],
  [{ ratio: 0.5, operator: 'pair' }, /--pair-distance go together/],
  [{ ratio: 0.5, method: 'cluster', lockBorders: true }, /--lock-borders does not go with/],
  [{ ratio: 0.5, representative: 'mean' }, /--representative does not go with/],
])('refuses the options %o', (options, message) => {
  expect(() => simplifyMesh(torus(4), options)).toThrow(message);
});

it.each(['edge', 'halfedge', 'vertex'])('folds no face on a thin tube by %s', (operator) => {
  const flattened = mapPositions(torus(40, 0.03), (x, i) => (i % 3 === 2 ? 0.4 * x : x));
  const { mesh } = simplifyMesh(flattened, { cells: 100, operator });
  const normals = facesOf(mesh).map(normalOf);
  const normalAt = new Map();
  trianglesOf(mesh).forEach((corners, face) => {
    corners.forEach((from, k) => normalAt.set(`${from} ${corners[(k + 1) % 3]}`, normals[face]));
  });
  const cosines = Array.from(normalAt, ([edge, normal]) => {
    const beyond = normalAt.get(edge.split(' ').reverse().join(' '));
    return dot(normal, beyond) / Math.hypot(...normal) / Math.hypot(...beyond);
  });
  expect(Math.min(...cosines)).toBeGreaterThanOrEqual(-0.5);
});
