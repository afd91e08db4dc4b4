import {
  blockLength,
  cloudOf,
  countVertices,
  keepVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  coplanarPoints,
  needPoints,
  tetrahedraOfPoints,
  tetrahedronBlock,
} from './tetrahedra-of-points.js';

/** @throws MeshpipeError if the mesh has lines, faces or solids. */
export function pointsOf(mesh: Mesh): Mesh {
  needPoints(mesh.cells.filter((block) => blockLength(block) > 0).map(({ type }) => type));
  return { ...cloudOf(mesh), cells: [], metadata: mesh.metadata };
}

/**
 * The Delaunay tetrahedra of a cloud, with positive volumes in VTK's order. The points keep their
 * order and their attributes. Of points at one place, the one with the least attributes stays.
 *
 * @throws MeshpipeError if the points are coplanar, or the mesh has lines, faces or solids.
 * @example tetrahedralizePoints(createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1]))
 */
export function tetrahedralizePoints(mesh: Mesh): Mesh {
  const points = pointsOf(mesh);
  if (countVertices(points) === 0) return mesh;
  const { corners, isKept } = tetrahedraOfPoints(points);
  if (corners.length === 0) throw coplanarPoints();
  const whole = { ...points, cells: [tetrahedronBlock(corners)] };
  return isKept.includes(0) ? keepVertices(whole, isKept).mesh : whole;
}
