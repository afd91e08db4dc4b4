import { describe, expect, it } from 'vitest';
import { grid, pointsOf, rowsOf, torus } from '../../../test/support/meshes.js';
import {
  FORMS,
  areaOf,
  centreOf,
  countOf,
  dot,
  facesOf,
  normalOf,
  sum,
  withCornerValues,
  withFaceValues,
  withVertexValues,
} from './support.js';

const bumpy = () => grid(32, (x, y) => 0.02 * Math.sin(8 * x) * Math.sin(6 * y));
const shadowOf = (face) => normalOf(face)[2] / 2;
const isInSquare = ([x, y]) => x > 0.25 && x < 0.5 && y > 0.25 && y < 0.75;
const vertexRows = ({ vertexAttributes: [{ values, size }] }) => rowsOf(values, size);
const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));

describe.each(FORMS)('attributes through %s', (_, run) => {
  it.each([
    ['label', Int32Array, [7], [0]],
    ['color', Uint8Array, [255, 0, 0], [0, 0, 255]],
  ])('keep the border between values of a face %s', async (name, Type, inside, outside) => {
    const painted = withFaceValues(bumpy(), name, Type, (p) => (isInSquare(p) ? inside : outside));
    const { mesh } = await run(painted, { cells: 150 });
    const rows = rowsOf(mesh.cells[0].cellAttributes[0].values, inside.length);
    const marked = facesOf(mesh).filter((_, face) => rows[face][0] === inside[0]);
    expect(countOf(mesh)).toBeLessThanOrEqual(150);
    expect(sum(marked.map(shadowOf))).toBeCloseTo(0.125, 9);
    expect(marked.map(centreOf).every(isInSquare)).toBe(true);
  });

  it('keep the border between vertex labels, and never blend them', async () => {
    const labelled = withVertexValues(bumpy(), 'class', Uint8Array, ([x]) => [x < 0.4 ? 2 : 6]);
    const { mesh } = await run(labelled, { cells: 200 });
    expect(countOf(mesh)).toBeLessThanOrEqual(200);
    expect(vertexRows(mesh)).toEqual(pointsOf(mesh).map(([x]) => [x < 0.4 ? 2 : 6]));
  });

  it.each(['edge', 'vertex'])('keep a UV seam and a linear map by %s', async (operator) => {
    const chart = ([x, y], face) => (centreOf(face)[0] < 0.5 ? [x, y] : [5 - y, 2 * x]);
    const { mesh } = await run(withCornerValues(bumpy(), 'uv', chart), { cells: 200, operator });
    const expected = facesOf(mesh).flatMap((face) => face.flatMap((point) => chart(point, face)));
    const misses = expected.map((x, i) =>
      Math.abs(x - mesh.cells[0].cornerAttributes[0].values[i]),
    );
    expect(countOf(mesh)).toBeLessThanOrEqual(200);
    // A vertex that leaves the surface takes the values of the nearest point on it.
    expect(Math.max(...misses)).toBeLessThan(operator === 'edge' ? 0.002 : 1e-12);
    const left = facesOf(mesh).filter((face) => centreOf(face)[0] < 0.5);
    expect(sum(left.map(shadowOf))).toBeCloseTo(0.5, 9);
  });

  it('reproduce a linear field on a plane exactly', async () => {
    const field = ([x, y]) => [3 * x - 2 * y];
    const { mesh } = await run(withVertexValues(grid(30), 'heat', Float64Array, field), {
      cells: 90,
    });
    const misses = pointsOf(mesh).map((p, v) => Math.abs(field(p)[0] - vertexRows(mesh)[v][0]));
    expect(Math.max(...misses)).toBeLessThan(1e-12);
  });

  it('spend triangles on a colour edge that the shape does not show', async () => {
    const shade = ([x, y]) => 255 / (1 + Math.exp(60 * (Math.hypot(x - 0.5, y - 0.5) - 0.3)));
    const painted = withVertexValues(grid(48), 'color', Uint8Array, (p) => [shade(p), 0, 0]);
    const colorError = async (attributeWeight) => {
      const { mesh } = await run(painted, { cells: 400, attributeWeight });
      const reds = vertexRows(mesh).map(([red]) => red);
      const shown = rowsOf(mesh.cells[0].indices, 3).map((t) => sum(t.map((v) => reds[v])) / 3);
      const squares = facesOf(mesh).map((f, i) => areaOf(f) * (shown[i] - shade(centreOf(f))) ** 2);
      return Math.sqrt(sum(squares));
    };
    expect(await colorError(1)).toBeLessThan(0.35 * (await colorError(0)));
  });

  it('keep normals of unit length and true to the surface', async () => {
    const outward = ([x, y, z]) => unit([x - x / Math.hypot(x, y), y - y / Math.hypot(x, y), z]);
    const shaded = withVertexValues(torus(40), 'normal', Float32Array, outward);
    const { mesh } = await run(shaded, { ratio: 0.2 });
    vertexRows(mesh).forEach((normal, vertex) => {
      expect(Math.hypot(...normal)).toBeCloseTo(1, 5);
      expect(dot(normal, outward(pointsOf(mesh)[vertex]))).toBeGreaterThan(0.995);
    });
  });

  it('take no seam from flat-shaded normals', async () => {
    const flat = withCornerValues(torus(30), 'normal', (_, face) => unit(normalOf(face)));
    expect(countOf((await run(flat, { cells: 400 })).mesh)).toBe(400);
  });

  it('stop at a label that differs everywhere, unless it is ignored', async () => {
    let next = 0;
    const numbered = withVertexValues(torus(20), 'id', Uint32Array, () => [next++]);
    expect((await run(numbered, { cells: 200 })).report).toMatchObject({
      cellsAfter: 800,
      reached: false,
    });
    const { mesh } = await run(numbered, { cells: 200, ignore: ['id'] });
    expect(new Set(vertexRows(mesh).flat()).size).toBe(100);
  });
});
