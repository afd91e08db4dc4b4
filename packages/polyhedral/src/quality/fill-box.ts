import { boundsOf, concatVertices, precisionOf, type Mesh } from '@meshpipe/core/internal';
import { MOST_TETRAHEDRA } from '../delaunay/growth.js';
import {
  tetrahedraOfPoints,
  withoutRepeats,
  type Solid,
} from '../delaunay/tetrahedra-of-points.js';
import { BoxCorners } from './box.js';
import { resolveGoal } from './goal.js';
import type { TetrahedralizeOptions } from './options.js';
import { Refiner } from './refiner.js';

/** The mean tetrahedron has about half of the greatest volume, and the arrays grow by doubling. */
const MOST_BOUNDED_TETRAHEDRA = MOST_TETRAHEDRA / 4;

/** Meshes and refines a box round some points, in memory. */
export function fillBox(points: Mesh, options: TetrahedralizeOptions): Solid {
  const bounds = boundsOf(points.positions);
  const goal = resolveGoal(options, bounds, precisionOf(points), MOST_BOUNDED_TETRAHEDRA);
  const boxCorners = new BoxCorners(goal.box);
  boxCorners.see(points);
  const vertices = concatVertices([points, boxCorners.missing()]);
  const { corners, twins, isKept } = tetrahedraOfPoints(vertices);
  const refiner = new Refiner(vertices, corners, twins, goal);
  refiner.run(MOST_TETRAHEDRA);
  return withoutRepeats({ ...refiner.finish(), metadata: points.metadata }, isKept);
}
