// Tetrahedral meshes for tests, and a plain, slow form of the method that shares no code with ours.
import assert from 'node:assert/strict';
import { createBlock, createMesh, findBlock } from '@meshpipe/core';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { pointsOf, rowsOf, seededRandom, shuffled } from '../../../test/support/meshes.js';

export const tetraMesh = (points, cells) =>
  createMesh(points.flat(), [createBlock('tetra', cells.flat())]);

export const tetrahedraOf = (mesh) => rowsOf(findBlock(mesh, 'tetra').indices, 4);

export function randomCloud(count, seed) {
  return createMesh(Array.from({ length: 3 * count }, seededRandom(seed)));
}

export const randomTetrahedra = (count, seed) => tetrahedralizePoints(randomCloud(count, seed));

/** n³ points, and six tetrahedra in each cube. Half of them are inverted. */
export function gridTetrahedra(n) {
  const points = [];
  const cells = [];
  const steps = [1, n, n * n];
  for (let id = 0; id < n ** 3; id++) {
    points.push(steps.map((step) => Math.floor(id / step) % n));
    if (points[id].includes(n - 1)) continue;
    for (const first of steps) {
      for (const second of steps.filter((step) => step !== first)) {
        cells.push([id, id + first, id + first + second, id + 1 + n + n * n]);
      }
    }
  }
  return tetraMesh(points, cells);
}

/** Twelve tetrahedra round an axis, whose inner faces tie. */
export function wheel() {
  const quarter = [
    [5, 0],
    [4, 3],
    [3, 4],
  ];
  const turned = (turns, [x, y]) => (turns ? turned(turns - 1, [0 - y, x]) : [x, y, 0]);
  const rim = [0, 1, 2, 3].flatMap((turns) => quarter.map((point) => turned(turns, point)));
  const cells = rim.map((_, i) => [12, 13, i, (i + 1) % 12]);
  return tetraMesh([...rim, [0, 0, -3], [0, 0, 3]], cells);
}

/** The same tetrahedra, with vertices, cells and corners in another order. */
export function scrambled(mesh, seed) {
  const points = pointsOf(mesh);
  const order = shuffled([...points.keys()], seed);
  const placeOf = [];
  order.forEach((vertex, place) => (placeOf[vertex] = place));
  const cells = tetrahedraOf(mesh).map((cell, i) =>
    shuffled(cell, seed + 7919 * i).map((v) => placeOf[v]),
  );
  return tetraMesh(
    order.map((vertex) => points[vertex]),
    shuffled(cells, seed + 1),
  );
}

const minus = (p, q) => p.map((x, axis) => x - q[axis]);
const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
const cross = (p, q) => [1, 2, 0].map((i) => p[i] * q[(i + 1) % 3] - p[(i + 1) % 3] * q[i]);
const distance = (p, q) => Math.sqrt(dot(minus(p, q), minus(p, q)));
const normalOf = (a, b, c) => cross(minus(b, a), minus(c, a));

export const volumeOf = ([a, b, c, d]) => dot(normalOf(a, b, c), minus(d, a)) / 6;
export const area = (a, b, c) => Math.sqrt(dot(normalOf(a, b, c), normalOf(a, b, c))) / 2;
export const inradius = (a, b, c) =>
  (2 * area(a, b, c)) / (distance(a, b) + distance(b, c) + distance(c, a));

/** Each polyhedron as its triangles. */
export function polyhedraOf(mesh) {
  const { indices, offsets, loopStarts } = findBlock(mesh, 'polyhedron');
  return Array.from(offsets.subarray(1), (end, cell) => {
    const flags = [...loopStarts.subarray(offsets[cell], end)];
    assert.ok(
      flags.every((flag, i) => flag === +(i > 0 && i % 3 === 0)),
      'faces are triangles',
    );
    return rowsOf(indices.subarray(offsets[cell], end), 3);
  });
}

export const keyOf = (vertices) => [...vertices].sort((a, b) => a - b).join();
export const facesOf = (cell) => cell.map((away) => cell.filter((vertex) => vertex !== away));
export const edgesOf = (cell) =>
  cell.flatMap((a, i) => cell.slice(i + 1).map((b) => keyOf([a, b])));
export const sum = (values) => values.reduce((total, value) => total + value, 0);

function groupBy(items, keysOf) {
  const groups = new Map();
  for (const item of items) {
    for (const key of keysOf(item)) groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return groups;
}

/** The lists of the tetrahedra with one value, in a form that compares. */
export const groupsOf = (values) =>
  [...groupBy([...values.keys()], (t) => [values[t]]).values()].map(String).sort();

/** Regions, barriers, tips and the paper's single pass, straight from their definitions. */
export function plainPolylla(mesh, size) {
  const points = pointsOf(mesh);
  const cells = tetrahedraOf(mesh);
  const firstDifference = (p, q) => p.map((x, i) => x - q[i]).find((difference) => difference) ?? 0;
  const faces = [...groupBy([...cells.keys()], (t) => facesOf(cells[t]).map(keyOf))].map(
    ([key, sides]) => {
      const vertices = key.split(',').map(Number);
      const corners = vertices.map((vertex) => points[vertex]).sort(firstDifference);
      return { vertices, sides, order: [size(...corners), ...corners.flat()] };
    },
  );
  const inOrder = (some) => [...some].sort((f, g) => firstDifference(f.order, g.order));
  const facesAt = groupBy(faces, ({ sides }) => sides);
  const largest = cells.map((_, t) => inOrder(facesAt.get(t))[3]);
  const removed = new Set(largest.filter(({ sides }) => sides.length === 2));
  function components(links) {
    const parents = [...cells.keys()];
    const rootOf = (t) => (parents[t] === t ? t : rootOf(parents[t]));
    for (const { sides } of links) parents[rootOf(sides[0])] = rootOf(sides[1]);
    return cells.map((_, t) => rootOf(t));
  }
  const regions = components(removed);
  const barriers = faces.filter(
    (face) => !removed.has(face) && regions[face.sides[0]] === regions[face.sides[1]],
  );
  const middles = [];
  for (const ring of groupBy(faces, ({ vertices }) => edgesOf(vertices)).values()) {
    const row = ring.filter((face) => !removed.has(face));
    if (row.length > 1) continue;
    const touchesLast = (face) => face.sides.some((t) => row.at(-1).sides.includes(t));
    while (row.length < ring.length)
      row.push(ring.find((face) => !row.includes(face) && touchesLast(face)));
    middles.push(inOrder([row[Math.floor(row.length / 2)], row[Math.ceil(row.length / 2)]])[0]);
  }
  const pieces = components([...removed].filter((face) => !middles.includes(face)));
  return { faces, largest, regions, barriers, tipCount: middles.length, pieces };
}

/** Each polyhedron has the volume of its tetrahedra, by the divergence theorem. */
export function checkVolumes(input, { mesh, polyhedronOfTetrahedron }) {
  const points = pointsOf(input);
  const at = (vertices) => vertices.map((vertex) => points[vertex]);
  const cells = tetrahedraOf(input);
  const members = groupBy([...cells.keys()], (t) => [polyhedronOfTetrahedron[t]]);
  const polyhedra = polyhedraOf(mesh);
  assert.equal(members.size, polyhedra.length);
  return polyhedra.map((faces, cell) => {
    const own = members.get(cell).map((t) => cells[t]);
    const expected = sum(own.map((vertices) => Math.abs(volumeOf(at(vertices)))));
    const enclosed = sum(faces.map((face) => volumeOf([[-1, -2, -3], ...at(face)])));
    assert.ok(
      Math.abs(enclosed - expected) < 1e-11,
      `cell ${cell} has ${enclosed} for ${expected}`,
    );
    return { faces, own };
  });
}

/** All that the full repair promises. */
export function checkSimple(input, result) {
  const cells = checkVolumes(input, result);
  const turnsOf = ([a, b, c]) => [`${[a, b, c]}`, `${[b, c, a]}`, `${[c, a, b]}`];
  for (const { faces, own } of cells) {
    assert.equal(faces.length, 2 * own.length + 2);
    assert.equal(new Set(faces.flat()).size, own.length + 3);
    const directed = new Set(faces.flatMap(([a, b, c]) => [`${[a, b]}`, `${[b, c]}`, `${[c, a]}`]));
    assert.equal(directed.size, 3 * faces.length, 'no edge is run twice in one direction');
  }
  const kept = cells.flatMap(({ faces }) => faces);
  assert.equal(new Set(kept.flatMap(turnsOf)).size, 3 * kept.length, 'neighbours face each other');
  const tetrahedra = tetrahedraOf(input);
  const faceCount = new Set(tetrahedra.flatMap(facesOf).map(keyOf)).size;
  assert.equal(result.report.faces, faceCount);
  assert.equal(new Set(kept.map(keyOf)).size, faceCount - tetrahedra.length + cells.length);
  assert.equal(result.report.polyhedronFaces, faceCount - tetrahedra.length + cells.length);
  assert.equal(new Set(kept.flatMap(edgesOf)).size, new Set(tetrahedra.flatMap(edgesOf)).size);
}
