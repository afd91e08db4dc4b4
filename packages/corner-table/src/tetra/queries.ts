import { MeshpipeError, NONE } from '@meshpipe/core/internal';
import { StarWalk } from './star-walk.js';
import type { TetraTable } from './table.js';
import { NO_WEDGE, swingLeft, swingRight, type Wedge } from './wedge.js';

/**
 * The wedge's edge in each tetrahedron around it, in the order of `swingLeft`.
 * A closed ring starts with the wedge, and an open one at the border.
 */
export function edgeRing(table: TetraTable, wedge: Wedge): Wedge[] {
  const left: Wedge[] = [];
  for (let at = wedge; at !== NO_WEDGE; at = swingLeft(table, at)) {
    if (at === left[0]) return left;
    left.push(at);
  }
  const right: Wedge[] = [];
  for (let at = swingRight(table, wedge); at !== NO_WEDGE; at = swingRight(table, at)) {
    right.push(at);
  }
  return right.reverse().concat(left);
}

/** A walk has a bit for each tetrahedron, too much to allocate for each star. */
const walks = new WeakMap<TetraTable, StarWalk>();

/** Every corner at a vertex: one for each tetrahedron of its star, in however many parts. */
export function vertexStar(table: TetraTable, vertex: number): number[] {
  const home = table.cornerOf(vertex);
  if (home === NONE) return [];
  const walk = walks.get(table) ?? new StarWalk(table);
  walks.set(table, walk);
  const corners: number[] = [];
  for (const first of [home, ...table.strayCornersOf(vertex)]) {
    for (let at = walk.start(first); at !== NONE; at = walk.next()) corners.push(at);
  }
  return corners;
}

export interface AverageOptions {
  /** The values of each tetrahedron. Default: 1. */
  readonly size?: number;
  /** One for each tetrahedron, such as its volume. Default: all alike. */
  readonly weights?: ArrayLike<number>;
}

/**
 * For each vertex, the mean of the values of the tetrahedra at it, or 0 if it has none.
 * Values, weights and result are in the table's order.
 */
export function averageAtVertices(
  table: TetraTable,
  values: ArrayLike<number>,
  { size = 1, weights }: AverageOptions = {},
): Float64Array {
  const { tetraCount, vertexCount } = table;
  if (values.length !== size * tetraCount || (weights && weights.length !== tetraCount)) {
    const fault = `each of the ${tetraCount} tetrahedra needs ${size} values and at most one weight`;
    throw new MeshpipeError('usage', fault);
  }
  const means = new Float64Array(size * vertexCount);
  // Vertex by vertex, because an SOT would walk a star to learn the vertex of each corner.
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    let total = 0;
    for (const corner of vertexStar(table, vertex)) {
      const tetra = corner >> 2;
      const weight = weights ? weights[tetra] : 1;
      for (let k = 0; k < size; k++) means[size * vertex + k] += weight * values[size * tetra + k];
      total += weight;
    }
    if (total !== 0) for (let k = 0; k < size; k++) means[size * vertex + k] /= total;
  }
  return means;
}
