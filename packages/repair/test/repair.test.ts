import { createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { repairMesh } from '@meshpipe/repair';
import { repair } from '@meshpipe/repair/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  contentOf,
  cube,
  grid,
  pointsOf,
  randomMesh,
  seededRandom,
  shuffled,
  spellCells,
  spellVertices,
  topologyOf,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { CUBE, facesOfMesh, meshOfFaces, quadGrid } from '../../../test/support/polygons.js';
import {
  box,
  facetsOf,
  inverted,
  meshOfFacets,
  miswound,
  moebius,
  soupOf,
  volumeOf,
} from '../../../test/support/solids.js';
import { chunksOf, tiny } from '../../../test/support/streams.js';

async function repairStream(mesh, options = {}) {
  let report;
  const stage = repair({ ...tiny, onWarning() {}, ...options, onReport: (one) => (report = one) });
  return { mesh: await gatherMesh(await chunksOf(streamMesh(mesh, tiny), stage)), report };
}

const closed = (euler) => ({ border: 0, nonManifold: 0, clashing: 0, euler });
const volume = (mesh) => volumeOf(facetsOf(mesh));
const changesOf = (report) =>
  Object.fromEntries(Object.entries(report).filter(([key, count]) => key !== 'left' && count));

/** Each directed edge is used once, and the faces at each vertex form one path or one cycle. */
function expectManifold(mesh) {
  validateMesh(mesh);
  const links = new Map();
  for (const [a, b, c] of trianglesOf(mesh).flatMap((t) => [
    t,
    [t[1], t[2], t[0]],
    [t[2], t[0], t[1]],
  ])) {
    if (!links.has(a)) links.set(a, new Map());
    if (links.get(a).has(b) || a === b) throw new Error(`edge ${a} ${b} is used twice`);
    links.get(a).set(b, c);
  }
  for (const [vertex, link] of links) {
    const ends = new Set(link.values());
    const start = [...link.keys()].find((from) => !ends.has(from)) ?? [...link.keys()][0];
    const seen = new Set();
    for (let at = start; link.has(at) && !seen.has(at); at = link.get(at)) seen.add(at);
    if (seen.size < link.size) throw new Error(`vertex ${vertex} is pinched`);
  }
}

/** The outer faces of a random share of the cubes in a block. */
function voxels(seed, side) {
  const random = seededRandom(seed);
  const corners = Array.from({ length: side ** 3 }, (_, i) =>
    [1, side, side * side].map((step) => Math.floor(i / step) % side),
  ).filter(() => random() < 0.5);
  const isFilled = new Set(corners.map(String));
  const facets = corners.flatMap((corner) =>
    box(corner, 1, 1).filter((_, i) => {
      const axis = i >> 2;
      return !isFilled.has(`${corner.with(axis, corner[axis] + (i & 2) - 1)}`);
    }),
  );
  return { facets, count: corners.length };
}

describe.each([
  ['repairMesh', repairMesh],
  ['repair', repairStream],
])('%s', (_, runOnce) => {
  /** Also checks that the result is a manifold, which a second run leaves alone. */
  async function run(source, options = {}) {
    const result = await runOnce(source, options);
    expectManifold(result.mesh);
    const again = await runOnce(result.mesh, options);
    expect(changesOf(again.report)).toEqual({});
    expect(spellVertices(again.mesh)).toEqual(spellVertices(result.mesh));
    expect(spellCells(again.mesh)).toEqual(spellCells(result.mesh));
    return result;
  }

  it('passes a sound mesh with its order and attributes', async () => {
    const plain = torus(20);
    const source = { ...plain, vertexAttributes: [createAttribute('normal', 3, plain.positions)] };
    const { mesh, report } = await run(source);
    expect(spellCells(mesh)).toEqual(spellCells(source));
    expect(changesOf(report)).toEqual({});
    expect(report.left).toEqual({ parts: 1, openParts: 0, boundaryEdges: 0 });
  });

  it('keeps values with their vertices, corners and faces through every step', async () => {
    const facets = miswound([...box([0, 0, 0], 1, 6), ...box([1, 1, 0], 1, 6)], 0.5);
    const soup = soupOf([...facets, ...facets.slice(0, 9)]);
    const places = (name) => [createAttribute(name, 3, soup.positions)];
    const topOf = (facet) => Math.max(...facet.map(([, , z]) => z));
    const tops = createAttribute('top', 1, Float64Array.from(facetsOf(soup), topOf));
    const cells = [{ ...soup.cells[0], cellAttributes: [tops], cornerAttributes: places('at') }];
    const { mesh } = await run({ ...soup, vertexAttributes: places('place'), cells });
    const valuesOf = (attributes) => attributes.map(({ values }) => [...values]);
    expect(valuesOf(mesh.vertexAttributes)).toEqual([[...mesh.positions]]);
    expect(valuesOf(mesh.cells[0].cornerAttributes)).toEqual([facetsOf(mesh).flat(2)]);
    expect(valuesOf(mesh.cells[0].cellAttributes)).toEqual([facetsOf(mesh).map(topOf)]);
  });

  it('passes an empty mesh', async () => {
    expect((await run(createMesh())).report.left.parts).toBe(0);
  });

  it('restores a soup with holes, repeats, collapsed faces and any winding', async () => {
    const whole = facetsOf(torus(24));
    const kept = whole.filter((_, i) => i % 101 !== 0);
    const repeats = kept.filter((_, i) => i % 50 === 0);
    const collapsed = repeats.map(([a, b]) => [a, b, a]);
    const damaged = shuffled(miswound([...kept, ...repeats, ...collapsed], 0.7), 1);
    const { mesh, report } = await run(soupOf(damaged));
    expect(topologyOf(mesh)).toEqual(closed(0));
    expect(volume(mesh)).toBeCloseTo(volumeOf(whole), 3);
    expect(report).toMatchObject({ repeatedFaces: 23, collapsedCells: 23, holesFilled: 12 });
  });

  it.each([
    ['a vertex', [1, 1, 1], 1],
    ['an edge', [1, 1, 0], 7],
  ])('parts two cubes that share %s', async (_, corner, splitVertices) => {
    const source = meshOfFacets(miswound([...box([0, 0, 0], 1, 6), ...box(corner, 1, 6)], 0.5));
    const { mesh, report } = await run(source);
    expect(topologyOf(mesh)).toEqual(closed(4));
    expect(volume(mesh)).toBeCloseTo(2, 12);
    expect(report).toMatchObject({ splitVertices, holesFilled: 0, left: { parts: 2 } });
  });

  it('drops the two-sided wall between two cubes, and its vertices', async () => {
    const left = box([0, 0, 0], 1, 8);
    const mirrored = inverted(left.map((facet) => facet.map(([x, y, z]) => [2 - x, y, z])));
    const { mesh, report } = await run(meshOfFacets([...left, ...mirrored]));
    expect(topologyOf(mesh)).toEqual(closed(2));
    expect(volume(mesh)).toBeCloseTo(2, 12);
    expect(report).toMatchObject({ repeatedFaces: 128, wallFaces: 128, holesFilled: 0 });
    expect(pointsOf(mesh)).toHaveLength(642);
  });

  it('leaves closed parts that are stored apart, though they share a face', async () => {
    const left = cube(6);
    const points = [...pointsOf(left), ...pointsOf(left).map(([x, y, z]) => [2 - x, y, z])];
    const right = trianglesOf(left).map((t) => t.toReversed().map((v) => v + points.length / 2));
    const block = createBlock('triangle', [...trianglesOf(left), ...right].flat());
    expect(changesOf((await run(createMesh(points.flat(), [block]))).report)).toEqual({});
  });

  it.each([
    ['a solid', box(), 0],
    ['a sheet', facetsOf(grid(12)), 48],
  ])('keeps one side of %s that has two', async (_, facets, border) => {
    const { mesh } = await run(soupOf([...facets, ...inverted(facets)]));
    expect(facetsOf(mesh).sort()).toEqual(facets.toSorted());
    expect(topologyOf(mesh).border).toBe(border);
  });

  it.each([
    ['outside', -0.5],
    ['inside', 0.5],
  ])('closes a solid whatever hangs %s it', async (_, reach) => {
    const fin = facetsOf(grid(8)).map((f) => f.map(([x, y]) => [reach * y, reach * y, x]));
    for (const solid of [box([0, 0, 0], 1, 8), inverted(box([0, 0, 0], 1, 8))]) {
      const { mesh, report } = await run(meshOfFacets([...fin, ...solid.toSpliced(300, 1)]));
      expect(report.left).toEqual({ parts: 2, openParts: 1, boundaryEdges: 32 });
      expect(volume(mesh)).toBeCloseTo(1, 6);
    }
  });

  it('keeps two halves together that a flange parts and that disagree', async () => {
    const solid = box([0, 0, 0], 1, 4);
    const isLower = (facet) => facet.some(([, , z]) => z < 0.5);
    const isInSquare = (facet) => facet.flatMap(([x, y]) => [x, y]).every((x) => x >= 0 && x <= 1);
    const flange = box([-0.25, -0.25, 0.5], 1.5, 6).filter(
      (facet) => facet.every(([, , z]) => z === 0.5) && !isInSquare(facet),
    );
    const halves = [...solid.filter(isLower), ...inverted(solid.filter((f) => !isLower(f)))];
    const { report } = await run(meshOfFacets([...halves, ...flange]), { maxHole: 0 });
    expect(report.left).toEqual({ parts: 2, openParts: 1, boundaryEdges: 16 + 24 });
  });

  it.each([
    ['two open fans', [0, 1, 2, 0, 3, 4], { splitVertices: 1 }],
    ['a face and its reverse', [0, 1, 2, 2, 1, 0], { repeatedFaces: 1 }],
    ['faces that disagree', [0, 1, 2, 0, 2, 3, 0, 4, 3], { flippedFaces: 1 }],
    ['one open fan, from its middle', [0, 2, 3, 0, 1, 2, 0, 3, 4], {}],
  ])('judges a vertex with %s', async (_, indices, changes) => {
    const positions = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, -1, 1, 0];
    const source = createMesh(positions, [createBlock('triangle', indices)]);
    expect(changesOf((await run(source, { maxHole: 0 })).report)).toEqual(changes);
  });

  it('cuts a Moebius strip open', async () => {
    const { mesh, report } = await run(meshOfFacets(miswound(moebius(60, 4), 0.3)));
    expect(report.splitVertices).toBeGreaterThanOrEqual(5);
    expect(topologyOf(mesh)).toMatchObject({ clashing: 0, euler: 1 });
  });

  it('turns a cavity inward once the shell round it is closed', async () => {
    const { mesh } = await run(meshOfFacets([...box([0, 0, 0], 3).slice(1), ...box([1, 1, 1])]));
    expect(volume(mesh)).toBeCloseTo(26, 6);
  });

  it('closes any set of voxels with their own faces', async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const { facets, count } = voxels(seed, 5);
      const { mesh, report } = await run(meshOfFacets(facets), { maxHole: 0 });
      expect(report.left.boundaryEdges).toBe(0);
      expect(volume(mesh)).toBeCloseTo(count, 9);
    });
    await fc.assert(property, { numRuns: 5, endOnFailure: true });
  });

  it('snaps a crack shut, and then orients across it', async () => {
    const isLid = (facet) => facet.every(([, , z]) => z === 1);
    const lid = box([0, 0, 0.001], 1, 4).filter((facet) => facet.every(([, , z]) => z > 1));
    const source = meshOfFacets([
      ...box([0, 0, 0], 1, 8).filter((f) => !isLid(f)),
      ...inverted(lid),
    ]);
    const { mesh, report } = await run(source, { snap: 0.01 });
    expect(topologyOf(mesh)).toEqual(closed(2));
    expect(report).toMatchObject({ holesFilled: 0, insideOutFaces: 0 });
  });

  it('repeats no loose face with a patch', async () => {
    // Each triangle that loses its three neighbours hangs by its corners in a hole.
    const facets = facetsOf(torus(24));
    const loose = facets.filter((_, i) => i % 200 === 0);
    const countShared = (a, b) => a.filter((p) => b.some((q) => `${p}` === `${q}`)).length;
    const kept = facets.filter((one) => loose.every((other) => countShared(one, other) !== 2));
    const { report } = await run(meshOfFacets(kept));
    expect(report).toMatchObject({ holesFilled: 6, left: { parts: 7, openParts: 6 } });
  });

  it('does not snap again what it has cut', async () => {
    const positions = [0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, -1, -1, 0];
    const fins = createMesh(positions, [createBlock('triangle', [0, 1, 2, 0, 1, 3, 0, 1, 4])]);
    const { mesh, report } = await run(fins, { snap: 0.01 });
    expect(changesOf(report)).toEqual({ splitVertices: 4 });
    const unwelded = await runOnce(mesh, { snap: 0.01, weld: false });
    expect(unwelded.report.snappedVertices).toBe(2);
  });

  it('counts the polygons that only lose a repeated corner', async () => {
    const faces = quadGrid(24).map((face, i) => (i % 3 === 0 ? [...face, face[3]] : face));
    const { mesh, report } = await run(meshOfFaces(faces), { weld: false, maxHole: 0 });
    expect(changesOf(report)).toEqual({ trimmedFaces: 192 });
    expect(facesOfMesh(mesh).flat()).toHaveLength(4 * 576);
  });

  it('removes a handle when asked', async () => {
    const { mesh, report } = await run(torus(20), { maxHandle: 3 });
    expect(topologyOf(mesh)).toEqual(closed(2));
    expect(changesOf(report)).toEqual({ handlesRemoved: 1 });
  });

  it('keeps polygons, wires and points', async () => {
    const faces = meshOfFaces([...CUBE, CUBE[0].toReversed(), [0, 1, 1, 0]]);
    const positions = [...faces.positions.subarray(0, 24), 5, 5, 5, 6, 6, 6];
    const others = [createBlock('vertex', [3]), createBlock('line', [7, 8])];
    const { mesh } = await run(createMesh(positions, [...others, ...faces.cells]));
    expect(pointsOf(mesh)).toHaveLength(10);
    expect(mesh.cells.slice(0, 2).map(({ indices }) => indices.length)).toEqual([1, 2]);
    expect(facesOfMesh({ cells: mesh.cells.slice(2) })).toHaveLength(6);
  });

  it('only welds a volume', async () => {
    const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];
    const cells = [createBlock('triangle', [4, 1, 2]), createBlock('tetra', [0, 1, 2, 3])];
    const { mesh, report } = await run(createMesh(positions, cells), { maxHole: 'all' });
    expect(mesh.cells.map(({ indices }) => `${indices}`)).toEqual(['0,1,2', '0,1,2,3']);
    expect(changesOf(report)).toEqual({ weldedVertices: 1 });
  });

  it('separates copies so that they stay apart in Float32', async () => {
    const corners = [0, 3, 5, 6].map((bits) => [0, 1, 2].map((axis) => -((bits >> axis) & 1)));
    const source = meshOfFacets(corners.flatMap((corner) => box(corner)));
    const { mesh } = await run(source, { separate: true });
    const read = meshOfFacets(facetsOf({ ...mesh, positions: Float32Array.from(mesh.positions) }));
    expect(topologyOf(read)).toEqual(closed(8));
    expect(volume(read)).toBeCloseTo(4, 5);
  });

  it('makes a manifold of any triangles', async () => {
    const sizes = [fc.nat(), fc.integer({ min: 4, max: 150 }), fc.integer({ min: 1, max: 250 })];
    const property = fc.asyncProperty(...sizes, async (seed, vertices, cells) => {
      const source = randomMesh(seed, vertices, cells, ['line', 'triangle']);
      expectManifold((await runOnce(source, { maxHole: 0 })).mesh);
      const { mesh } = await run(source, { maxHole: 'all' });
      expect(topologyOf(mesh).border).toBe(0);
    });
    await fc.assert(property, { numRuns: 3, endOnFailure: true });
  });
});

it('cuts in chunks exactly as in memory', async () => {
  const { facets } = voxels(7, 8);
  const source = soupOf(shuffled([...miswound(facets, 0.05), ...facets.slice(0, 99)], 2));
  const [whole, streamed] = [repairMesh, repairStream].map((run) => run(source, { maxHole: 0 }));
  expect((await streamed).report).toEqual(whole.report);
  expect(contentOf((await streamed).mesh)).toEqual(contentOf(whole.mesh));
});
