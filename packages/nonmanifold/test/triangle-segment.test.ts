import { createMesh } from '@meshpipe/core';
import {
  TriangleSegments,
  contractPair,
  expandVertex,
  validateTriangleSegments,
} from '@meshpipe/nonmanifold';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pointsOf, shuffled, torus } from '../../../test/support/meshes.js';
import { TETRAHEDRON, canonical, meshOfFaces, sidesOf } from '../../../test/support/polygons.js';
import {
  anyComplex,
  ascending,
  cellsIn,
  complexMesh,
  distinct,
  has,
  isProper,
  keyOf,
  wiresAmong,
} from './support.js';

const facesIn = (mesh, triangles = [...mesh.triangles()]) =>
  triangles.map((triangle) => mesh.verticesOfTriangle(triangle));

function fansAmong(faces, vertex) {
  const left = new Set(faces.filter((face) => has(face, vertex)));
  const fans = [];
  for (const seed of left) {
    const fan = new Set([seed]);
    for (const face of fan) {
      left.delete(face);
      for (const other of left) if (other.filter((v) => has(face, v)).length === 2) fan.add(other);
    }
    fans.push([...fan].map(keyOf).sort());
  }
  return fans.sort();
}

/** Winding aside, since a contraction keeps that of either of two triangles that it glues. */
function expectToHold(mesh, faces, lines) {
  const wires = wiresAmong(lines, faces);
  const wingsOf = (edge) => faces.filter((face) => has(face, ...edge)).length;
  const crowded = distinct(faces.flatMap(sidesOf)).filter((edge) => wingsOf(edge) > 2);
  const wings = crowded.reduce((sum, edge) => sum + wingsOf(edge), 0);
  const expected = { wires: wires.length, fans: 0, wings };
  const [found, searched] = [[], []];
  for (const vertex of mesh.vertices()) {
    const fans = fansAmong(faces, vertex);
    const around = (cells) =>
      ascending(new Set(cells.filter((cell) => has(cell, vertex)).flat())).filter(
        (other) => other !== vertex,
      );
    const isPlain = fans.length === 1 && around([...wires, ...crowded]).length === 0;
    const isManifold = isPlain || (fans.length === 0 && around(wires).length <= 2);
    if (!isManifold) expected.fans += fans.length;
    searched.push([fans, around(wires), around([...faces, ...wires]), isManifold]);
    found.push([
      mesh
        .fansOfVertex(vertex)
        .map((fan) => facesIn(mesh, fan).map(keyOf).sort())
        .sort(),
      ascending(mesh.wiresOfVertex(vertex)),
      ascending(mesh.verticesOfVertex(vertex)),
      mesh.isManifoldVertex(vertex),
    ]);
  }
  for (const triangle of mesh.triangles()) {
    sidesOf(mesh.verticesOfTriangle(triangle)).forEach(([a, b], corner) => {
      const [, ...cycle] = mesh.trianglesOfEdge(triangle, a, b);
      const [, ...back] = mesh.trianglesOfEdge(triangle, b, a);
      found.push([cycle.length + 1, mesh.isManifoldEdge(triangle, corner), back.reverse()]);
      searched.push([wingsOf([a, b]), wingsOf([a, b]) <= 2, cycle]);
    });
  }
  expect(found).toEqual(searched);
  expect(mesh.indicators()).toEqual(expected);
}

test('every query agrees with a search through the cells', () => {
  const property = fc.property(anyComplex, ({ mesh: input, triangles, lines }) => {
    const mesh = new TriangleSegments(input);
    const proper = triangles.filter(isProper);
    const faces = distinct(proper);
    expectToHold(mesh, faces, lines);
    expect(cellsIn(mesh.toMesh().cells, 'triangle', 3)).toEqual(faces);
    expect(mesh.dropped).toEqual({
      collapsedTriangles: triangles.length - proper.length,
      repeatedTriangles: proper.length - faces.length,
      redundantLines: lines.length - wiresAmong(lines, faces).length,
    });
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('two triangles that share only a vertex are two fans', () => {
  const mesh = new TriangleSegments(complexMesh(Array(15).fill(0), [0, 1, 2, 0, 3, 4]));
  expect(mesh.indicators()).toEqual({ wires: 0, fans: 2, wings: 0 });
});

function snapshotOf(mesh) {
  const { cells, positions } = mesh.toMesh();
  const wires = cellsIn(cells, 'line', 2).map(keyOf).sort();
  return { positions, wires, vertices: [...mesh.vertices()], faces: canonical(facesIn(mesh)) };
}

test('a contraction renames the cells, and its expansion restores them to the bit', () => {
  const property = fc.property(anyComplex, ({ mesh: input, points, triangles, lines, below }) => {
    const ranks = shuffled([...points.keys()], below(1000));
    const mesh = new TriangleSegments(input, { rankOf: (vertex) => ranks[vertex] });
    let faces = triangles.filter(isProper);
    let edges = [...lines, ...faces.flatMap(sidesOf)];
    const history = [];
    while (mesh.vertexCount > 1) {
      const [first, second] = shuffled([...mesh.vertices()], below(1000));
      const [before, rank] = [snapshotOf(mesh), ranks[first]];
      ranks[first] = points.length + history.length;
      history.push({ before, first, second, rank, split: contractPair(mesh, first, second) });
      const rename = (cell) => cell.map((vertex) => (vertex === second ? first : vertex));
      [faces, edges] = [distinct(faces.map(rename).filter(isProper)), edges.map(rename)];
      expectToHold(mesh, faces, edges);
      validateTriangleSegments(mesh);
    }
    for (const { before, first, second, rank, split } of history.reverse()) {
      expect(expandVertex(mesh, first, split, () => (ranks[first] = rank))).toBe(second);
      expect(snapshotOf(mesh)).toEqual(before);
      validateTriangleSegments(mesh);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 50 });
});

test('a tetrahedron becomes a triangle, a wire and a point, and grows back in a new mesh', () => {
  const mesh = new TriangleSegments(meshOfFaces(TETRAHEDRON));
  const sizes = [];
  const splits = [3, 2, 1].map((second) => {
    const split = contractPair(mesh, 0, second);
    sizes.push([mesh.triangleCount, mesh.indicators().wires]);
    return split;
  });
  expect(sizes.join(' ')).toBe('1,0 0,1 0,0');
  expect(splits[0]).toMatchObject({ isJoined: true, edgeFlags: [3, 3], triangleFlags: [2] });
  const grown = new TriangleSegments(mesh.toMesh());
  for (const split of splits.reverse()) expandVertex(grown, 0, split);
  expect(canonical(facesIn(grown))).toEqual(canonical(TETRAHEDRON));
  expect(grown.toMesh().positions).toEqual(meshOfFaces(TETRAHEDRON).positions);
});

test('pairs without an edge glue two triangles, or close a path', () => {
  // prettier-ignore
  const glued = new TriangleSegments(meshOfFaces([[0, 1, 2], [1, 0, 3]]));
  expect(contractPair(glued, 2, 3)).toMatchObject({
    isJoined: false,
    edgeFlags: [2, 2],
    triangleFlags: [2],
    reversals: [true],
  });
  const path = complexMesh(Array(12).fill(0), [], [0, 1, 1, 2, 2, 3]);
  const loop = new TriangleSegments(path);
  expect(contractPair(loop, 0, 3).isJoined).toBe(false);
  expect([loop.vertexCount, loop.indicators().wires]).toEqual([3, 3]);
});

test('a split that does not fit is refused, and nothing changes', () => {
  const mesh = new TriangleSegments(meshOfFaces(TETRAHEDRON));
  const split = contractPair(mesh, 0, 3);
  const before = snapshotOf(mesh);
  const faults = [
    [{ edgeFlags: [3] }, 'one flag for each'],
    [{ triangleFlags: [3] }, 'out of range'],
    [{ isJoined: false }, 'needs an edge'],
    [{ reversals: [] }, 'one reversal'],
    [{ edgeFlags: [0, 2], reversals: [true] }, 'where its edges do not'],
    [{ first: [0, NaN, 0] }, 'finite'],
  ];
  for (const [change, reason] of faults) {
    expect(() => expandVertex(mesh, 0, { ...split, ...change })).toThrow(reason);
  }
  expect(() => contractPair(mesh, 0, 3)).toThrow('no vertex 3');
  expect(snapshotOf(mesh)).toEqual(before);
});

test('ranks that are not distinct are refused, and nothing changes', () => {
  const mesh = new TriangleSegments(torus(5), { rankOf: (vertex) => vertex % 2 });
  const before = snapshotOf(mesh);
  expect(() => contractPair(mesh, 0, 1)).toThrow('no number of its own');
  expect(snapshotOf(mesh)).toEqual(before);
});

test('a book of 20,000 pages is one cycle in the order of the angles', () => {
  const pages = shuffled([...Array(20_000).keys()], 1);
  const tips = pages.map((page) => [Math.cos(page / 4000), Math.sin(page / 4000), 0]);
  const triangles = pages.map((_, i) => (i % 2 ? [0, 1, i + 2] : [1, 0, i + 2]));
  const mesh = new TriangleSegments(complexMesh([[0, 0, 0], [0, 0, 1], ...tips], triangles));
  expect(mesh.indicators()).toEqual({ wires: 0, fans: 2, wings: pages.length });
  const cycle = mesh.trianglesOfEdge(pages.indexOf(0), 0, 1);
  expect(cycle.every((triangle, k) => pages[triangle] === k)).toBe(true);
  expect(mesh.trianglesOfVertex(0)).toHaveLength(pages.length);
  const split = contractPair(mesh, 0, 1);
  expect(mesh.indicators()).toEqual({ wires: pages.length, fans: 0, wings: 0 });
  expandVertex(mesh, 0, split);
  expect(mesh.indicators()).toEqual({ wires: 0, fans: 2, wings: pages.length });
});

test('a closed manifold takes under 65 bytes a vertex, and an empty mesh none', () => {
  const surface = torus(20);
  const single = createMesh(new Float32Array(surface.positions), surface.cells);
  expect(new TriangleSegments(single).byteLength / pointsOf(surface).length).toBe(64.25);
  expect(new TriangleSegments(createMesh()).byteLength).toBe(0);
});
