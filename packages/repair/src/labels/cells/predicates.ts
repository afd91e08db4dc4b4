// Exact tests on a cell of either dimension. Triangles lie in x and y.
import { NONE } from '@meshpipe/core/internal';
import { incircle, insphere, orient2d, orient3d } from '@meshpipe/geometry/internal';
import type { Simplices } from './simplices.js';

/** The sign of a cell's orientation, with `vertex` at the corner `moved` if one is given. */
// prettier-ignore
function orientation({ xyz, corners, size }: Simplices, cell: number, moved = NONE, vertex = NONE) {
  const at = size * cell;
  const a = 3 * (moved === at ? vertex : corners[at]);
  const b = 3 * (moved === at + 1 ? vertex : corners[at + 1]);
  const c = 3 * (moved === at + 2 ? vertex : corners[at + 2]);
  if (size === 3) {
    return Math.sign(orient2d(xyz[a], xyz[a + 1], xyz[b], xyz[b + 1], xyz[c], xyz[c + 1]));
  }
  const d = 3 * (moved === at + 3 ? vertex : corners[at + 3]);
  return Math.sign(orient3d(
    xyz[a], xyz[a + 1], xyz[a + 2], xyz[b], xyz[b + 1], xyz[b + 2],
    xyz[c], xyz[c + 1], xyz[c + 2], xyz[d], xyz[d + 1], xyz[d + 2],
  ));
}

/** Whether `vertex` is strictly inside the circumball of a cell. */
// prettier-ignore
export function isInBall(simplices: Simplices, cell: number, vertex: number): boolean {
  const { xyz, corners, size } = simplices;
  const at = size * cell;
  const a = 3 * corners[at], b = 3 * corners[at + 1], c = 3 * corners[at + 2], e = 3 * vertex;
  const d = 3 * corners[at + size - 1];
  const inside = size === 3
    ? incircle(xyz[a], xyz[a + 1], xyz[b], xyz[b + 1], xyz[c], xyz[c + 1], xyz[e], xyz[e + 1])
    : insphere(
      xyz[a], xyz[a + 1], xyz[a + 2], xyz[b], xyz[b + 1], xyz[b + 2],
      xyz[c], xyz[c + 1], xyz[c + 2], xyz[d], xyz[d + 1], xyz[d + 2],
      xyz[e], xyz[e + 1], xyz[e + 2],
    );
  return inside * orientation(simplices, cell) > 0;
}

/** Whether `vertex` is strictly on the side of a facet where its cell is. */
export function isInside(simplices: Simplices, facet: number, vertex: number): boolean {
  const cell = simplices.cellOf(facet);
  return orientation(simplices, cell, facet, vertex) * orientation(simplices, cell) > 0;
}

/** Whether a cell is not flat, and no later neighbour reaches into its circumball. */
export function isLocallyDelaunay(simplices: Simplices, cell: number): boolean {
  const { corners, size } = simplices;
  if (orientation(simplices, cell) === 0) return false;
  for (let facet = size * cell; facet < size * (cell + 1); facet++) {
    const opposite = simplices.opposite(facet);
    if (opposite > facet && isInBall(simplices, cell, corners[opposite])) return false;
  }
  return true;
}
