import {
  MeshpipeError,
  cloudOf,
  countVertices,
  createBlock,
  keepVertices,
  type CellBlock,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import { chooseSurvivors, flagSurvivors, renameCorners } from '@meshpipe/geometry/internal';
import { delaunay, type Delaunay } from './delaunay.js';

export interface PointTriangles extends Pick<Delaunay, 'origins' | 'twins'> {
  readonly xy: Float64Array;
  /** 0 for each point that gave way to another at its x and y. */
  readonly isKept: Uint8Array;
  /** How many of those were higher than the one that stayed. */
  readonly higherCount: number;
}

/** x and y of each vertex. */
export function planarCoordinates(positions: Positions): Float64Array {
  const xy = new Float64Array((2 * positions.length) / 3);
  for (let from = 0, to = 0; to < xy.length; from += 3, to += 2) {
    xy[to] = positions[from];
    xy[to + 1] = positions[from + 1];
  }
  return xy;
}

export function triangleBlock(origins: Int32Array): CellBlock {
  return createBlock(
    'triangle',
    new Uint32Array(origins.buffer, origins.byteOffset, origins.length),
  );
}

export function collinearPoints(): MeshpipeError {
  return new MeshpipeError(
    'input',
    'the points are collinear: seen along z they are all on one line, so they make no triangle',
  );
}

/** The Delaunay triangles by x and y, on one point of each place. */
export function trianglesOfPoints(points: Vertices): PointTriangles {
  const xy = planarCoordinates(points.positions);
  const { origins, twins, firstCopies } = delaunay(xy);
  const survivors = chooseSurvivors(points, firstCopies);
  const isKept = new Uint8Array(firstCopies.length);
  const higherCount = flagSurvivors(points.positions, firstCopies, survivors, isKept);
  if (isKept.includes(0)) renameCorners(origins, survivors);
  return { xy, origins, twins, isKept, higherCount };
}

/**
 * The Delaunay triangles of a cloud by x and y, counter-clockwise. The points keep their order,
 * their z and their attributes. Of points with the same x and y, the lowest stays.
 *
 * @throws MeshpipeError if the points are collinear, or the mesh has lines, faces or solids.
 * @example triangulatePoints(createMesh([0, 0, 5, 1, 0, 6, 0, 1, 7, 1, 1, 8]))
 */
export function triangulatePoints(mesh: Mesh): Mesh {
  const other = mesh.cells.find(({ type, indices }) => type !== 'vertex' && indices.length > 0);
  if (other) {
    throw new MeshpipeError('input', `triangulatePoints takes points, not ${other.type} cells`);
  }
  if (countVertices(mesh) === 0) return mesh;
  const points = cloudOf(mesh);
  const { origins, isKept } = trianglesOfPoints(points);
  if (origins.length === 0) throw collinearPoints();
  const whole = { ...points, cells: [triangleBlock(origins)], metadata: mesh.metadata };
  return isKept.includes(0) ? keepVertices(whole, isKept).mesh : whole;
}
