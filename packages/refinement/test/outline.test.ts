import { createAttribute, createBlock, createMesh, findAttribute } from '@meshpipe/core';
import { triangulateOutline } from '@meshpipe/refinement';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  contentOf,
  cube,
  grid,
  pointsOf,
  seededRandom,
  torus,
} from '../../../test/support/meshes.js';
import {
  PLACEMENTS,
  areaBy,
  areaOf,
  cellsOf,
  checkChain,
  checkConstrained,
  isInRings,
  loop,
  outlineOf,
  square,
  totalArea,
} from './outline-support.js';

function meshed(parts, options) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const mesh = triangulateOutline(outlineOf(parts), { ...options, onWarning });
  const segments = checkConstrained(mesh);
  return { mesh, segments, warnings, area: totalArea(cellsOf(mesh, 'triangle')) };
}

const hole = (x, y) => ({ kind: 'hole', position: [x, y, 0] });
const region = (x, y, label, maxSize) => ({ kind: 'region', position: [x, y, 0], label, maxSize });
const line = (x1, y1, x2, y2) => [
  [x1, y1],
  [x2, y2],
];
const nested = [...loop(square(0, 0, 4)), ...loop(square(1, 1, 2))];

// A small lattice makes repeated points, overlaps, ties and many lines through one point common.
const latticePoint = fc.tuple(fc.nat(9), fc.nat(9));
const placement = fc.constantFrom(...Object.values(PLACEMENTS));
const runs = { numRuns: Number(process.env.RUNS ?? 50) };

describe('any input', () => {
  test('each line becomes a chain of edges', () => {
    const anyLines = fc.array(fc.tuple(latticePoint, latticePoint), { maxLength: 25, size: 'max' });
    const property = fc.property(
      anyLines,
      fc.array(latticePoint),
      placement,
      (all, loose, place) => {
        const lines = all.map((ends) => ends.map(place));
        const points = [...square(-1, -1, 11), ...loose].map(place);
        const { segments, area } = meshed(
          { lines, points },
          { splitCrossings: true, convexHull: true },
        );
        expect(area / areaOf(points.slice(0, 4))).toBeCloseTo(1, 9);
        const slack = 1e-13 * Math.max(...points.flat().map(Math.abs));
        for (const ends of lines) checkChain(ends, segments, slack);
      },
    );
    fc.assert(property, runs);
  });

  test('each place belongs to the smallest polygon that covers it', () => {
    const ring = fc.array(latticePoint, { minLength: 3, maxLength: 6 });
    const anyPolygons = fc.array(fc.array(ring, { minLength: 1, maxLength: 2 }), { maxLength: 4 });
    const property = fc.property(anyPolygons, (some) => {
      const polygons = [...some, [square(-20, -20, 50)]];
      const sizes = polygons.map(([outer]) => Math.abs(areaOf(outer)));
      const { mesh } = meshed({ polygons }, { splitCrossings: true });
      for (const { id, points } of cellsOf(mesh, 'triangle')) {
        const centre = [0, 1].map((k) => (points[0][k] + points[1][k] + points[2][k]) / 3);
        const covering = sizes.map((size, i) => (isInRings(polygons[i], centre) ? size : Infinity));
        expect(id).toBe(covering.lastIndexOf(Math.min(...covering)) + 1);
      }
    });
    fc.assert(property, runs);
  });

  test('long lines among many points, which leave edges inside their cavities', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      const points = Array.from({ length: 60 }, () => [random() ** 3, random()]);
      const lines = Array.from({ length: 8 }, (_, i) => line(-1, i / 8, 2, (i + random()) / 8));
      const { segments } = meshed({ points, lines }, { convexHull: true });
      for (const ends of lines) checkChain(ends, segments, 1e-14);
    });
    fc.assert(property, runs);
  });

  test('bundles of nearly parallel lines', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 3, max: 16 }), (seed, digits) => {
      const random = seededRandom(seed);
      const near = (value) => value + random() * 10 ** -digits;
      const lines = Array.from({ length: 10 }, () => {
        const [from, to] = [random(), 1 + random()];
        return line(from, near(0.3 * from), to, near(0.3 * to));
      });
      const options = { splitCrossings: true, convexHull: true };
      const { segments } = meshed({ lines, points: square(-1, -1, 4) }, options);
      for (const ends of lines) checkChain(ends, segments, 1e-13);
    });
    fc.assert(property, runs);
  });
});

describe('lines', () => {
  test('only the outside and hole points remove area', () => {
    expect(meshed({ lines: nested }).area).toBe(16);
    expect(meshed({ lines: nested, seeds: [hole(2, 2), hole(9, 9)] }).area).toBe(12);
    expect(() => meshed({ lines: loop(square(0, 0, 1)), seeds: [hole(0.5, 0.2)] })).toThrow(
      /holes cover the whole outline/,
    );
  });

  test('a segment is a cell only if it has a marker or lies within one label', () => {
    const markers = [7, 0, 0, 0, 0, 0, 0, 0];
    const plain = meshed({ lines: nested, markers, points: [[2, 0]] }).mesh;
    expect(
      cellsOf(plain, 'line')
        .map(({ label }) => label)
        .sort(),
    ).toEqual([0, 0, 0, 0, 7, 7]);
    const { mesh } = meshed({ lines: nested, markers, seeds: [region(2, 2, 5)] });
    expect(cellsOf(mesh, 'line')).toMatchObject([
      { label: 7, points: line(0, 0, 4, 0).map((p) => [...p, 0]) },
    ]);
    expect(areaBy(mesh, 'label')).toEqual({ 0: 12, 5: 4 });
  });

  test('regions with one label and different sizes can be told apart', () => {
    const seeds = [region(0.5, 0.5, 0.25, 1), region(2, 2, 0.25, 0.1)];
    const { mesh } = meshed({ lines: nested, seeds });
    expect(areaBy(mesh, 'label')).toEqual({ 0.25: 16 });
    expect(areaBy(mesh, 'seed')).toEqual({ 1: 12, 2: 4 });
    expect(mesh.metadata.seeds).toEqual(seeds);
  });

  test('points outside are left out with a warning, unless the hull is asked for', () => {
    const parts = { lines: loop(square(1, 1, 2)), points: square(0, 0, 4) };
    expect(meshed(parts)).toMatchObject({
      area: 4,
      warnings: [expect.stringMatching(/^4 points/)],
    });
    expect(meshed(parts, { convexHull: true })).toMatchObject({ area: 16, warnings: [] });
  });

  test('breaklines that enclose nothing give the hull, and a crossing takes its height', () => {
    const lines = [
      [
        [0, 2, 10],
        [4, 2, 30],
      ],
      [
        [1, 1, 0],
        [1, 3, 0],
      ],
    ];
    const { mesh, area, warnings } = meshed(
      { lines, points: square(0, 0, 4) },
      { splitCrossings: true },
    );
    expect([area, warnings]).toEqual([16, [expect.stringMatching(/enclose no area/)]]);
    expect(pointsOf(mesh).at(-1)).toEqual([1, 2, 15]);
  });
});

describe('polygons', () => {
  test('an island in a hole stays, in either winding', () => {
    const polygons = [[square(0, 0, 6).reverse(), square(1, 1, 4).reverse()], [square(2, 2, 2)]];
    const { mesh } = meshed({ polygons });
    expect(areaBy(mesh, 'id')).toEqual({ 1: 20, 2: 4 });
    expect(cellsOf(mesh, 'line')).toEqual([]);
    const hull = meshed({ polygons, points: [[9, 3]] }, { convexHull: true }).mesh;
    expect(areaBy(hull, 'id')).toEqual({ 0: 9, 1: 20, 2: 4 });
  });

  test.each(Object.entries(PLACEMENTS))('a hole may touch a side, %s', (_, place) => {
    const rings = [
      [
        [0, 0],
        [9, 3],
        [0, 9],
      ],
      [
        [3, 1],
        [4, 4],
        [2, 4],
      ],
    ].map((ring) => ring.map(place));
    const { mesh, area } = meshed({ polygons: [rings] });
    expect(area / (areaOf(rings[0]) - areaOf(rings[1]))).toBeCloseTo(1, 9);
    expect(cellsOf(mesh, 'triangle')).toHaveLength(5);
  });

  test('a closing vertex that differs by rounding is merged', () => {
    const angles = Array.from({ length: 13 }, (_, i) => (i * Math.PI) / 6);
    const { mesh } = meshed({ polygons: [[angles.map((a) => [Math.cos(a), Math.sin(a)])]] });
    expect(pointsOf(mesh)).toHaveLength(12);
  });

  test('a mesh of triangles is flipped, and a result is left as it is', () => {
    const kite = createMesh(
      [0, 0, 0, 5, -1, 0, 10, 0, 0, 5, 1, 0],
      [createBlock('triangle', [0, 1, 2, 0, 2, 3])],
    );
    expect(checkConstrained(triangulateOutline(kite))).toHaveLength(4);
    const { mesh } = meshed({ lines: nested, points: [[1.5, 2.1]], seeds: [region(2, 2, 5)] });
    const again = triangulateOutline(mesh);
    expect(checkConstrained(again)).toHaveLength(8);
    expect(areaBy(again, 'label')).toEqual({ 0: 12, 5: 4 });
  });

  test('corner attributes and the attributes of point cells are kept', () => {
    const source = outlineOf({ polygons: [[square(0, 0, 2)]] });
    const cornerAttributes = [createAttribute('x', 1, Float64Array.of(0, 2, 2, 0))];
    const cellAttributes = [createAttribute('depth', 1, Float64Array.of(7))];
    const mesh = triangulateOutline({
      ...source,
      cells: [
        { ...createBlock('vertex', [2]), cellAttributes },
        { ...source.cells[0], cornerAttributes },
      ],
    });
    const xs = cellsOf(mesh, 'triangle').flatMap(({ points }) => points.map(([x]) => x));
    expect([...mesh.cells[0].cornerAttributes[0].values]).toEqual(xs);
    expect([...findAttribute(mesh.vertexAttributes, 'depth').values]).toEqual([0, 0, 7, 0]);
  });
});

describe('refusals', () => {
  test('a crossing is named', () => {
    const lines = [...loop(square(0, 0, 4)), line(1, 1, 3, 3), line(1, 3, 3, 1)];
    expect(() => meshed({ lines })).toThrow(
      'segment 5 from (1, 1) to (3, 3) crosses segment 6 from (1, 3) to (3, 1) at (2, 2); ' +
        'correct the outline, or add --split-crossings',
    );
    expect(() => meshed({ polygons: [[square(0, 0, 2)], [square(1, 1, 2)]] })).toThrow(
      /polygon 1 .* crosses the side of polygon 2 /,
    );
  });

  test('collinear points, closed surfaces and solids', () => {
    expect(() => meshed({ lines: [line(0, 0, 1, 1), line(2, 2, 5, 5)] })).toThrow(/collinear/);
    for (const mesh of [torus(8), cube(2)])
      expect(() => triangulateOutline(mesh)).toThrow(/not planar/);
    const solid = createMesh(
      [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
      [createBlock('tetra', [0, 1, 2, 3])],
    );
    expect(() => triangulateOutline(solid)).toThrow(/not planar/);
  });

  test('a terrain and an empty mesh pass', () => {
    const terrain = grid(4, (x, y) => x * y);
    expect(pointsOf(triangulateOutline(terrain))).toEqual(pointsOf(terrain));
    expect(contentOf(triangulateOutline(createMesh()))).toEqual(contentOf(createMesh()));
  });
});
