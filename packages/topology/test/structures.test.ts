import { createPemb } from '@meshpipe/compact-codecs/pemb';
import { createBlock, createMesh } from '@meshpipe/core';
import { createCornerTable, createTetraTable } from '@meshpipe/corner-table';
import { DirectedEdges } from '@meshpipe/directed-edge';
import { triangulateMesh } from '@meshpipe/geometry';
import { TriangleHalfedges, createLaths, fromMesh, quarterEdges } from '@meshpipe/halfedge';
import { Incidence } from '@meshpipe/incidence';
import { ButterflyEdges, TriangleSegments } from '@meshpipe/nonmanifold';
import { streamMesh } from '@meshpipe/stream';
import { structuresMesh } from '@meshpipe/topology';
import { structures } from '@meshpipe/topology/stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyMeshUpTo, grid, torus } from '../../../test/support/meshes.js';
import { CUBE, meshOfFaces, quadGrid, randomFaces } from '../../../test/support/polygons.js';
import { tiny } from '../../../test/support/streams.js';
import { jumbled, lattice, tetraBox } from '../../../test/support/volumes.js';
import { cubes, halved, meshOf, randomComplex } from './survey-shapes.js';

/** Of all typed arrays that an object reaches, each once. */
function arrayBytes(value, seen = new Set()) {
  if (typeof value !== 'object' || value === null || seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const parts = Reflect.ownKeys(value).map((key) => value[key]);
  return parts.reduce((sum, part) => sum + arrayBytes(part, seen), 0);
}

const countOf = (mesh) => mesh.positions.length / 3;
const indicesOf = (mesh) => triangulateMesh(mesh).cells.find((b) => b.type === 'triangle').indices;
const loosely = { nonManifold: 'split', looseCells: 'drop' };
const quarters = (level) => (mesh) => quarterEdges.create(mesh, { ...loosely, level }).byteLength;
const laths = (form) => (mesh) => arrayBytes(createLaths(mesh, { ...loosely, form }).laths);

const tetraTable = (form) => (mesh) => {
  const { table } = createTetraTable(mesh, { form });
  table.cornerOf(0);
  return table.byteLength;
};

const cornerTable = (form) => (mesh) => {
  const { table } = createCornerTable(form.includes('quad') ? mesh : triangulateMesh(mesh), {
    form,
  });
  table.cornerOf(0);
  return table.byteLength;
};

/** Their sizes depend on a matching, so they are estimates for any mesh. */
const SORTED_TABLES = ['sot', 'squad', 'sorted-quad-table'];

const incidence = (relationsAt) => (mesh) => {
  const tables = new Incidence(mesh);
  for (const [from, to] of relationsAt(tables.dimension)) tables.relation(from, to);
  return tables.byteLength - mesh.positions.byteLength;
};

const REAL_BYTES = {
  mesh: ({ cells }) => arrayBytes(cells.filter(({ indices }) => indices.length > 0)),
  'directed-edges': (mesh) => arrayBytes(new DirectedEdges(indicesOf(mesh), countOf(mesh))),
  'triangle-halfedges'(mesh) {
    const halfedges = new TriangleHalfedges(indicesOf(mesh), countOf(mesh));
    halfedges.halfedgeOfVertex(0);
    return arrayBytes(halfedges);
  },
  'corner-table': cornerTable('ct'),
  sot: cornerTable('sot'),
  squad: cornerTable('squad'),
  'quad-table': cornerTable('quad'),
  'sorted-quad-table': cornerTable('sorted-quad'),
  'polygon-mesh'(mesh) {
    const faces = createMesh(
      mesh.positions,
      mesh.cells.filter(({ type }) => type !== 'line'),
    );
    const bytesOf = (polygons) => arrayBytes(polygons, new Set([polygons.positions]));
    return bytesOf(fromMesh(faces, loosely)) - bytesOf(fromMesh(createMesh()));
  },
  laths: laths('corner'),
  'laths-half-edge': laths('half-edge'),
  'quarter-edges-minimal': quarters('minimal'),
  'quarter-edges-indexed': quarters('indexed'),
  'quarter-edges-full': quarters('full'),
  pemb(mesh) {
    const faces = {
      ...mesh,
      cells: mesh.cells.filter(({ type }) => !['vertex', 'line'].includes(type)),
    };
    const { pemb } = createPemb(faces, { nonManifold: 'split', handles: 'cut' });
    return pemb.byteLength;
  },
  'butterfly-edges': (mesh) => new ButterflyEdges(mesh).byteLength,
  'triangle-segments': (mesh) => new TriangleSegments(mesh).byteLength - mesh.positions.byteLength,
  incidence: incidence((top) => [[top, 0]]),
  // prettier-ignore
  'incidence-facets': incidence((top) => [[top, 0], [top - 1, top]]),
  'tetra-vot': tetraTable('vot'),
  'tetra-svot': tetraTable('svot'),
  'tetra-sot': tetraTable('sot'),
};

/** @returns The names of the structures whose figure is only an estimate. */
function checkCosts(mesh, tolerance = Infinity) {
  const costs = structuresMesh(mesh).structures;
  const exact = costs.filter((cost) => cost.exact);
  expect(exact.map(({ name, bytes }) => [name, bytes])).toEqual(
    exact.map(({ name }) => [name, REAL_BYTES[name](mesh)]),
  );
  const estimates = costs.filter(({ name, exact }) => !exact && !SORTED_TABLES.includes(name));
  for (const { name, bytes } of tolerance === Infinity ? [] : estimates) {
    // A PEMB grows by whole blocks of bits.
    const allowed = name === 'pemb' ? Math.max(tolerance, 0.05) : tolerance;
    expect(Math.abs(bytes / REAL_BYTES[name](mesh) - 1), name).toBeLessThan(allowed);
  }
  return estimates.map(({ name }) => name);
}

function solids(type, pattern) {
  const { points, cubes } = lattice([3, 2, 2]);
  const indices = cubes.flatMap((cube) => pattern.map((corner) => cube[corner]));
  return createMesh(points, [createBlock(type, indices)]);
}

const quadSheet = (n) =>
  createMesh(meshOfFaces(quadGrid(n)).positions, [createBlock('quad', quadGrid(n).flat())]);

const byName = (costs) => Object.fromEntries(costs.map((cost) => [cost.name, cost]));
// prettier-ignore
const twoCubes = meshOf(halved(cubes([[0, 0, 0], [8, 8, 0]], 8)));

describe('the costs are the bytes of the real structures', () => {
  const corners = [0, 0, 0, 3, 0, 0, 3, 3, 0, 0, 3, 0, 1, 1, 0, 1, 2, 0, 2, 2, 0];
  const cubeAsPolyhedron = {
    ...createBlock('polyhedron', CUBE.flat(), [0, 24]),
    loopStarts: Uint8Array.from(CUBE.flat(), (_, at) => at > 0 && at % 4 === 0),
  };

  test.each([
    ['a sheet', grid(9), 17],
    ['quads with two holes', meshOfFaces(quadGrid(5).filter((_, k) => k !== 6 && k !== 18)), 17],
    ['quad cells', quadSheet(5), 19],
    ['a pentagon', createMesh(corners, [createBlock('polygon', [0, 1, 2, 3, 4], [0, 5])]), 17],
    ['wires', createMesh(corners, [createBlock('line', [0, 1, 0, 2, 0, 3, 1, 0])]), 4],
    ['points', createMesh(corners), 1],
    ['nothing', createMesh(), 1],
    ['tetrahedra', tetraBox([3, 3, 3]), 6],
    ['hexahedra', solids('hexahedron', [0, 1, 3, 2, 4, 5, 7, 6]), 3],
    ['wedges', solids('wedge', [0, 3, 1, 4, 7, 5, 0, 2, 3, 4, 6, 7]), 3],
    ['a polyhedron', createMesh(meshOfFaces(CUBE).positions, [cubeAsPolyhedron]), 3],
  ])('for %s', (_, mesh, count) => {
    expect(checkCosts(mesh)).toEqual([]);
    expect(structuresMesh(mesh).structures).toHaveLength(count);
  });

  test('for a torus, but for a PEMB, which is cut open', () => {
    expect(checkCosts(torus(30), 0.05)).toEqual(['pemb']);
    expect(byName(structuresMesh(torus(12)).structures).pemb.changes).toEqual(['handles']);
  });

  test('for sorted tables, within a twentieth', () => {
    for (const mesh of [torus(40), quadSheet(30)]) {
      const sorted = structuresMesh(mesh).structures.filter(({ name }) =>
        SORTED_TABLES.includes(name),
      );
      expect(sorted.length).toBeGreaterThan(1);
      for (const { name, bytes } of sorted) {
        expect(Math.abs(bytes / REAL_BYTES[name](mesh) - 1), name).toBeLessThan(0.05);
      }
    }
  });

  test('for a face with a hole, where it is triangulated', () => {
    const face = createBlock('polygon', [0, 1, 2, 3, 4, 5, 6], [0, 7]);
    const mesh = createMesh(corners, [{ ...face, loopStarts: Uint8Array.of(0, 0, 0, 0, 1, 0, 0) }]);
    expect(checkCosts(mesh)).toHaveLength(7);
  });

  test('for fins, pinches and wires, or else say that they are estimates', () => {
    expect(checkCosts(twoCubes, 0.02)).not.toContain('triangle-segments');
    const tangle = fc.nat().map((seed) => meshOf(randomComplex(seed, 3, 0.4)));
    const soup = fc.nat().map((seed) => {
      const triangles = randomFaces(seed, 10, 9).map((face) => face.slice(0, 3));
      return meshOfFaces(triangles);
    });
    const rubble = fc.nat().map((seed) => jumbled(tetraBox([2, 2, 2]), seed, 0.4));
    const property = fc.property(fc.oneof(tangle, soup, rubble), (mesh) => void checkCosts(mesh));
    fc.assert(property, { seed: 1, numRuns: 90 });
  });
});

test('the report says how non-manifold a mesh is, and what a structure would change', () => {
  const report = structuresMesh(twoCubes);
  expect(report).toMatchObject({ wires: 0, fans: 9, wings: 32 });
  expect(byName(report.structures)).toMatchObject({
    laths: { changes: ['nonManifold'], exact: false },
    'butterfly-edges': { changes: [], exact: true },
  });
});

test('any stream gives the report of its whole mesh', async () => {
  const check = async (mesh) => {
    const report = await structures(streamMesh(mesh, tiny), { ...tiny, published: true });
    expect(report).toEqual(structuresMesh(mesh, { published: true }));
  };
  for (const mesh of [twoCubes, tetraBox([6, 6, 6]), createMesh()]) await check(mesh);
  await fc.assert(fc.asyncProperty(anyMeshUpTo(400, 30), check), { seed: 1, numRuns: 4 });
});

describe('the published models', () => {
  const published = (mesh) => byName(structuresMesh(mesh, { published: true }).published);

  test('give the tables of the papers at degree 6', () => {
    const [triangles, edges] = [200, 300];
    const costs = Object.values(published(torus(10)));
    const ofTriangles = costs.filter(({ access }) => access);
    expect(ofTriangles.map(({ bytes }) => bytes / triangles)).toEqual([18, 34, 42, 36, 44, 54, 60]);
    expect(ofTriangles.map(({ access }) => access)).toEqual([23, 22, 18, 23, 20, 14, 16]);
    const ofEdges = costs.filter(({ withPositions }) => !withPositions);
    expect(ofEdges.map(({ bytes }) => bytes / edges)).toEqual([24, 40, 32, 12, 40, 56, 80]);
    expect(costs.at(-1)).toMatchObject({ name: 'triangle-segments', bytes: 65 * 100 });
  });

  /** Two cones on a ring, and a strip apart: 3r + 2s + 1 edges and 2r + s triangles. */
  function conesAndStrip(ring, strip) {
    const sides = Array.from({ length: ring }, (_, i) => [i, (i + 1) % ring]);
    const cones = sides.flatMap(([a, b]) => [a, b, ring, b, a, ring + 1]);
    const band = Array.from(
      { length: 3 * strip },
      (_, at) => ring + 2 + Math.floor(at / 3) + (at % 3),
    );
    const positions = new Float32Array(3 * (ring + strip + 4));
    return createMesh(positions, [createBlock('triangle', [...cones, ...band])]);
  }

  test.each([
    ['cow', 2902, 0, 139_296, 208_944],
    ['bunny', 34_637, 199, 1_668_960, 2_502_636],
  ])('give the figures for the counts of the %s', (_, ring, strip, beds, aif) => {
    const costs = published(conesAndStrip(ring, strip));
    expect([costs.beds.edgeAndFaceBytes, costs.aif.edgeAndFaceBytes]).toEqual([beds, aif]);
    expect('pder-minimal' in costs).toBe(3 * ring < 65_535);
  });
});
