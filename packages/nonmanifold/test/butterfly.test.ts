import { createBlock, createMesh } from '@meshpipe/core';
import {
  ButterflyEdges,
  cellsOf,
  edgesOfEdge,
  edgesOfVertex,
  facesBesideFace,
  facesByLevel,
  facesOfEdge,
  facesOfVertex,
  validateButterflyEdges,
  verticesOfVertex,
} from '@meshpipe/nonmanifold';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grid, rowsOf, torus } from '../../../test/support/meshes.js';
import { CUBE, canonical, meshOfFaces, sidesOf } from '../../../test/support/polygons.js';
import {
  anyComplex,
  ascending,
  cellsIn,
  distinct,
  has,
  isProper,
  keyOf,
  wiresAmong,
} from './support.js';

const liveEdges = (mesh) => [...Array(mesh.edgeSlots).keys()].filter((e) => !mesh.isRemoved(e));
const endsOf = (mesh, edge) => [mesh.start(edge), mesh.end(edge)];

function expectToHold(mesh, faces, lines) {
  validateButterflyEdges(mesh);
  const edges = distinct([...faces.flatMap(sidesOf), ...lines.filter(isProper)]);
  const spell = (list) => list.map((edge) => keyOf(endsOf(mesh, edge))).sort();
  expect(spell(liveEdges(mesh))).toEqual(edges.map(keyOf).sort());
  expect(canonical(cellsIn(cellsOf(mesh), 'triangle', 3))).toEqual(canonical(faces));
  const wires = cellsIn(cellsOf(mesh), 'line', 2);
  expect(wires.map(keyOf).sort()).toEqual(wiresAmong(lines, faces).map(keyOf).sort());
}

test('every query agrees with a search through the cells', () => {
  const property = fc.property(anyComplex, ({ mesh: input, points, triangles, lines }) => {
    const mesh = new ButterflyEdges(input);
    const faces = triangles.filter(isProper);
    const edges = distinct([...faces.flatMap(sidesOf), ...lines.filter(isProper)]);
    const facesWith = (...vertices) => canonical(faces.filter((face) => has(face, ...vertices)));
    expectToHold(mesh, faces, lines);
    for (const vertex of points.keys()) {
      const spokes = edges.filter((edge) => has(edge, vertex));
      const neighbours = spokes.map(([a, b]) => a + b - vertex);
      expect(ascending(verticesOfVertex(mesh, vertex))).toEqual(ascending(neighbours));
      expect(canonical(facesOfVertex(mesh, vertex))).toEqual(facesWith(vertex));
    }
    for (const [a, b] of edges) {
      const edge = mesh.findEdge(a, b);
      expect(canonical(facesOfEdge(mesh, edge))).toEqual(facesWith(a, b));
      const touching = edges.filter((other) => has(other, a) !== has(other, b));
      expect(ascending(edgesOfEdge(mesh, edge))).toEqual(
        ascending(touching.map((ends) => mesh.findEdge(...ends))),
      );
    }
    for (const face of faces) {
      const beside = faces.filter((other) => other.filter((v) => has(face, v)).length === 2);
      expect(canonical(facesBesideFace(mesh, face))).toEqual(canonical(beside));
    }
    const levels = [...facesByLevel(mesh, points.length - 1)];
    expect(canonical(levels.flatMap((level) => rowsOf(level, 3)))).toEqual(canonical(faces));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('an edge collapses exactly when the links allow, and every wing follows', () => {
  const property = fc.property(anyComplex, ({ mesh: input, triangles, lines, below }) => {
    const mesh = new ButterflyEdges(input, { keepSides: true });
    let [named, edges] = [triangles, [...lines, ...triangles.filter(isProper).flatMap(sidesOf)]];
    for (let step = 0; step < 8 && liveEdges(mesh).length > 0; step++) {
      const edge = liveEdges(mesh)[below(liveEdges(mesh).length)];
      const [kept, removed] = below(2) ? endsOf(mesh, edge) : endsOf(mesh, edge).reverse();
      const cells = [...named, ...edges].filter(isProper);
      const linkOf = (...ends) =>
        cells
          .filter((cell) => has(cell, ...ends) && cell.length > ends.length)
          .map((cell) => keyOf(cell.filter((vertex) => !ends.includes(vertex))));
      const common = new Set(linkOf(kept).filter((key) => linkOf(removed).includes(key)));
      const isLegal = [...common].sort().join(' ') === linkOf(kept, removed).sort().join(' ');
      expect(mesh.canCollapse(edge)).toBe(isLegal);
      if (!isLegal) {
        expect(() => mesh.collapse(edge, kept)).toThrow('link condition');
        continue;
      }
      mesh.collapse(edge, kept);
      const rename = (cell) => cell.map((vertex) => (vertex === removed ? kept : vertex));
      [named, edges] = [named.map(rename), edges.map(rename)];
      expectToHold(mesh, named.filter(isProper), edges);
      for (const live of liveEdges(mesh)) {
        facesOfEdge(mesh, live).forEach((face, wing) => {
          const side = mesh.side(live, wing);
          expect(face).toEqual([0, 1, 2].map((k) => named[Math.floor(side / 3)][(side + k) % 3]));
        });
      }
    }
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test('two cubes on one edge have 35 edges, and one of them has four wings', () => {
  const other = CUBE.map((face) => face.map((v) => ({ 0: 3, 4: 7 })[v] ?? (v < 4 ? v + 7 : v + 6)));
  const mesh = new ButterflyEdges(meshOfFaces([...CUBE, ...other]));
  expect([mesh.vertexSlots, mesh.edgeSlots, mesh.faceCount]).toEqual([14, 35, 24]);
  const crowded = liveEdges(mesh).filter((edge) => mesh.wingCount(edge) !== 2);
  expect(crowded.map((edge) => [keyOf(endsOf(mesh, edge)), mesh.wingCount(edge)])).toEqual([
    ['3,7', 4],
  ]);
});

test('levels spread outwards from the seed', () => {
  const stepsTo = (v) => Math.max(v % 9, Math.floor(v / 9));
  const levels = [...facesByLevel(new ButterflyEdges(grid(8)))];
  expect(levels).toHaveLength(8);
  levels.forEach((level, i) => expect(Math.min(...level.map(stepsTo))).toBe(i));
});

test('a closed surface takes 38 bytes a triangle beside its positions', () => {
  expect(new ButterflyEdges(torus(10)).byteLength).toBe(38 * 200);
});

test('lone vertices and no vertices are held, and solids are refused', () => {
  expect(edgesOfVertex(new ButterflyEdges(createMesh([0, 0, 0])), 0)).toEqual([]);
  expect([...facesByLevel(new ButterflyEdges(createMesh()))]).toEqual([]);
  const solid = createMesh(Array(12).fill(0), [createBlock('tetra', [0, 1, 2, 3])]);
  expect(() => new ButterflyEdges(solid)).toThrow('the mesh has tetra cells');
});
