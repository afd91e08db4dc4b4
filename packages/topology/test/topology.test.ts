import { createBlock, createMesh } from '@meshpipe/core';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { markFaultsMesh, topologyMesh } from '@meshpipe/topology';
import { markFaults, topology } from '@meshpipe/topology/stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyMeshUpTo, contentOf, cube, seededRandom, torus } from '../../../test/support/meshes.js';
import { CUBE } from '../../../test/support/polygons.js';
import { moebius } from '../../../test/support/solids.js';
import { chunksOf, starvedEngine, tiny } from '../../../test/support/streams.js';
import { jumbled, lattice, tetraBox } from '../../../test/support/volumes.js';
import {
  cubes,
  edgesOf,
  expectedOf,
  halved,
  meshOf,
  randomComplex,
  ring,
  sheet,
} from './survey-shapes.js';

const quiet = { ...tiny, onWarning() {} };
const ORIGIN = [0, 0, 0];

/** The kernel's report, once the stream in the smallest chunks has given the same. */
async function survey(mesh, options = {}) {
  const report = topologyMesh(mesh, options);
  expect(await topology(streamMesh(mesh, tiny), { ...quiet, ...options })).toEqual(report);
  return report;
}

const pair = (corner) => meshOf(halved(cubes([ORIGIN, corner], 8)));

function cylinder(sides) {
  const at = (i, z) =>
    [Math.cos, Math.sin, () => z].map((f) => f((2 * Math.PI * (i % sides)) / sides));
  const cap = (z) => Array.from({ length: sides }, (_, i) => at(i, z));
  return [...sheet(sides, 12, at), cap(0).reverse(), cap(12)];
}

describe('known shapes', () => {
  const sphere = { betti: [1, 0, 1], orientedSurfaces: 2, genus: 0, closed: true, outward: true };
  const handle = { ...sphere, betti: [1, 2, 1], genus: 1, euler: 0 };
  const twoRooms = { betti: [1, 0, 2], orientedSurfaces: 3, manifold: false, genus: null };
  test.each([
    ['a cube of quads', meshOf(cubes([ORIGIN])), { ...sphere, vertices: 8, edges: 12, faces: 6 }],
    ['a fine cube', cube(12), { ...sphere, foldedSurfaces: 0, manifold: true, faults: [] }],
    ['a capped cylinder', meshOf(cylinder(32)), sphere],
    ['a torus', torus(30), { ...handle, valence: { mean: 6, max: 6, regularShare: 1 } }],
    ['a square ring with a quarter twist', meshOf(halved(ring(64, 4, { shift: 1 }))), handle],
    ['cubes that share a face', pair([8, 0, 0]), { ...twoRooms, nonManifoldEdges: 32 }],
    [
      'cubes that share an edge',
      pair([8, 8, 0]),
      { ...twoRooms, nonManifoldVertices: 0, singularVertices: 9 },
    ],
    [
      'cubes that share a vertex',
      pair([8, 8, 8]),
      {
        ...twoRooms,
        orientedSurfaces: 4,
        edgeComponents: 2,
        genus: 0,
        faults: [{ kind: 'nonManifoldVertex', at: [8, 8, 8] }],
      },
    ],
    [
      'a cube in a cube',
      meshOf([...cubes([ORIGIN], 9), ...cubes([[3, 3, 3]], 3)]),
      { betti: [2, 0, 2], orientedSurfaces: 4 },
    ],
    [
      'a Moebius strip',
      meshOf(moebius(100, 4)),
      {
        betti: [1, 1, 0],
        orientedSurfaces: 1,
        foldedSurfaces: 1,
        orientable: false,
        boundaryLoops: 1,
        genus: null,
        crossCaps: 1,
      },
    ],
    [
      'a tube',
      meshOf(cylinder(60).slice(0, -2)),
      {
        betti: [1, 1, 0],
        foldedSurfaces: 1,
        boundaryLoops: 2,
        genus: 0,
        closed: false,
        outward: null,
        valence: { regularShare: 1 },
      },
    ],
    [
      'a cube with a fin',
      meshOf([...cubes([ORIGIN], 8), [ORIGIN, [1, 0, 0], [0, -1, -1]]]),
      { betti: [1, 0, 1], orientedSurfaces: 2, foldedSurfaces: 0 },
    ],
    [
      'the wire frame of a cube',
      meshOf(cubes([ORIGIN]).flatMap(edgesOf)),
      { betti: [1, 5, 0], orientedSurfaces: 0, wires: 12, wireWebs: 1, nonManifoldVertices: 8 },
    ],
    [
      'points',
      meshOf([[ORIGIN], [ORIGIN]], [[1, 0, 0]]),
      { lonePoints: 1, unusedVertices: 1, components: 1, euler: 1, betti: [2, 0, 0] },
    ],
    ['nothing', createMesh(), { components: 0, betti: [0, 0, 0], closed: false, genus: null }],
  ])('%s', async (_, mesh, expected) => {
    const report = await survey(mesh, { rank: true });
    expect(report).toMatchObject(expected);
    expect(report.bettiModulo2).toEqual(report.betti);
  });

  test('a Klein bottle cuts through itself, and only the ranks are right', async () => {
    expect(await survey(meshOf(ring(40, 12, { isMirrored: true })), { rank: true })).toMatchObject({
      betti: [1, 1, 0],
      bettiModulo2: [1, 2, 1],
      closed: true,
      orientable: false,
      crossCaps: 2,
    });
  });

  test('bad winding is told from a one-sided surface, and from one that is inside out', async () => {
    const [first, ...rest] = cubes([ORIGIN], 8);
    const oneTurned = await survey(meshOf([first.toReversed(), ...rest]));
    expect(oneTurned).toMatchObject({ orientable: true, oriented: false, clashingEdges: 4 });
    const allTurned = await survey(meshOf([first, ...rest].map((face) => face.toReversed())));
    expect(allTurned).toMatchObject({ oriented: true, outward: false });
  });

  test('a collapsed face is left out, and a repeated one counts in all but the Betti numbers', async () => {
    const [a, b, c, d] = [ORIGIN, [1, 0, 0], [0, 1, 0], [5, 5, 5]];
    expect(
      await survey(
        meshOf([
          [a, b, c],
          [c, b, a, a],
          [a, d, d],
        ]),
      ),
    ).toMatchObject({
      vertices: 3,
      unusedVertices: 1,
      collapsedFaces: 1,
      repeatedFaces: 1,
      nonManifoldVertices: 0,
      euler: 2,
      betti: [2, 0, 0],
    });
  });

  test('a polygon may have an inner ring, and a cell further nodes', async () => {
    const points = [0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, 0, 1, 2, 0, 2, 1, 0];
    const loopStarts = Uint8Array.of(0, 0, 0, 1, 0, 0);
    const holed = { ...createBlock('polygon', [0, 1, 2, 3, 4, 5], [0, 6]), loopStarts };
    expect(await survey(createMesh(points, [holed]))).toMatchObject({
      betti: [1, 1, 0],
      boundaryLoops: 2,
      genus: 0,
    });
    const curved = createMesh(points, [createBlock('triangle6', [0, 1, 2, 3, 4, 5])]);
    expect(await survey(curved)).toMatchObject({ vertices: 3, unusedVertices: 0, euler: 1 });
  });

  test('a face that is not convex takes its place round an edge by its inside', async () => {
    const floor = [[1, 0, 0], [1, -3, 0], [3, -3, 0], [3, 1, 0], [1, 1, 0], [0, 1, 0], ORIGIN];
    const [a, b, tip] = [ORIGIN, [1, 0, 0], [0.5, 0.5, 1]];
    const roof = edgesOf(floor).map((edge) => [...edge, tip]);
    const report = await survey(
      meshOf([floor, ...roof, [a, b, [0.5, -1, 0]], [a, b, [0.5, 0, -1]]]),
    );
    expect(report).toMatchObject({ betti: [1, 0, 1], nonManifoldEdges: 1 });
  });
});

describe('across many chunks', () => {
  test('a long hole is one loop, and two that touch are two', async () => {
    const plate = sheet(400, 7, (i, j) => [i, j, 0]);
    const isGone = ([[i, j]]) => (j === 2 && i > 0 && i < 200) || (j === 3 && i >= 200 && i < 399);
    const report = await survey(meshOf(halved(plate.filter((face) => !isGone(face)))));
    expect(report).toMatchObject({
      components: 1,
      nonManifoldVertices: 1,
      betti: [1, 2, 0],
      boundaryLoops: 2,
    });
  });

  test('one edge may have faces in every chunk, unless there is no memory to note them', async () => {
    const [a, b] = [ORIGIN, [0, 0, 1]];
    const tip = (i) => [Math.cos(i / 150), Math.sin(i / 150), 0];
    const wedges = Array.from({ length: 450 }, (_, i) => [tip(2 * i), tip(2 * i + 1)]);
    const mesh = meshOf(
      wedges.flatMap(([c, d]) => [
        [a, b, c],
        [b, a, d],
        [a, c, d],
        [b, d, c],
      ]),
    );
    const report = await survey(mesh);
    expect(report).toMatchObject({
      nonManifoldEdges: 1,
      betti: [1, 0, 450],
      orientedSurfaces: 451,
    });
    const engine = starvedEngine();
    await expect(topology(streamMesh(mesh, tiny), { ...tiny, engine })).rejects.toThrow(/--memory/);
  });

  test('overlapping faces get a warning', async () => {
    const warnings = [];
    const pages = [
      [0, 1, 0],
      [0, 2, 0],
      [0, 0, 1],
    ].map((tip) => [ORIGIN, [1, 0, 0], tip]);
    await topology(streamMesh(meshOf(pages)), { onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual([expect.stringMatching(/overlap/)]);
  });
});

describe('volumes', () => {
  const solid = { manifold: true, closed: true, oriented: true, outward: true };
  const withoutUnused = ({ betti: [parts, ...rest], unusedVertices }) => [
    parts - unusedVertices,
    ...rest,
  ];
  test.each([
    ['a block', () => true, [1, 0, 0], { ...solid, euler: 1, genus: 0, boundaryFaces: 300 }],
    ['a tunnel', (x, y) => x !== 2 || y !== 2, [1, 1, 0], { ...solid, genus: 1 }],
    [
      'a cavity',
      (x, y, z) => x !== 2 || y !== 2 || z !== 2,
      [1, 0, 1],
      { ...solid, components: 1 },
    ],
    ['blocks on one edge', (x, y) => x < 2 === y < 2, [1, 0, 0], { nonManifoldEdges: 5 }],
    [
      'blocks on one vertex',
      (x, y, z) => x < 2 === y < 2 && y < 2 === z < 2,
      [1, 0, 0],
      { nonManifoldVertices: 1 },
    ],
  ])('%s', async (_, isKept, betti, expected) => {
    const report = await survey(tetraBox([5, 5, 5], isKept), { rank: true });
    expect(report).toMatchObject({ ...expected, bettiModulo2: report.betti });
    expect(withoutUnused(report)).toEqual(betti);
  });

  test('hexahedra, polyhedra and tetrahedra of the same voxels agree, and with the ranks', async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const random = seededRandom(seed);
      const kept = Array.from({ length: 512 }, () => random() < 0.75);
      const isKept = (x, y, z) => kept[x + 8 * y + 64 * z];
      const { points, cubes: voxels } = lattice([8, 8, 8], isKept);
      const pick = (corners) => voxels.flatMap((voxel) => corners.map((k) => voxel[k]));
      const hexahedra = createBlock('hexahedron', pick([0, 1, 3, 2, 4, 5, 7, 6]));
      const indices = pick(CUBE.flat());
      const polyhedra = {
        ...createBlock(
          'polyhedron',
          indices,
          Array.from([0, ...voxels], (_, i) => 24 * i),
        ),
        loopStarts: Uint8Array.from(indices, (_, at) => +(at % 4 === 0 && at % 24 > 0)),
      };
      const report = await survey(createMesh(points, [hexahedra]), { rank: true });
      expect(report.betti).toEqual(report.bettiModulo2);
      expect(await survey(createMesh(points, [polyhedra]), { rank: true })).toEqual(report);
      expect(topologyMesh(tetraBox([8, 8, 8], isKept)).betti).toEqual(report.betti);
    });
    await fc.assert(property, { seed: 1, numRuns: 3 });
  });

  test('inverted and scattered tetrahedra keep exact Betti numbers', async () => {
    const report = await survey(jumbled(tetraBox([5, 5, 5]), 1, 0.7), { rank: true });
    expect(report.betti).toEqual(report.bettiModulo2);
    expect(report.clashingFaces).toBeGreaterThan(0);
  });

  test('a marked face adds nothing, a sheet beside a solid does, and a face of three is a fault', async () => {
    const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 2];
    const tetra = (...tips) =>
      createBlock(
        'tetra',
        tips.flatMap((tip) => [0, 1, 2, tip]),
      );
    const tent = createBlock('triangle', [0, 1, 3, 0, 1, 4, 1, 2, 4, 2, 0, 4]);
    expect(await survey(createMesh(points.slice(0, 15), [tent, tetra(3)]))).toMatchObject({
      faces: 7,
      repeatedFaces: 0,
      betti: [1, 0, 1],
    });
    expect(await survey(createMesh(points, [tetra(3, 4, 5)]))).toMatchObject({
      nonManifoldFaces: 1,
      manifold: false,
    });
  });
});

describe('any mesh', () => {
  test('squares and wires of a grid match the oracle, whole or halved', async () => {
    const share = fc.double({ min: 0.05, max: 0.8, noNaN: true });
    const property = fc.asyncProperty(fc.nat(), share, async (seed, part) => {
      const cells = randomComplex(seed, 6, part);
      const expected = expectedOf(cells);
      const report = await survey(meshOf(cells), { rank: true });
      expect(report).toMatchObject({ ...expected, bettiModulo2: expected.betti });
      const distinct = new Map(cells.map((cell) => [`${cell.toSorted()}`, cell]));
      expect((await survey(meshOf(halved([...distinct.values()])))).betti).toEqual(expected.betti);
    });
    await fc.assert(property, { seed: 1, numRuns: 5 });
  });

  test('the stages give what the kernels give', async () => {
    const property = fc.asyncProperty(anyMeshUpTo(900, 150), async (mesh) => {
      const report = await survey(mesh, { list: 5 });
      const reports = [];
      const stage = markFaults({ ...quiet, list: 5, onReport: (one) => reports.push(one) });
      const marked = await gatherMesh(await chunksOf(streamMesh(mesh, tiny), stage));
      expect(contentOf(marked)).toEqual(contentOf(markFaultsMesh(mesh)));
      expect([marked.positions, reports]).toEqual([mesh.positions, [report]]);
    });
    await fc.assert(property, { seed: 1, numRuns: 6 });
  });

  test('marks name the worst fault at each vertex and cell', () => {
    const marked = markFaultsMesh(pair([8, 8, 8]));
    const { value } = marked.metadata.labels.find(({ name }) => name === 'non-manifold vertex');
    const marks = (attributes) => [...attributes[0].values].filter((mark) => mark > 0);
    expect(marks(marked.vertexAttributes)).toEqual([value]);
    const pinch = marked.vertexAttributes[0].values.indexOf(value);
    const faces = marked.cells[0].indices.filter((vertex) => vertex === pinch).length;
    expect(marks(marked.cells[0].cellAttributes)).toEqual(Array(faces).fill(value));
  });
});
