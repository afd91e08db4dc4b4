import assert from 'node:assert/strict';
import { createAttribute, createBlock, createMesh, findAttribute } from '@meshpipe/core';
import { voronoiMesh } from '@meshpipe/polygonal';
import { voronoi } from '@meshpipe/polygonal/stream';
import { triangulateOutline, triangulatePoints } from '@meshpipe/refinement';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contentOf, grid, pointsOf, seededRandom } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import {
  PLACEMENTS,
  areaBy,
  areaOf,
  cellsOf,
  checkConstrained,
  loop,
  outlineOf,
  square,
  totalArea,
} from '../../refinement/test/outline-support.js';

const runs = { numRuns: Number(process.env.RUNS ?? 25) };
const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
const lengthOf = (edges) => edges.reduce((sum, [p, q]) => sum + distance(p, q), 0);
const lattice = (n) => Array.from({ length: n * n }, (_, i) => [i % n, Math.floor(i / n)]);

function randomPoints(count, seed) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => [random(), random()]);
}

/** The edges that only one cell has. A hanging vertex would add to their length. */
function borderOf(mesh, type) {
  const points = pointsOf(mesh);
  const edges = cellsOf(mesh, type).flatMap(({ vertices }) => loop(vertices));
  const names = new Set(edges.map(String));
  assert.equal(names.size, edges.length, 'two cells overlap');
  return edges
    .filter(([a, b]) => !names.has(`${b},${a}`))
    .map((ends) => ends.map((v) => points[v]));
}

function isHidden(p, q, segments) {
  const turn = (a, b, c) => areaOf([a, b, c]) / (distance(a, b) * distance(a, c) || 1);
  const parts = (a, b, c, d) =>
    Math.min(turn(a, b, c), turn(a, b, d)) < -1e-6 && Math.max(turn(a, b, c), turn(a, b, d)) > 1e-6;
  return segments.some(([a, b]) => parts(p, q, a, b) && parts(a, b, p, q));
}

/** The cells are simple, conforming and fill the triangles, and each is nearest to its site. */
function checkCells(mesh, triangles, shortest = 0) {
  const cells = cellsOf(mesh, 'polygon');
  const segments = checkConstrained(triangles);
  const sites = pointsOf(triangles);
  const size = Math.sqrt(totalArea(cells));
  expect(totalArea(cells) / totalArea(cellsOf(triangles, 'triangle'))).toBeCloseTo(1, 7);
  expect(
    lengthOf(borderOf(mesh, 'polygon')) / lengthOf(borderOf(triangles, 'triangle')),
  ).toBeCloseTo(1, 7);
  for (const { vertices, points, site, area } of cells) {
    assert.equal(new Set(vertices).size, vertices.length, 'a cell touches itself');
    assert.ok(area > 0 && Math.abs(area - areaOf(points)) <= 1e-9 * size * size);
    for (const [p, q] of loop(points)) {
      assert.ok(distance(p, q) > shortest * size, 'an edge has no length');
      if (areaOf([site, p, q]) < 1e-5 * size * size) continue;
      const inside = [0, 1].map((k) => 0.03 * site[k] + 0.4371 * p[k] + 0.5329 * q[k]);
      const reach = distance(inside, site) - 1e-7 * size;
      const nearer = sites.filter((other) => distance(inside, other) < reach);
      assert.ok(!isHidden(inside, site, segments), 'a cell crosses a segment');
      assert.ok(
        nearer.every((other) => isHidden(inside, other, segments)),
        'another site is nearer',
      );
    }
  }
  return cells;
}

/** A square with a hole, an interface, a marked side and two lines that end freely. */
function section(count, seed) {
  const inner = [
    [
      [0, 0.8],
      [1, 0.7],
    ],
    [
      [0.5, 0.1],
      [0.9, 0.5],
    ],
    [
      [0, 0.6],
      [0.6, 0.55],
    ],
  ];
  return outlineOf({
    points: randomPoints(count, seed),
    lines: [...loop(square(0, 0, 1)), ...loop(square(0.2, 0.2, 0.2)), ...inner],
    markers: [4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    seeds: [
      { kind: 'hole', position: [0.3, 0.3, 0] },
      { kind: 'region', position: [0.5, 0.9, 0], label: 2 },
    ],
  });
}

describe('cells', () => {
  test('of points fill their hull', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const points = outlineOf({ points: randomPoints(30, seed) });
      expect(checkCells(voronoiMesh(points).mesh, triangulatePoints(points))).toHaveLength(30);
    });
    fc.assert(property, runs);
  });

  test('keep to holes, interfaces and free lines, with labels and markers', () => {
    const property = fc.property(fc.nat(40), fc.nat(), (count, seed) => {
      const outline = section(count, seed);
      const { mesh } = voronoiMesh(outline);
      checkCells(mesh, triangulateOutline(outline));
      expect(areaBy(mesh, 'label', 'polygon')[2]).toBeCloseTo(0.25, 12);
      const marked = cellsOf(mesh, 'line').filter(({ label }) => label === 4);
      expect(lengthOf(marked.map(({ points }) => points))).toBeCloseTo(1, 12);
    });
    fc.assert(property, runs);
  });

  test('of lattice points and lines have no edge that rounding made', () => {
    const point = fc.tuple(fc.nat(6), fc.nat(6));
    const parts = [
      fc.array(point, { maxLength: 30, size: 'max' }),
      fc.array(fc.tuple(point, point), { maxLength: 3 }),
    ];
    const property = fc.property(
      ...parts,
      fc.constantFrom(...Object.values(PLACEMENTS)),
      (some, inner, place) => {
        const lines = [...loop(square(0, 0, 6)), ...inner].map((ends) => ends.map(place));
        const triangles = triangulateOutline(outlineOf({ points: some.map(place), lines }), {
          splitCrossings: true,
        });
        checkCells(voronoiMesh(triangles).mesh, triangles, 1e-8);
      },
    );
    fc.assert(property, runs);
  });

  test.each(Object.entries(PLACEMENTS))('of a grid are squares, %s', (_, place) => {
    const { mesh } = voronoiMesh(outlineOf({ points: lattice(6).map(place) }));
    const cells = cellsOf(mesh, 'polygon');
    const unit = distance(place([0, 0]), place([1, 0]));
    const quarters = cells.map(({ area }) => Number(((4 * area) / unit ** 2).toFixed(6)));
    expect([1, 2, 4].map((n) => quarters.filter((one) => one === n).length)).toEqual([4, 16, 16]);
    const edges = cells.flatMap(({ points }) => loop(points));
    expect(Math.min(...edges.map(([p, q]) => distance(p, q))) / unit).toBeCloseTo(0.5, 6);
  });

  test('fill a box, even for one site or sites on a line', () => {
    const areas = (points, box) =>
      cellsOf(voronoiMesh(outlineOf({ points }), { box }).mesh, 'polygon')
        .map(({ area }) => area)
        .sort();
    expect(areas([[1, 1]], [0, 0, 2, 3])).toEqual([6]);
    expect(
      areas(
        [
          [0, 0],
          [1, 0],
          [3, 0],
          [9, 0],
        ],
        [0, -1, 4, 1],
      ),
    ).toEqual([1, 3, 4]);
    expect(areas(lattice(4), [0.5, 0.5, 2.5, 2.5])).toEqual([1, 1, 1, 1]);
    const { mesh } = voronoiMesh(outlineOf({ points: randomPoints(50, 1) }), {
      box: [0.2, -1, 2, 0.7],
    });
    expect(lengthOf(borderOf(mesh, 'polygon'))).toBeCloseTo(7, 12);
  });

  test('have the attributes of their sites', () => {
    const points = outlineOf({
      points: [
        [0, 0, 5],
        [1, 0, 6],
        [0, 1, 7],
      ],
    });
    const input = {
      ...points,
      vertexAttributes: [createAttribute('area', 1, Float64Array.of(5, 6, 7))],
    };
    expect(() => voronoiMesh(input)).toThrow(/not planar.*--planar/);
    const cells = cellsOf(voronoiMesh(input, { planar: true }).mesh, 'polygon');
    expect(cells.map((cell) => [cell.site[2], cell.site_area, cell.area]).sort()).toEqual([
      [5, 5, 0.25],
      [6, 6, 0.125],
      [7, 7, 0.125],
    ]);
  });
});

const kite = createMesh(
  [0, 0, 0, 5, -1, 0, 10, 0, 0, 5, 1, 0],
  [createBlock('triangle', [0, 1, 2, 0, 3, 2])],
);

test('a mesh with point cells is checked as it is, and what is lost is named', async () => {
  const cornerAttributes = [createAttribute('uv', 2, new Float32Array(12))];
  const cells = [createBlock('vertex', [1]), { ...kite.cells[0], cornerAttributes }];
  const warnings = [];
  const options = { check: true, onWarning: (warning) => warnings.push(warning) };
  const { mesh, report } = voronoiMesh({ ...kite, cells }, options);
  const streamed = await throughStages({ ...kite, cells }, voronoi({ ...tiny, ...options }));
  expect([report.nonDelaunayEdges, contentOf(streamed)]).toEqual([1, contentOf(mesh)]);
  const losses = [expect.stringMatching(/point cells.*1$/), expect.stringMatching(/"uv"$/)];
  expect(warnings).toEqual([...losses, ...losses]);
});

describe('control volumes', () => {
  test('of a sound mesh are its cells', () => {
    const { mesh, report } = voronoiMesh(grid(3), { controlVolumes: true });
    expect(report).toEqual({
      passed: true,
      nonDelaunayEdges: 0,
      obtuseEdges: 0,
      offendingEdges: [],
    });
    const areas = findAttribute(mesh.vertexAttributes, 'area').values;
    const cells = cellsOf(voronoiMesh(grid(3)).mesh, 'polygon');
    pointsOf(mesh).forEach((point, vertex) => {
      expect(areas[vertex]).toBeCloseTo(
        cells.find(({ site }) => distance(site, point) === 0).area,
        12,
      );
    });
    const side = Math.sqrt(totalArea(cells)) / 3;
    const duals = cellsOf(mesh, 'line').map(
      ({ dualLength }) => Math.round((2 * dualLength) / side) + 0,
    );
    expect([0, 1, 2].map((halves) => duals.filter((one) => one === halves).length)).toEqual([
      9, 12, 12,
    ]);
  });

  test('name the edges that offend', () => {
    const edge = { from: [0, 0], to: [10, 0] };
    expect(voronoiMesh(kite, { check: true }).report).toMatchObject({
      passed: false,
      offendingEdges: [{ ...edge, fault: 'nonDelaunay' }],
    });
    const cut = { ...kite, cells: [createBlock('line', [2, 0]), ...kite.cells] };
    const { mesh, report } = voronoiMesh(cut, { controlVolumes: true });
    expect(report.offendingEdges).toEqual([{ ...edge, fault: 'obtuse' }]);
    expect(cellsOf(mesh, 'line').filter(({ fault }) => fault)).toMatchObject([
      { dualLength: -24, fault: 2 },
    ]);
  });
});

describe('the stage', () => {
  const turnedLattice = outlineOf({ points: lattice(30).map(PLACEMENTS.turned) });
  const circle = Array.from({ length: 600 }, (_, i) => [Math.cos(i), Math.sin(i)]);
  const squashed = (mesh) => ({
    ...mesh,
    positions: mesh.positions.map((x, i) => (i % 3 ? x / 8 : x)),
  });
  test.each([
    ['points', outlineOf({ points: randomPoints(800, 2) }), {}],
    ['points in a box', outlineOf({ points: randomPoints(1000, 3) }), { box: [-1, 0.1, 0.9, 2] }],
    ['a turned lattice', turnedLattice, {}],
    ['a circle', outlineOf({ points: circle }), {}],
    ['long interfaces', triangulateOutline(section(1000, 4)), { check: true }],
    ['an outline', section(300, 5), {}],
    ['control volumes', triangulateOutline(section(500, 6)), { controlVolumes: true }],
    ['triangles that need flips', squashed(triangulateOutline(section(400, 7))), {}],
    ['nothing', createMesh(), { box: [0, 0, 1, 1] }],
  ])('gives what the kernel gives for %s', async (_, input, options) => {
    let report;
    const stage = voronoi({ ...options, ...tiny, onReport: (figures) => (report = figures) });
    const streamed = await throughStages(input, stage);
    const whole = voronoiMesh(input, options);
    expect(report).toEqual(whole.report);
    expect(streamed.metadata?.seeds).toEqual(input.metadata?.seeds);
    expect(contentOf(streamed)).toEqual(contentOf(whole.mesh));
  });
});

test('what has no cells is refused', () => {
  const points = outlineOf({
    points: [
      [0, 0],
      [1, 1],
      [2, 2],
    ],
  });
  expect(() => voronoiMesh(points)).toThrow(/collinear/);
  expect(() => voronoiMesh(points, { box: [0, 0, 0, 1] })).toThrow(/--box must/);
  expect(() => voronoiMesh(kite, { box: [0, 0, 1, 1] })).toThrow(/bare points/);
  expect(() => voronoiMesh({ ...points, cells: [createBlock('triangle', [0, 1, 2])] })).toThrow(
    /no area/,
  );
  const twice = { ...kite, cells: [createBlock('triangle', [0, 1, 2, 0, 1, 3])] };
  expect(() => voronoiMesh(twice)).toThrow(/overlap/);
});
