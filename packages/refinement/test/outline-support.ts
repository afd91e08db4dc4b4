// Outlines to mesh, and checks of a constrained triangulation that share nothing with the mesher.
import assert from 'node:assert/strict';
import { createAttribute, createBlock, createMesh, findBlock, validateMesh } from '@meshpipe/core';
import { incircle, orient2d } from '@meshpipe/geometry';
import { pointsOf, rowsOf } from '../../../test/support/meshes.js';

// prettier-ignore
export const square = (x, y, side) => [[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
export const loop = (ring) => ring.map((point, i) => [point, ring[(i + 1) % ring.length]]);

/** Every position gets a vertex of its own. Polygons have an `id` from 1. */
export function outlineOf({ points = [], lines = [], markers, polygons = [], seeds }) {
  const all = [...points];
  const add = (point) => all.push(point) - 1;
  const cells = [];
  if (lines.length > 0) {
    const cellAttributes = markers ? [createAttribute('label', 1, Int32Array.from(markers))] : [];
    cells.push({ ...createBlock('line', lines.flat().map(add)), cellAttributes });
  }
  if (polygons.length > 0) {
    const offsets = [0];
    for (const rings of polygons) offsets.push(offsets.at(-1) + rings.flat().length);
    const loopStarts = polygons.flatMap((rings) =>
      rings.flatMap((ring, r) => ring.map((_, i) => Number(r > 0 && i === 0))),
    );
    const ids = Int32Array.from(polygons, (_, i) => i + 1);
    cells.push({
      ...createBlock('polygon', polygons.flat(2).map(add), offsets),
      loopStarts: Uint8Array.from(loopStarts),
      cellAttributes: [createAttribute('id', 1, ids)],
    });
  }
  const positions = all.flatMap(([x, y, z = 0]) => [x, y, z]);
  return { ...createMesh(positions, cells), metadata: seeds && { seeds } };
}

export function areaOf(ring) {
  const [x, y] = ring[0];
  const twice = loop(ring).map(([p, q]) => (p[0] - x) * (q[1] - y) - (p[1] - y) * (q[0] - x));
  return twice.reduce((sum, part) => sum + part) / 2;
}

/** Each cell of a type, as its vertices, its points and its attributes of one value. */
export function cellsOf(mesh, type) {
  const block = findBlock(mesh, type);
  if (!block) return [];
  const points = pointsOf(mesh);
  const { indices, offsets, cellAttributes } = block;
  const rows = offsets
    ? Array.from(offsets.subarray(1), (end, i) => [...indices.subarray(offsets[i], end)])
    : rowsOf(indices, type === 'line' ? 2 : 3);
  return rows.map((vertices, cell) => ({
    ...Object.fromEntries(
      cellAttributes.map(({ name, size, values }) => [
        name,
        size === 1 ? values[cell] : [...values.subarray(size * cell, size * cell + size)],
      ]),
    ),
    vertices,
    points: vertices.map((vertex) => points[vertex]),
  }));
}

export function totalArea(cells) {
  return cells.reduce((sum, { points }) => sum + areaOf(points), 0);
}

export function areaBy(mesh, name, type = 'triangle') {
  const areas = {};
  for (const cell of cellsOf(mesh, type)) {
    areas[cell[name]] = (areas[cell[name]] ?? 0) + areaOf(cell.points);
  }
  return areas;
}

export function isInRings(rings, [x, y]) {
  const crosses = ([p, q]) =>
    p[1] > y !== q[1] > y && x < p[0] + ((y - p[1]) / (q[1] - p[1])) * (q[0] - p[0]);
  return rings.flatMap(loop).filter(crosses).length % 2 === 1;
}

/** Checks that the triangles are constrained Delaunay, and returns the segments as pairs of points. */
export function checkConstrained(mesh) {
  validateMesh(mesh);
  const points = pointsOf(mesh);
  const xy = (...vertices) => vertices.flatMap((vertex) => points[vertex].slice(0, 2));
  const sides = new Map();
  for (const { vertices, points: corners, ...labels } of cellsOf(mesh, 'triangle')) {
    assert.ok(orient2d(...xy(...vertices)) > 0, `${corners} is flat or clockwise`);
    for (const k of [0, 1, 2]) {
      const [a, b, c] = [0, 1, 2].map((i) => vertices[(k + i) % 3]);
      assert.ok(!sides.has(`${a} ${b}`), 'two triangles overlap');
      sides.set(`${a} ${b}`, { a, b, c, labels: JSON.stringify(labels) });
    }
  }
  const lines = new Set();
  for (const { vertices } of cellsOf(mesh, 'line')) {
    const names = [vertices.join(' '), vertices.toReversed().join(' ')];
    assert.ok(!lines.has(names[0]) && names.some((name) => sides.has(name)), 'a line is no edge');
    for (const name of names) lines.add(name);
  }
  const segments = [];
  for (const [name, { a, b, c, labels }] of sides) {
    const other = sides.get(`${b} ${a}`);
    if (other && !lines.has(name) && other.labels === labels) {
      assert.ok(incircle(...xy(a, b, c, other.c)) <= 0, 'an edge is not Delaunay');
    } else if (!other || a < b) {
      segments.push([points[a], points[b]]);
    }
  }
  return segments;
}

/** Checks that the pieces which lie along a line join its ends. */
export function checkChain([p, q], pieces, slack) {
  const [dx, dy] = [q[0] - p[0], q[1] - p[1]];
  const length = Math.hypot(dx, dy);
  if (length === 0) return;
  const along = ([x, y]) => ((x - p[0]) * dx + (y - p[1]) * dy) / length;
  const isOnLine = ([x, y]) => Math.abs((x - p[0]) * dy - (y - p[1]) * dx) / length <= slack;
  const spans = pieces
    .filter((piece) => piece.every(isOnLine))
    .map((piece) => piece.map(along).sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0]);
  let reached = 0;
  for (const [from, to] of spans) if (from <= reached + slack) reached = Math.max(reached, to);
  assert.ok(reached >= length - slack, `the segment from ${p} to ${q} is broken`);
}

export const PLACEMENTS = {
  'as it is': ([x, y]) => [x, y],
  'scaled by 1e-9': ([x, y]) => [x * 1e-9, y * 1e-9],
  'scaled by 1e9': ([x, y]) => [x * 1e9, y * 1e9],
  'in UTM': ([x, y]) => [x + 500_000.1, y + 6_000_000.1],
  turned: ([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y],
};
