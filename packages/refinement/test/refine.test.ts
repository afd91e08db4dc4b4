import { createAttribute, createBlock, createMesh, findBlock, validateMesh } from '@meshpipe/core';
import { faceOf } from '@meshpipe/directed-edge';
import { refineMesh, triangulateOutline } from '@meshpipe/refinement';
import {
  Triangulation,
  statisticsOf,
  tallyTriangles,
  terminalEdge,
} from '@meshpipe/refinement/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SOUND, anyStar, measure, outlineOf, rectangle, wedge } from './refine-oracle.js';

function run(input, options = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const { mesh, report } = refineMesh(input, { ...options, onWarning });
  validateMesh(mesh);
  const found = measure(mesh);
  expect(found).toMatchObject(SOUND);
  return { mesh, report, warnings, found };
}

const triangles = (points, indices) =>
  createMesh(
    points.flatMap(([x, y, z = 0]) => [x, y, z]),
    [createBlock('triangle', indices)],
  );
const square = outlineOf([rectangle(1, 1)]);
const shore = Array.from({ length: 200 }, (_, i) => {
  const radius = 1 + 0.3 * Math.sin(0.22 * i) + 0.02 * Math.sin(i * i);
  return [radius * Math.cos((Math.PI * i) / 100), radius * Math.sin((Math.PI * i) / 100)];
});
const lake = outlineOf([shore]);
const seeded = { numRuns: 12, seed: 1 };

describe('refineMesh', () => {
  it.each([
    {},
    { selector: 'lepp-1998', minAngle: 25 },
    { selector: 'circumcenter' },
    { driver: 'recursive' },
    { minAngle: 30 },
  ])('leaves only the angles of sharp corners, and a second run nothing: %j', (options) =>
    fc.assert(
      fc.property(anyStar, (ring) => {
        const input = outlineOf([ring]);
        const { mesh, report, found } = run(input, options);
        expect(found.area / measure(triangulateOutline(input)).area).toBeCloseTo(1, 12);
        expect(found.euler).toBe(1);
        expect(mesh.positions.subarray(0, input.positions.length)).toEqual(input.positions);
        expect(report.givenUp).toBe(0);
        expect(found.under(options.minAngle ?? 28)).toBe(report.atSharpCorners);
        expect(run(mesh, options).report.addedVertices).toBe(0);
      }),
      seeded,
    ),
  );

  it.each([
    [1, 2],
    [4, 12],
    [8, 24],
    [64, 192],
  ])('meshes a %i × 1 rectangle at 30° with at most %i', (width, most) => {
    const { found } = run(outlineOf([rectangle(width, 1)]), { minAngle: 30 });
    expect(found.under(30)).toBe(0);
    expect(found.triangles).toBeLessThanOrEqual(most);
  });

  it('splits each line into a chain with its direction and its marker', () => {
    const ring = rectangle(4, 4);
    const { mesh, found } = run(
      outlineOf(
        [ring],
        [
          [
            [1, 1],
            [3, 1],
          ],
        ],
      ),
      { maxArea: 0.1 },
    );
    const { indices, cellAttributes } = findBlock(mesh, 'line');
    const sums = [1, 2, 3, 4, 5].map(() => [0, 0]);
    cellAttributes[0].values.forEach((marker, line) => {
      const along = (axis) =>
        mesh.positions[3 * indices[2 * line + 1] + axis] -
        mesh.positions[3 * indices[2 * line] + axis];
      sums[marker - 1] = sums[marker - 1].map((sum, axis) => sum + along(axis));
    });
    expect(sums).toEqual([
      [4, 0],
      [0, 4],
      [-4, 0],
      [0, -4],
      [2, 0],
    ]);
    expect(found.largest).toBeLessThanOrEqual(0.1);
  });

  it('gives a new vertex the marker of its line, and none inside', () => {
    const label = createAttribute('label', 1, Int32Array.of(9, 9, 9, 9));
    const { mesh } = run({ ...square, vertexAttributes: [label] }, { maxArea: 0.05 });
    mesh.vertexAttributes[0].values.subarray(4).forEach((marker, i) => {
      const [x, y] = mesh.positions.subarray(3 * (i + 4));
      expect(marker).toBe(1 + [y === 0, x === 1, y === 1, x === 0].indexOf(true));
    });
  });

  it.each([
    [1, 2],
    [0, 0],
  ])('bounds the area of regions with labels %i and %i by their seeds', (left, right) => {
    const seeds = [
      { kind: 'region', position: [0.5, 0.5, 0], label: left, maxSize: 0.01 },
      { kind: 'region', position: [1.5, 0.5, 0], label: right, maxSize: 0.1 },
    ];
    const { found } = run(
      outlineOf(
        [rectangle(2, 1)],
        [
          [
            [1, 0],
            [1, 1],
          ],
        ],
        { seeds },
      ),
    );
    const largest = (isLeft) =>
      Math.max(
        ...found.faces
          .filter(({ corners }) => corners.every(([x]) => x <= 1) === isLeft)
          .map(({ area }) => area),
      );
    expect(largest(true)).toBeLessThanOrEqual(0.01);
    expect(largest(false)).toBeLessThanOrEqual(0.1);
    expect(largest(false)).toBeGreaterThan(0.03);
  });

  it('keeps a border between labels that has no line, and takes an area for each label', () => {
    const input = triangles(rectangle(3, 1), [0, 1, 2, 0, 2, 3]);
    input.cells[0].cellAttributes.push(createAttribute('label', 1, Int32Array.of(1, 2)));
    const { found, warnings } = run(input, { regionAreas: { 1: 0.02, 7: 1 } });
    expect(warnings).toContain('no triangle has the label 7 of --region-areas');
    const areas = (wanted) =>
      found.faces.filter(({ label }) => label === wanted).map(({ area }) => area);
    expect(areas(1).reduce((a, b) => a + b)).toBeCloseTo(1.5, 12);
    expect(Math.max(...areas(1))).toBeLessThanOrEqual(0.02);
    expect(Math.max(...areas(2))).toBeGreaterThan(0.02);
  });

  it('follows a size function, and refuses one that gives no size', () => {
    const size = (x) => 0.0005 + 0.02 * x;
    for (const { corners, area } of run(square, { maxArea: size }).found.faces) {
      expect(area).toBeLessThanOrEqual(size((corners[0][0] + corners[1][0] + corners[2][0]) / 3));
    }
    expect(() => refineMesh(square, { maxArea: () => NaN })).toThrow(/gave NaN at/);
  });

  it.each(['terminal-edge', 'circumcenter'])(
    'interpolates z, fields and corners, and keeps seams: %s',
    (selector) => {
      const points = [
        [0, 0],
        [3, 0.3],
        [2.6, 2],
        [0.2, 1.7],
      ].map(([x, y]) => [x, y, x - y]);
      const indices = [0, 2, 1, 0, 2, 3];
      const input = triangles(points, indices);
      input.vertexAttributes.push(
        createAttribute(
          'heat',
          1,
          Float64Array.from(points, ([x]) => 2 * x),
        ),
      );
      const uv = indices.flatMap((vertex, at) => [points[vertex][0], at < 3 ? 10 : 20]);
      input.cells[0].cornerAttributes.push(createAttribute('uv', 2, Float64Array.from(uv)));
      const { mesh } = run(input, { selector, maxArea: 0.1 });
      const block = mesh.cells[0];
      block.indices.forEach((vertex, at) => {
        const [x, y, z] = mesh.positions.subarray(3 * vertex);
        const { values } = block.cornerAttributes[0];
        expect(z).toBeCloseTo(x - y, 12);
        expect(mesh.vertexAttributes[0].values[vertex]).toBeCloseTo(2 * x, 12);
        expect(values[2 * at]).toBeCloseTo(x, 12);
        expect([10, 20]).toContain(values[2 * at + 1]);
        expect(values[2 * at + 1]).toBe(values[2 * (at - (at % 3)) + 1]);
      });
    },
  );

  it('flips a given triangulation, and writes Float64', () => {
    const input = triangles(
      [
        [0, 0],
        [2, -1.2],
        [4, 0],
        [2, 1.2],
      ],
      [0, 1, 2, 0, 2, 3],
    );
    const { mesh, report } = run({ ...input, positions: new Float32Array(input.positions) });
    expect(report.addedVertices).toBe(0);
    expect(mesh.positions).toBeInstanceOf(Float64Array);
  });

  it('takes points, and nothing', () => {
    expect(run(createMesh([0, 0, 0, 9, 0, 0, 9, 1, 0, 0, 1, 0])).found.under(28)).toBe(0);
    expect(refineMesh(createMesh()).mesh.cells).toEqual([]);
  });

  it.each([
    [/not planar.*overlap/, [0, 1, 2, 1, 0, 3, 0, 1, 4]],
    [/not planar.*overlap/, [0, 1, 2, 1, 0, 4]],
    [/no area/, [0, 1, 1]],
  ])('refuses triangles: %s', (message, indices) => {
    const points = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0, -1],
      [1, 1, 1],
    ];
    expect(() => refineMesh(triangles(points, indices))).toThrow(message);
  });

  it.each([
    [{ minAngle: 31 }, /--min-angle must be from 0 to 30/],
    [{ maxArea: 0 }, /--max-area must be above 0/],
    [{ maxArea: 1e-30 }, /ask for about 1.7e\+30 triangles/],
    [{ regionAreas: { 1: -1 } }, /--region-areas/],
    [{ depth: 1 }, /--depth needs/],
    [{ presplit: true }, /--presplit needs/],
    [{ selector: 'best' }, /--selector must be one of/],
  ])('refuses %j', (options, message) =>
    expect(() => refineMesh(square, options)).toThrow(message),
  );
});

describe('limits', () => {
  it.each([1, 5, 20])('leaves few triangles in a corner of %i°, and counts them', (degrees) => {
    const { report, found, warnings } = run(outlineOf([wedge(degrees, 1, 0.7)]), { minAngle: 30 });
    expect(report).toMatchObject({ givenUp: 0, atSharpCorners: found.under(30) });
    expect(found.triangles).toBeLessThan(60);
    expect(warnings).toEqual([expect.stringMatching(/by sharp corners/)]);
  });

  it.each([
    [{ maxAdded: 5 }, /--max-added/],
    [{ minEdge: 10 }, /--min-edge/],
  ])('reports and marks what %j leaves', (options, message) => {
    const { mesh, report, found, warnings } = run(outlineOf([rectangle(64, 1)]), {
      ...options,
      markPoor: true,
    });
    const poor = mesh.cells
      .flatMap(({ cellAttributes }) => cellAttributes)
      .find(({ name }) => name === 'poor');
    expect([...poor.values]).toEqual(found.faces.map(({ minAngle }) => (minAngle < 28 ? 2 : 0)));
    expect(report.givenUp).toBe(found.under(28));
    expect(report.addedVertices).toBeLessThanOrEqual(6);
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  it.each(['iterative', 'recursive', 'one-scan'])(
    '%s returns from two segments at a small angle',
    (driver) => {
      const input = outlineOf(
        [rectangle(4, 4)],
        [
          [
            [3, 2.1],
            [1, 2],
            [3.3, 2],
          ],
        ],
      );
      for (const shells of [true, false]) {
        expect(run(input, { driver, shells, minAngle: 30 }).found.area).toBeCloseTo(16, 10);
      }
    },
  );
});

describe('approximate drivers', () => {
  it('improve with depth', () => {
    const poor = [0, 1, 4].map((depth) => run(lake, { driver: 'recursive', depth }).report.givenUp);
    expect(poor[0]).toBeGreaterThan(poor[1]);
    expect(poor[1]).toBeGreaterThan(poor[2]);
  });

  it.each([
    [{}, 0.2],
    [{ scanOrder: 'edge' }, 0.2],
    [{ presplit: true }, 0.05],
  ])('one scan is nearly as good: %j', (options, poorShare) => {
    const { report, found } = run(lake, {
      ...options,
      driver: 'one-scan',
      minAngle: 30,
      stats: true,
    });
    const { shapeHistogram } = report.stages.refined;
    expect(found.triangles).toBeLessThan(1.8 * run(lake, { minAngle: 30 }).found.triangles);
    expect(shapeHistogram.slice(0, 4).reduce((a, b) => a + b)).toBeLessThan(
      poorShare * found.triangles,
    );
  });

  it.each(['recursive', 'one-scan'])('%s meets a bound on area at depth 0', (driver) => {
    expect(run(lake, { driver, depth: 0, maxArea: 0.005 }).found.largest).toBeLessThanOrEqual(
      0.005,
    );
  });
});

describe('nonObtuse', () => {
  const alone = { minAngle: 0, nonObtuse: true };
  const isosceles = (degrees) => [
    [-1, 0],
    [1, 0],
    [0, Math.tan((degrees * Math.PI) / 180)],
  ];

  it('splits a lone segment in the middle', () => {
    const root = Math.sqrt(3);
    const input = triangles(
      [
        [0, 0],
        [2 * root, 0],
        [root, 1],
        [2 * root, 2],
        [0, 2],
      ],
      [0, 1, 2, 1, 3, 2, 4, 0, 2],
    );
    const { mesh } = run(input, alone);
    expect([...mesh.positions.subarray(15, 17)]).toEqual([root, 0]);
  });

  it('caps a corner of 33° with two vertices, and needs more for 32°', () => {
    const added = (degrees) => run(outlineOf([isosceles(degrees)]), alone).report.addedVertices;
    expect(added(33)).toBe(2);
    expect(added(32)).toBeGreaterThan(2);
    expect(added(20)).toBeLessThan(12);
  });

  it('gives a fan of interfaces one radius', () => {
    const rim = [3, 5, 3.5, 6].map((length, i) => [
      length * Math.cos(i / 5),
      length * Math.sin(i / 5),
    ]);
    const spokes = rim.slice(1, 3).map((end) => [[0, 0], end]);
    const { found } = run(outlineOf([[[0, 0], ...rim]], spokes), alone);
    const atHub = found.faces.filter(({ corners }) => corners.some(([x]) => x === 0));
    const radii = atHub.flatMap(({ corners }) => corners.map((p) => Math.hypot(...p).toFixed(9)));
    expect(new Set(radii).size).toBe(2);
    expect(found).toMatchObject({ obtuse: 0, negativeWeights: 0 });
  });

  it('leaves no negative weight, with or without refinement', () =>
    fc.assert(
      fc.property(anyStar, fc.constantFrom(0, 30), (ring, minAngle) => {
        const input = outlineOf([rectangle(3, 3, -1.5, -1.5), ring]);
        const { found, report } = run(input, { minAngle, nonObtuse: true });
        expect(found).toMatchObject({ obtuse: 0, negativeWeights: 0 });
        expect(report.nonObtuse.obtuseBefore).toBe(run(input, { minAngle }).found.obtuse);
      }),
      seeded,
    ));

  it('costs one vertex for each obtuse triangle of a 30° mesh, and keeps its angles', () => {
    const { report, found } = run(lake, { minAngle: 30, nonObtuse: true, stats: true });
    expect(report.nonObtuse.obtuseBefore).toBeGreaterThan(0);
    expect(report.nonObtuse.addedVertices).toBe(report.nonObtuse.obtuseBefore);
    expect(found.under(30)).toBe(0);
    expect(report.stages.refined.meanMinAngle).toSatisfy((mean) => mean > 40 && mean < 48);
  });
});

describe('the building blocks', () => {
  it('rates the shapes of known triangles', () => {
    const root = Math.sqrt(3);
    const rated = [
      [1, root],
      [1, 1],
      [0.5, root / 2],
      [1, 1 / root],
    ].map((apex) => statisticsOf(tallyTriangles(triangles([[0, 0], [2, 0], apex], [0, 1, 2]))));
    expect(rated.map(({ shapeHistogram }) => shapeHistogram.indexOf(1))).toEqual([9, 7, 6, 4]);
    expect(rated.map(({ minAngle }) => Math.round(minAngle))).toEqual([60, 45, 30, 30]);
    expect(rated.map(({ maxAngle }) => Math.round(maxAngle))).toEqual([60, 90, 90, 120]);
  });

  it('ends every Lepp round a vertex whose spokes are all equal', () => {
    const xy = Float64Array.of(0, 0, 5, 0, 4, 3, 3, 4, 0, 5, -3, 4, -5, 0, -4, -3, 0, -5, 4, -3);
    const fan = [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((i) => [0, i, (i % 9) + 1]);
    const mesh = new Triangulation(xy, Uint32Array.from(fan));
    for (let face = 0; face < 9; face++) {
      const h = terminalEdge(mesh, face);
      expect(mesh.longestEdge(faceOf(h))).toBe(h);
      expect(mesh.longestEdge(faceOf(mesh.twin(h)))).toBe(mesh.twin(h));
    }
  });
});
