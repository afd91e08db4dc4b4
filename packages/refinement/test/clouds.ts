// Clouds that are hard for a Delaunay triangulation, and an oracle in whole numbers.
import { createMesh } from '@meshpipe/core';
import { pointsOf, seededRandom, shuffled, trianglesOf } from '../../../test/support/meshes.js';

const turn = (i, count) => (2 * Math.PI * i) / count;
const onGrid = (i, count) => {
  const side = Math.ceil(Math.sqrt(count));
  return [i % side, Math.floor(i / side)];
};

/** Each gives x and y of point `i` of `count`. */
export const LAYOUTS = {
  uniform: (i, count, random) => [random(), random()],
  grid: onGrid,
  'grid at UTM coordinates': (i, count) => onGrid(i, count).map((x) => 6e6 + 0.1 * x),
  'turned grid': (i, count) => {
    const [x, y] = onGrid(i, count);
    return [3 * x - 4 * y, 4 * x + 3 * y];
  },
  'repeats on a grid': (i, count, random) => onGrid(Math.floor(random() * count), count),
  clusters: (i, count, random) => [
    (i % 7) + random() * 10 ** -(i % 7),
    ((i % 7) ** 2 % 5) + random() * 10 ** -(i % 7),
  ],
  circle: (i, count) => [Math.cos(turn(i, count)), Math.sin(turn(i, count))],
  ring: (i, count, random) => [Math.cos, Math.sin].map((f) => f(turn(i, count)) * (9 + random())),
  'line with one point off': (i) => (i === 0 ? [5, -7] : [i, 2 * i]),
  'two lines': (i, count, random) => [random(), i % 2],
  cross: (i, count, random) => (i % 2 ? [random() - 0.5, 0] : [0, random() - 0.5]),
};

/** In random order, and much taller than wide, so that chunks of it overlap in x and y. */
export function cloud(layout, count, seed = 1) {
  const random = seededRandom(seed);
  const points = Array.from({ length: count }, (_, i) => [
    ...LAYOUTS[layout](i, count, random),
    1e4 * random(),
  ]);
  return createMesh(shuffled(points, seed).flat());
}

/** x and y times one power of two that makes them all whole. */
function wholePoints(mesh) {
  const points = pointsOf(mesh).map(([x, y]) => [x, y]);
  let scale = 1;
  for (const x of points.flat()) while (!Number.isInteger(x * scale)) scale *= 2;
  return points.map((point) => point.map((x) => BigInt(x * scale)));
}

const cross = ([ax, ay], [bx, by], [cx, cy]) => (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);

function depthInCircle(a, b, c, d) {
  const lift = ([x, y]) => (x - d[0]) ** 2n + (y - d[1]) ** 2n;
  return lift(a) * cross(d, b, c) + lift(b) * cross(d, c, a) + lift(c) * cross(d, a, b);
}

/** What keeps a mesh from being a Delaunay triangulation of all its vertices. */
export function delaunayFaults(mesh) {
  const points = wholePoints(mesh);
  const triangles = trianglesOf(mesh);
  const faults = new Set();
  const apexOf = new Map();
  for (const [a, b, c] of triangles) {
    if (cross(points[a], points[b], points[c]) <= 0n) faults.add('flat or clockwise');
    apexOf.set(`${a},${b}`, c).set(`${b},${c}`, a).set(`${c},${a}`, b);
  }
  if (apexOf.size !== 3 * triangles.length) faults.add('overlap');

  const nextOnHull = new Map();
  for (const [edge, c] of apexOf) {
    const [a, b] = edge.split(',').map(Number);
    const d = apexOf.get(`${b},${a}`);
    if (d === undefined) nextOnHull.set(a, b);
    else if (depthInCircle(...[a, b, c, d].map((v) => points[v])) > 0n) faults.add('not Delaunay');
  }
  for (const [a, b] of nextOnHull) {
    if (cross(points[a], points[b], points[nextOnHull.get(b)]) < 0n) faults.add('concave');
  }
  if (triangles.length !== 2 * points.length - 2 - nextOnHull.size) faults.add('not one disc');
  return [...faults];
}

/** The triangles by their corners' positions, in an order that depends on nothing else. */
export function spellTriangles(mesh) {
  const names = pointsOf(mesh).map(String);
  return trianglesOf(mesh)
    .map((corners) =>
      corners
        .map((vertex) => names[vertex])
        .sort()
        .join(' '),
    )
    .sort();
}
