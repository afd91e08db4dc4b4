import { createMesh } from '@meshpipe/core';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { rowsOf, seededRandom } from '../../../test/support/meshes.js';
import { jumbled, lattice, tetraBox, tetraMesh } from '../../../test/support/volumes.js';

const FIVE_TETRAHEDRA = [
  [0, 1, 2, 4],
  [3, 2, 1, 7],
  [5, 4, 7, 1],
  [6, 7, 4, 2],
  [1, 2, 4, 7],
];

/** Five in each cube, mirrored from one cube to the next. The Blunt Fin has 39 × 31 × 31 cubes. */
export function alternatingGrid(sizes) {
  const { points, cubes } = lattice(sizes);
  const cells = cubes.flatMap((cube) => {
    const mirror = (points[3 * cube[0]] + points[3 * cube[0] + 1] + points[3 * cube[0] + 2]) % 2;
    return FIVE_TETRAHEDRA.map((cell) => cell.map((corner) => cube[corner ^ mirror])).map(
      ([a, b, c, d]) => (mirror ? [b, a, c, d] : [a, b, c, d]),
    );
  });
  return tetraMesh(points, cells);
}

export function randomDelaunay(count, seed = 1) {
  const random = seededRandom(seed);
  return tetrahedralizePoints(createMesh(Float64Array.from({ length: 3 * count }, random)));
}

/** A box with some cells dropped, turned over or repeated, and some vertices made one. */
export function spoiledBox(seed, share) {
  const random = seededRandom(seed);
  const whole = share > 0.3 ? jumbled(tetraBox([3, 3, 3]), seed) : tetraBox([3, 3, 3]);
  const names = rowsOf(whole.positions, 3).map((_, v) => (random() < share / 3 ? (v * 7) % 64 : v));
  const cells = rowsOf(whole.cells[0].indices, 4).flatMap((cell) => {
    const [a, b, c, d] = cell.map((vertex) => names[vertex]);
    if (random() >= share) return [[a, b, c, d]];
    const third = [a, b, c, Math.floor(64 * random())];
    return [[], [], [[b, a, c, d]], [cell, cell], [cell, third]][Math.floor(5 * random())];
  });
  return tetraMesh(whole.positions, cells);
}
