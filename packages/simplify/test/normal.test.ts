import { createBlock, createMesh } from '@meshpipe/core';
import { simplifyMesh } from '@meshpipe/simplify';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cube,
  grid,
  pointsOf,
  rowsOf,
  seededRandom,
  topologyOf,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { tiny } from '../../../test/support/streams.js';
import {
  FORMS,
  areaOf,
  centreOf,
  countOf,
  facesOf,
  normalOf,
  rmsError,
  streamed,
  sum,
  withCornerValues,
  withFaceValues,
  withVertexValues,
} from './support.js';

const method = 'normal';
const bumpy = () => grid(32, (x, y) => 0.02 * Math.sin(8 * x) * Math.sin(6 * y));
const shadowOf = (face) => normalOf(face)[2] / 2;

function welded(faces) {
  const ids = new Map();
  for (const point of faces.flat())
    if (!ids.has(`${point}`)) ids.set(`${point}`, [ids.size, point]);
  const triangles = faces.map((face) => face.map((point) => ids.get(`${point}`)[0]));
  return triangleMesh(
    [...ids.values()].map(([, point]) => point),
    triangles,
  );
}

/** Three unit squares on the y axis. The last is wound the other way. */
function book(n) {
  const pages = [([x, y]) => [x, y, 0], ([x, y]) => [0, y, x], ([x, y]) => [0 - x, 1 - y, 0 - x]];
  return welded(pages.flatMap((place) => facesOf(grid(n)).map((face) => face.map(place))));
}

describe.each(FORMS)('the normal method through %s', (_, run) => {
  it('reaches 42% with the same genus, and folds nothing', async () => {
    const { mesh, report } = await run(torus(40, 0.03), { method, ratio: 0.42 });
    expect(report).toMatchObject({ cellsAfter: 1344, reached: true });
    expect(topologyOf(mesh)).toEqual(topologyOf(torus(40)));
    const flat = await run(bumpy(), { method, cells: 300 });
    expect(Math.min(...facesOf(flat.mesh).map(shadowOf))).toBeGreaterThan(0);
  });

  it('keeps every vertex of the borders and of the non-manifold edges', async () => {
    const { mesh } = await run(book(16), { method, cells: 300 });
    expect(Math.abs(countOf(mesh) - 300)).toBeLessThanOrEqual(2);
    expect(topologyOf(mesh)).toEqual(topologyOf(book(16)));
  });

  it('thins those lines out when they are not locked, and keeps their shape', async () => {
    const { mesh } = await run(book(16), { method, error: 1e-9, lockBorders: false });
    expect(countOf(mesh)).toBe(6);
    expect(topologyOf(mesh)).toEqual({ border: 9, nonManifold: 1, clashing: 0, euler: 1 });
    expect(sum(facesOf(mesh).map(areaOf))).toBeCloseTo(2 + Math.SQRT2, 12);
  });

  it('takes flat areas before creases', async () => {
    const { mesh, report } = await run(cube(12), { method, ratio: 0.42 });
    expect(report.error).toBeLessThan(1e-7);
    expect(sum(facesOf(mesh).map(areaOf))).toBeCloseTo(6, 9);
  });

  it('stops at an error limit', async () => {
    const { mesh, report } = await run(torus(50), { method, error: 0.005 });
    expect(report.error).toBeLessThanOrEqual(0.005);
    expect(countOf(mesh)).toBeLessThan(3500);
    expect(rmsError(torus(50), mesh)).toBeLessThan(0.005);
  });

  it('keeps label borders, seams and linear fields', async () => {
    const isInside = ([x, y]) => x > 0.25 && x < 0.5 && y > 0.25 && y < 0.75;
    const chart = ([x, y], face) => (centreOf(face)[1] < 0.5 ? [x, y] : [5 - y, 2 * x]);
    let input = withFaceValues(bumpy(), 'label', Int32Array, (centre) => [+isInside(centre)]);
    input = withVertexValues(input, 'heat', Float64Array, ([x, y]) => [3 * x - 2 * y]);
    const { mesh } = await run(withCornerValues(input, 'uv', chart), { method, cells: 240 });
    const [{ cellAttributes, cornerAttributes }] = mesh.cells;
    const faces = facesOf(mesh);
    const near = (values) => values.map((value) => expect.closeTo(value, 12));
    expect(Math.abs(faces.length - 240)).toBeLessThanOrEqual(2);
    const marked = faces.filter((_, face) => cellAttributes[0].values[face] === 1);
    expect(sum(marked.map(shadowOf))).toBeCloseTo(0.125, 9);
    expect([...cornerAttributes[0].values]).toEqual(
      near(faces.flatMap((face) => face.flatMap((point) => chart(point, face)))),
    );
    expect([...mesh.vertexAttributes[0].values]).toEqual(
      near(pointsOf(mesh).map(([x, y]) => 3 * x - 2 * y)),
    );
  });

  it('keeps wires with their vertices', async () => {
    const { positions, cells } = torus(20);
    const input = createMesh(positions, [createBlock('line', [0, 2, 2, 210]), ...cells]);
    const wiresOf = (mesh) =>
      rowsOf(mesh.cells[0].indices, 2)
        .map((ends) => `${ends.map((end) => pointsOf(mesh)[end])}`)
        .sort();
    const { mesh } = await run(input, { method, cells: 200 });
    expect([countOf(mesh), wiresOf(mesh)]).toEqual([200, wiresOf(input)]);
  });

  it('keeps the topology of sheets with random fins, holes, repeats and flips', async () => {
    const property = fc.asyncProperty(fc.nat(), fc.boolean(), async (seed, lockBorders) => {
      const random = seededRandom(seed);
      const faults = [() => [], (t) => [t, t], ([a, b, c]) => [[a, c, b]]];
      faults.push(([a, b, c]) => [
        [a, b, c],
        [a, b, (a + 50) % 196],
      ]);
      const faces = trianglesOf(torus(14)).flatMap(
        (face) => faults[Math.floor(random() * 100)]?.(face) ?? [face],
      );
      const input = triangleMesh(pointsOf(torus(14)), faces);
      const { mesh } = await run(input, { method, cells: 1, lockBorders });
      const [before, after] = [topologyOf(input), topologyOf(mesh)];
      expect(after.euler).toBe(before.euler);
      expect(countOf(mesh)).toBeLessThan(300);
      for (const key of ['border', 'nonManifold']) {
        expect(after[key]).toBeLessThanOrEqual(before[key]);
        if (lockBorders) expect(after[key]).toBe(before[key]);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });
});

describe('the normal method', () => {
  it('puts the ends of the shortest flat edge at its midpoint', () => {
    const input = grid(4);
    input.positions[3 * 12] = 0.3;
    const { mesh } = simplifyMesh(input, { method, cells: 30 });
    expect(pointsOf(mesh)).toContainEqual([0.275, 0.5, 0]);
  });

  it('is nearly as good in 30 chunks as in one', async () => {
    const options = { method, ratio: 0.2 };
    const original = torus(90, 0.03);
    const { mesh } = await streamed(original, options, { ...tiny, chunkSize: 600 });
    const whole = simplifyMesh(original, options).mesh;
    expect(countOf(mesh)).toBe(countOf(whole));
    expect(rmsError(original, mesh) / rmsError(original, whole)).toBeLessThan(1.2);
  });

  it('refuses the options of the quadric methods', () => {
    expect(() => simplifyMesh(grid(2), { method, ratio: 0.5, operator: 'vertex' })).toThrow(
      '--operator does not go with --method normal',
    );
  });
});
