// Clouds that are hard for Delaunay, and an oracle in whole numbers that shares no code with it.
import assert from 'node:assert/strict';
import { pointsOf, rowsOf, seededRandom } from '../../../test/support/meshes.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

export function uniform(count, seed = 1) {
  const random = seededRandom(seed);
  return times(count, () => [random(), random(), random()]);
}

export const lattice = (side) =>
  times(side ** 3, (i) => [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)]);

export const skewLines = (count) =>
  times(count, (i) => (i % 2 ? [i, 0, 0] : [count / 2, i - count / 2, 9]));

const moved = (points, scale, shift = [0, 0, 0]) =>
  points.map((point) => point.map((x, axis) => x * scale + shift[axis]));

export const CLOUDS = {
  uniform: uniform(700),
  grid: lattice(9),
  'a grid that rounds': moved(lattice(8), 0.1),
  'a grid at UTM coordinates': moved(lattice(8), 0.1, [500_000, 5_400_000, 300]),
  tiny: moved(uniform(400), 1e-9),
  huge: moved(uniform(400), 1e9),
  clusters: uniform(5).flatMap((centre, i) => moved(uniform(120, i + 2), 100 ** -i, centre)),
  cospherical: moved(lattice(43), 1, [-21, -21, -21]).filter(
    ([x, y, z]) => x * x + y * y + z * z === 446,
  ),
  'a surface': uniform(600).map(([u, v]) => [Math.cos(7 * u), Math.sin(7 * u), v]),
  'a plane and one point': [...lattice(20).slice(0, 400), [3, 4, 1]],
  'skew lines': skewLines(120),
};

/** The points as BigInts, all times one power of two. */
function wholePoints(points) {
  let scale = 1;
  for (const x of points.flat()) while (!Number.isInteger(x * scale)) scale *= 2;
  return points.map((point) => point.map((x) => BigInt(x * scale)));
}

const minus = (p, q) => [p[0] - q[0], p[1] - q[1], p[2] - q[2]];
const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
const cross = (p, q) => [
  p[1] * q[2] - p[2] * q[1],
  p[2] * q[0] - p[0] * q[2],
  p[0] * q[1] - p[1] * q[0],
];
export const sixVolumes = (a, b, c, d) => dot(cross(minus(b, a), minus(c, a)), minus(d, a));

/** The circumcentre, from the first corner, times twice `sixVolumes`. */
function scaledCentre([a, ...rest]) {
  const edges = rest.map((point) => minus(point, a));
  const terms = edges.map((edge, i) =>
    cross(edges[(i + 1) % 3], edges[(i + 2) % 3]).map((x) => x * dot(edge, edge)),
  );
  return terms[0].map((x, axis) => x + terms[1][axis] + terms[2][axis]);
}

export function radiusEdgeOf(corners) {
  const radius = Math.hypot(...scaledCentre(corners)) / (2 * sixVolumes(...corners));
  const edges = corners.flatMap((p, i) =>
    corners.slice(0, i).map((q) => Math.hypot(...minus(p, q))),
  );
  return radius / Math.min(...edges);
}

export function cornersOf(mesh) {
  const points = pointsOf(mesh);
  return rowsOf(mesh.cells[0].indices, 4).map((cell) => cell.map((vertex) => points[vertex]));
}

/** The tetrahedra as sets of places. */
export const spellTetrahedra = (mesh) =>
  cornersOf(mesh)
    .map((corners) => corners.map(String).sort().join(' '))
    .sort();

const INWARD_FACES = [
  [1, 3, 2],
  [0, 2, 3],
  [0, 3, 1],
  [0, 1, 2],
];

/**
 * Positive volumes, every vertex in use, empty spheres across every face, and one convex skin.
 * @returns The faces of the skin.
 */
export function checkDelaunay(mesh) {
  const points = wholePoints(pointsOf(mesh));
  const unmatched = new Map();
  assert.equal(new Set(mesh.cells[0].indices).size, points.length, 'every vertex is in use');
  for (const cell of rowsOf(mesh.cells[0].indices, 4)) {
    const corners = cell.map((vertex) => points[vertex]);
    const volume = sixVolumes(...corners);
    assert.ok(volume > 0n, 'a volume is positive');
    const centre = scaledCentre(corners);
    INWARD_FACES.forEach((sides, apex) => {
      const face = sides.map((corner) => cell[corner]);
      const name = String(face.toSorted());
      const other = unmatched.get(name);
      if (!other) return void unmatched.set(name, { face, apex: points[cell[apex]] });
      unmatched.delete(name);
      assert.ok(sixVolumes(...face.map((v) => points[v]), other.apex) < 0n, 'neighbours lie apart');
      const offset = minus(other.apex, corners[0]);
      assert.ok(dot(offset, offset) * volume >= dot(offset, centre), 'a sphere is empty');
    });
  }
  const skin = [...unmatched.values()].map(({ face }) => face);
  const onSkin = [...new Set(skin.flat())];
  assert.equal(skin.length, 2 * onSkin.length - 4, 'the skin is one sphere');
  const apexOnEdge = new Map(
    skin.flatMap((face) => face.map((v, i) => [`${v} ${face[(i + 1) % 3]}`, face[(i + 2) % 3]])),
  );
  for (const face of skin) {
    const beyond = face.map((v, i) => points[apexOnEdge.get(`${face[(i + 1) % 3]} ${v}`)]);
    const corners = face.map((v) => points[v]);
    assert.ok(
      beyond.every((point) => sixVolumes(...corners, point) >= 0n),
      'the skin is convex',
    );
  }
  return skin;
}
