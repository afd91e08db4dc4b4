import {
  MeshpipeError,
  countVertices,
  createBlock,
  keepVertices,
  withoutNumbers,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { delaunay } from './delaunay.js';

/** x and y of each vertex. */
export function planarCoordinates(positions: Positions): Float64Array {
  const xy = new Float64Array((2 * positions.length) / 3);
  for (let from = 0, to = 0; to < xy.length; from += 3, to += 2) {
    xy[to] = positions[from];
    xy[to + 1] = positions[from + 1];
  }
  return xy;
}

export function collinearPoints(): MeshpipeError {
  return new MeshpipeError(
    'input',
    'the points are collinear: seen along z they are all on one line, so they make no triangle',
  );
}

/** The Delaunay triangles of a mesh's vertices by x and y. Of repeated points, the first stays. */
export function triangulatePoints(mesh: Mesh): Mesh {
  if (countVertices(mesh) === 0) return mesh;
  const { origins, firstCopies } = delaunay(planarCoordinates(mesh.positions));
  if (origins.length === 0) throw collinearPoints();
  const indices = new Uint32Array(origins.buffer, 0, origins.length);
  const whole = withoutNumbers({ ...mesh, cells: [createBlock('triangle', indices)] });
  const isKept = new Uint8Array(firstCopies.length).map((_, i) => Number(firstCopies[i] === i));
  return isKept.includes(0) ? keepVertices(whole, isKept).mesh : whole;
}
