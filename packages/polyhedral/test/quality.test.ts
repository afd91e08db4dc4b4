import { boundsOf, countCells, countVertices, createAttribute, createMesh } from '@meshpipe/core';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { tetrahedralize } from '@meshpipe/polyhedral/stream';
import { describe, expect, it } from 'vitest';
import { pointsOf } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import {
  checkDelaunay,
  cornersOf,
  lattice,
  radiusEdgeOf,
  sixVolumes,
  uniform,
} from './delaunay-support.js';

const CUBE = [0, 0, 0, 1, 1, 1];
const greatest = (values) => values.reduce((a, b) => Math.max(a, b));

const boxOf = (positions) => [...boundsOf(positions).min, ...boundsOf(positions).max];

function checkRefined(
  mesh,
  points,
  { box = boxOf(points.flat()), radiusEdge = Infinity, maxVolume = Infinity },
) {
  checkDelaunay(mesh);
  expect(boxOf(mesh.positions)).toEqual(box);
  const places = new Set(pointsOf(mesh).map(String));
  expect(points.filter((point) => !places.has(String(point)))).toEqual([]);
  const cells = cornersOf(mesh);
  const volumes = cells.map((corners) => sixVolumes(...corners) / 6);
  const boxVolume = (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  expect(volumes.reduce((a, b) => a + b) / boxVolume).toBeCloseTo(1, 9);
  expect(greatest(volumes)).toBeLessThanOrEqual(maxVolume * (1 + 1e-9));
  expect(greatest(cells.map(radiusEdgeOf))).toBeLessThanOrEqual(radiusEdge * (1 + 1e-9));
}

async function streamed(mesh, options) {
  const seen = { warnings: [], phases: new Set(), report: undefined };
  const stage = tetrahedralize({
    ...tiny,
    ...options,
    onReport: (report) => (seen.report = report),
    onWarning: (warning) => seen.warnings.push(warning),
    onProgress: ({ phase }) => seen.phases.add(phase),
  });
  return { mesh: await throughStages(mesh, stage), ...seen };
}

describe('a refined box', () => {
  it('reports in memory what is merged, added and left poor', () => {
    // A float32 cannot halve the edge between the first two points.
    const points = [0.5, 0.5, 0.5, 0.5 + 2 ** -24, 0.5, 0.5, 0.5, 0.5, 0.5];
    let report;
    const mesh = tetrahedralizePoints(createMesh(Float32Array.from(points)), {
      box: CUBE,
      radiusEdge: 1.1,
      onReport: (figures) => (report = figures),
    });
    const poor = cornersOf(mesh).filter((corners) => radiusEdgeOf(corners) > 1.1);
    expect(poor.length).toBeGreaterThan(0);
    expect(report).toEqual({
      tetrahedra: countCells(mesh),
      mergedPoints: 1,
      addedVertices: countVertices(mesh) - 2,
      poorTetrahedra: poor.length,
    });
  });

  it.each([
    ['no points', [], { box: CUBE, radiusEdge: 2, maxVolume: 2e-3 }],
    ['no bounds', uniform(20), { box: CUBE }],
    ['a thin slab', [], { box: [0, 0, 0, 9, 2, 0.1], radiusEdge: 2 }],
    ['random points', uniform(60), { radiusEdge: 2 }],
    ['a grid', lattice(3), { maxVolume: 0.02 }],
    ['a plane', uniform(20).map(([x, y]) => [x, y, 0.5]), { box: CUBE, radiusEdge: 2 }],
    ['a point beside an edge', [[0.3, 1e-6, 2e-6]], { box: CUBE, radiusEdge: 2 }],
    ['UTM coordinates', uniform(30).map(([x, y, z]) => [5e5 + x, 54e5 + y, z]), { radiusEdge: 2 }],
  ])('meets its bounds: %s', (_, points, options) => {
    checkRefined(tetrahedralizePoints(createMesh(points.flat()), options), points, options);
  });

  it('has no seam where it outgrows its chunks', async () => {
    const [points, options] = [uniform(150), { box: CUBE, radiusEdge: 2, maxVolume: 1.3e-4 }];
    const { mesh, report, warnings, phases } = await streamed(createMesh(points.flat()), options);
    expect(phases).toContain('refining, round 3');
    checkRefined(mesh, points, options);
    expect(mesh.vertexAttributes).toEqual([]);
    expect(warnings).toEqual([]);
    expect(report).toEqual({
      tetrahedra: countCells(mesh),
      mergedPoints: 0,
      addedVertices: countVertices(mesh) - 150,
      poorTetrahedra: 0,
    });
    const inMemory = tetrahedralizePoints(createMesh(points.flat()), options);
    expect(countCells(mesh) / countCells(inMemory)).toBeCloseTo(1, 1);
  });

  it('fills the void inside a surface of many chunks', async () => {
    const onSphere = (point) => point.map((x) => 0.5 + (0.3 * x) / Math.hypot(...point));
    const points = uniform(2500).map((point) => onSphere(point.map((x) => x - 0.5)));
    const { report } = await streamed(createMesh(points.flat()), {
      box: CUBE,
      maxVolume: 1e-3,
      stats: true,
    });
    expect(report).toMatchObject({
      poorTetrahedra: 0,
      mergedPoints: 0,
      volume: expect.closeTo(1, 9),
    });
  });

  it('interpolates fields, inherits labels and keeps single precision', async () => {
    const points = [...lattice(2), ...uniform(10)];
    const field = ([x, y, z]) => x + 2 * y - z;
    const vertexAttributes = [
      createAttribute('field', 1, Float64Array.from(points, field)),
      {
        ...createAttribute(
          'label',
          1,
          Int32Array.from(points, (_, i) => (i % 2 ? 7 : 70)),
        ),
        blend: 'inherit',
      },
    ];
    const input = { ...createMesh(Float32Array.from(points.flat())), vertexAttributes };
    const options = { maxVolume: 2e-3 };
    for (const mesh of [
      tetrahedralizePoints(input, options),
      (await streamed(input, options)).mesh,
    ]) {
      checkDelaunay(mesh);
      expect(mesh.positions).toBeInstanceOf(Float32Array);
      const [values, labels] = mesh.vertexAttributes.map((attribute) => attribute.values);
      expect(
        greatest(pointsOf(mesh).map((point, i) => Math.abs(field(point) - values[i]))),
      ).toBeLessThan(1e-6);
      expect(new Set(labels)).toEqual(new Set([7, 70]));
    }
  });

  it('ends below the safe ratio, and counts what it leaves', async () => {
    const { mesh, report, warnings } = await streamed(createMesh(uniform(15).flat()), {
      radiusEdge: 1.1,
    });
    const ratios = cornersOf(mesh).map(radiusEdgeOf);
    expect(greatest(ratios)).toBeLessThanOrEqual(2);
    expect(report.poorTetrahedra).toBe(ratios.filter((ratio) => ratio > 1.1).length);
    expect(warnings).toEqual([expect.stringContaining(`left ${report.poorTetrahedra} of`)]);
  });

  it('ends at points that only rounding keeps apart', async () => {
    const input = createMesh([0.5, 0.5, 0.5, 0.5 + 2 ** -53, 0.5, 0.5]);
    const { mesh, report } = await streamed(input, { box: CUBE, radiusEdge: 2 });
    checkDelaunay(mesh);
    expect(report.poorTetrahedra).toBeGreaterThan(0);
  });

  it.each([
    [{ radiusEdge: 1 }, /--radius-edge must be at least 1.1/],
    [{ maxVolume: 0 }, /--max-volume must be above 0/],
    [{ maxVolume: 1e-30 }, /would make over/],
    [{ box: [0, 0, 0, 1, 1, 0] }, /--box must be/],
    [{ box: [0, 0, 0, 1, 1, 0.5] }, /outside --box/],
  ])('refuses %j', (options, cause) => {
    expect(() => tetrahedralizePoints(createMesh(uniform(20).flat()), options)).toThrow(cause);
  });
});
