// STL has no indices and only Float32, so its readers join all vertices that round to one place.
import {
  countVertices,
  range,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import { firstEqualPoints } from '../weld/equal-points.js';

/** Of the largest coordinate: two steps of Float32, or more. */
const STEP = 2 ** -22;
/** No edge is likely to run this way. */
const DIRECTION = [1, 0.7549, 0.5698];

export const rounded = (positions: Positions): Float32Array => new Float32Array(positions);

/**
 * Moves a vertex off the place of some earlier ones, in place.
 * @param rank How many those are.
 * @param diagonal Of the mesh. It gives the step at the origin.
 */
export function nudge(
  { positions }: Vertices,
  vertex: number,
  rank: number,
  diagonal: number,
): void {
  const point = positions.subarray(3 * vertex, 3 * vertex + 3);
  const size = Math.max(...rounded(point).map(Math.abs), STEP * diagonal);
  for (const axis of range(0, 3)) point[axis] += rank * STEP * size * DIRECTION[axis];
}

export function separateMesh(source: Mesh, diagonal: number): { mesh: Mesh; moved: number } {
  const mesh = { ...source, positions: source.positions.slice() };
  const leaders = firstEqualPoints(rounded(mesh.positions));
  const followers = new Uint32Array(countVertices(mesh));
  let moved = 0;
  for (let vertex = 0; vertex < leaders.length; vertex++) {
    if (leaders[vertex] === vertex) continue;
    nudge(mesh, vertex, ++followers[leaders[vertex]], diagonal);
    moved++;
  }
  return { mesh: moved > 0 ? mesh : source, moved };
}
