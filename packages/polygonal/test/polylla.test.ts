import { createAttribute, createBlock, createMesh, findBlock } from '@meshpipe/core';
import { canRemoveFace, fromMesh, removeFace } from '@meshpipe/halfedge';
import { EDGE_CLASS, polygonizeHalfedges, polygonizeMesh } from '@meshpipe/polygonal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  contentOf,
  grid,
  pointsOf,
  scattered,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import {
  Oracle,
  areaOf,
  checkPolygons,
  delaunayMesh,
  edgeName,
  linesOf,
  pinchedRing,
  polygonsOf,
  ruggedMesh,
} from './polylla-support.js';

const REPAIRS = ['middle', 'area'];
const flat = (...points) => points.map(([x, y]) => [x, y, 0]);
const SQUARE = flat([0, 0], [1, 0], [1, 1], [0, 1]);

function withAttributes(mesh, attributes) {
  return { ...mesh, cells: [{ ...mesh.cells[0], ...attributes }] };
}

describe.each(REPAIRS)('repair by %s', (repair) => {
  test('a wheel whose spokes all tie gives two octagons', () => {
    const quarter = flat([5, 0], [4, 3], [3, 4]);
    const half = [...quarter, ...quarter.map(([x, y]) => [-y, x, 0])];
    const points = [...half, ...half.map(([x, y]) => [-x, -y, 0]), [0, 0, 0]];
    const triangles = Array.from({ length: 12 }, (_, i) => [12, i, (i + 1) % 12]);
    const { mesh, tips, report } = polygonizeMesh(triangleMesh(points, triangles), { repair });
    expect(polygonsOf(mesh).map((polygon) => [polygon.length, areaOf(points, polygon)])).toEqual([
      [8, 37],
      [8, 37],
    ]);
    expect([...tips]).toEqual([12]);
    expect(report).toMatchObject({ regions: 1, barrierTips: 1, promotedEdges: 1, pinches: 0 });
  });

  test('the pieces are those of a plain Polylla, and pinches alone are cut further', () => {
    let mostTips = 0;
    const property = fc.property(fc.nat(1e6), (seed) => {
      const input = ruggedMesh(150, seed);
      const result = polygonizeMesh(input, { repair, map: true });
      checkPolygons(input, result);
      const { report, tips, polygonOfTriangle } = result;
      const oracle = new Oracle(input);
      expect(report.regions).toBe(oracle.regions.length);
      expect(new Set(tips)).toEqual(new Set(oracle.tips.map(([tip]) => tip)));
      const pieces = oracle.repaired(repair);
      expect(report.polygons).toBe(pieces.length + report.pinches);
      for (const piece of pieces) {
        const polygons = piece.map((cell) => polygonOfTriangle[oracle.triangles.indexOf(cell)]);
        const isSimple = new Set(piece.flat()).size === piece.length + 2;
        expect(new Set(polygons).size === 1).toBe(isSimple);
      }
      mostTips = Math.max(mostTips, report.mostTipsInRegion);
    });
    fc.assert(property, { numRuns: 20, seed: 4 });
    expect(mostTips).toBeGreaterThan(1);
  });

  test('a region that touches itself without a tip is cut in the middle', () => {
    const input = pinchedRing(40);
    const result = polygonizeMesh(input, { repair, map: true });
    checkPolygons(input, result);
    expect(result.report).toMatchObject({ regions: 1, barrierTips: 0, pinches: 1 });
    expect(
      polygonsOf(result.mesh)
        .map(({ length }) => length)
        .sort(),
    ).toEqual([21, 22]);
  });

  test('the editable mesh, with unused slots, gives the polygons of the plain arrays', () => {
    const input = delaunayMesh(2000, 3);
    const editable = fromMesh(input);
    const removed = trianglesOf(input).findIndex((_, i) => i > 999 && canRemoveFace(editable, i));
    removeFace(editable, removed);
    const block = polygonizeHalfedges(editable, input.positions, { repair });
    const rest = triangleMesh(pointsOf(input), trianglesOf(input).toSpliced(removed, 1));
    const { mesh, tips } = polygonizeMesh(rest, { repair });
    expect(tips.length).toBeGreaterThan(20);
    const polygons = polygonsOf({ cells: [block] });
    expect(polygons.sort()).toEqual(polygonsOf(mesh).sort());
  });

  test('neither numbering nor winding changes a polygon', () => {
    const input = ruggedMesh(1500, 7);
    const plain = triangleMesh(pointsOf(input), trianglesOf(input));
    const mixed = scattered(plain);
    const turned = trianglesOf(mixed).map(([a, b, c], i) => (i % 3 ? [c, b, a] : [b, c, a]));
    const { mesh, report } = polygonizeMesh(triangleMesh(pointsOf(mixed), turned), { repair });
    expect(report.turnedTriangles).toBe(Math.floor((2 * turned.length) / 3));
    expect(report.barrierTips).toBeGreaterThan(10);
    expect(contentOf(mesh)).toEqual(contentOf(polygonizeMesh(plain, { repair }).mesh));
  });
});

test('uniform points give the published proportions', () => {
  const { report } = polygonizeMesh(delaunayMesh(100_000, 1));
  expect(Math.abs(report.polygons / 32_200 - 1)).toBeLessThan(0.02);
  expect(Math.abs(report.trianglesPerPolygon - 6.2)).toBeLessThan(0.1);
  expect(Math.abs(report.edgesPerPolygon - 8.2)).toBeLessThan(0.1);
  expect(Math.abs(report.barrierTips - 2100)).toBeLessThan(300);
});

test('a grid gives its squares', () => {
  const { mesh, report } = polygonizeMesh(grid(5));
  expect(polygonsOf(mesh).map(({ length }) => length)).toEqual(Array(25).fill(4));
  expect(report.barrierTips).toBe(0);
});

test('each edge comes once, with its class', () => {
  const input = ruggedMesh(300, 2);
  const oracle = new Oracle(input);
  const { mesh, report } = polygonizeMesh(input, { classes: true });
  const [{ values }] = findBlock(mesh, 'line').cellAttributes;
  const edges = linesOf(mesh).map(edgeName);
  const all = [...oracle.trianglesAt.keys()].sort();
  const having = (name) => edges.filter((_, i) => values[i] & EDGE_CLASS[name]).sort();
  const where = (holds) => all.filter((edge) => holds(edge, oracle.trianglesAt.get(edge)));
  expect(edges.toSorted()).toEqual(all);
  expect(having('promoted')).toHaveLength(report.promotedEdges);
  expect(having('frontier')).toEqual([...oracle.frontiers, ...having('promoted')].sort());
  expect(having('border')).toEqual(where((_, cells) => cells.length === 1));
  const isBarrier = (edge, [a, b]) => oracle.frontiers.has(edge) && oracle.pieceOf(a).includes(b);
  expect(having('barrier')).toEqual(where(isBarrier));
  const isTerminal = (edge, cells) =>
    cells[oracle.frontiers.has(edge) ? 'some' : 'every']((one) => oracle.longestEdge(one) === edge);
  expect(having('terminal')).toEqual(where(isTerminal));
  expect(findBlock(mesh, 'vertex').indices).toHaveLength(oracle.tips.length);
});

describe('attributes', () => {
  // Areas 3 and 1, on the two sides of their longest edge.
  const kite = triangleMesh(flat([0, 0], [4, 0], [2, 1.5], [2, -0.5]), [
    [0, 1, 2],
    [0, 1, 3],
  ]);
  const onCells = (name, values, size = 1) =>
    withAttributes(kite, { cellAttributes: [createAttribute(name, size, values)] });
  const onCorners = (name, values) =>
    withAttributes(kite, { cornerAttributes: [createAttribute(name, 1, values)] });
  const blended = (mesh, options) => {
    const [{ cellAttributes, cornerAttributes }] = polygonizeMesh(mesh, options).mesh.cells;
    return [...[...cellAttributes, ...cornerAttributes][0].values];
  };

  test('fields are averaged by area, and normals keep their length', () => {
    expect(blended(onCells('heat', Float64Array.of(1, 9)))).toEqual([3]);
    expect(blended(onCells('color', Uint8Array.of(0, 7)))).toEqual([2]);
    const normal = blended(onCells('normal', Float64Array.of(1, 0, 0, 0, 1, 0), 3));
    expect(normal.map((x) => x * Math.sqrt(10))).toEqual([3, 1, 0].map((x) => expect.closeTo(x)));
    expect(blended(onCorners('heat', Float32Array.of(0, 1, 2, 4, 9, 7)))).toEqual([1, 7, 3, 2]);
  });

  test('labels and seams part polygons, unless they are ignored', () => {
    const labelled = onCells('label', Int32Array.of(4, 5));
    expect(blended(labelled)).toEqual([4, 5]);
    expect(blended(labelled, { ignore: ['label'] })).toEqual([5]);
    expect(blended(onCells('label', Int32Array.of(4, 4)))).toEqual([4]);
    expect(blended(onCorners('uv', Float32Array.of(0, 1, 2, 0, 1, 3)))).toEqual([0, 3, 1, 2]);
    expect(blended(onCorners('uv', Float32Array.of(0, 1, 2, 0, 8, 3)))).toEqual([0, 1, 2, 0, 3, 8]);
  });
});

describe('odd input', () => {
  test('an empty mesh stays empty', () => {
    const { mesh, report } = polygonizeMesh(createMesh(), { map: true });
    expect([mesh.cells, report.polygons, report.edgesPerPolygon]).toEqual([[], 0, 0]);
  });

  test('an edge of three triangles is a frontier', () => {
    const triangles = [1, 3, 4].map((apex) => [0, 2, apex]);
    const { report } = polygonizeMesh(triangleMesh([...SQUARE, [0.2, 0.7, 0]], triangles));
    expect(report).toMatchObject({ polygons: 3, nonManifoldEdges: 1 });
  });

  test('a cycle of triangles with equal sides is not lost', () => {
    const points = flat([0, 0], [1, 1], [1, 1], [1, 1]);
    const fan = [1, 2, 3].map((i) => [0, i, (i % 3) + 1]);
    const { report } = polygonizeMesh(triangleMesh(points, fan));
    expect(report).toMatchObject({ polygons: 3, flatTriangles: 3 });
  });

  test('a collinear vertex stays, and a triangle that repeats a vertex goes', () => {
    const triangles = [
      [0, 2, 3],
      [1, 1, 2],
      [0, 4, 2],
    ];
    const result = polygonizeMesh(triangleMesh([...SQUARE, [0.5, 0.5, 0]], triangles), {
      map: true,
    });
    expect(polygonsOf(result.mesh)).toEqual([[0, 4, 2, 3]]);
    expect([...result.polygonOfTriangle]).toEqual([0, -1, 0]);
  });

  test('what is not plane is refused, and a terrain is not', () => {
    expect(() => polygonizeMesh(torus(9))).toThrow(/not planar.*(folds over|stands upright) at/);
    const wall = SQUARE.map(([x, y]) => [x, 0, y]);
    expect(() => polygonizeMesh(triangleMesh(wall, [[0, 1, 2]]))).toThrow(/stands upright/);
    const solid = createMesh(SQUARE.flat(), [createBlock('tetra', [0, 1, 2, 3])]);
    expect(() => polygonizeMesh(solid)).toThrow(/not tetra cells/);
    expect(polygonizeMesh(grid(3, (x, y) => 9 * x * y)).report.polygons).toBe(9);
    expect(() => polygonizeMesh(grid(1), { repair: 'best' })).toThrow(/middle or area/);
  });
});
