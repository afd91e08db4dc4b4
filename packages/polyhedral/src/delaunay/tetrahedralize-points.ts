import { blockLength, cloudOf, countVertices, type Mesh } from '@meshpipe/core/internal';
import { fillBox } from '../quality/fill-box.js';
import { checkOptions, fillsBox, type TetrahedralizeOptions } from '../quality/options.js';
import {
  coplanarPoints,
  needPoints,
  tetrahedraOfPoints,
  tetrahedronBlock,
  withoutRepeats,
} from './tetrahedra-of-points.js';

/**
 * The Delaunay tetrahedra of a cloud, with positive volumes in VTK's order. The points keep their
 * order and their attributes. Of points at one place, the one with the least attributes stays. The
 * vertices that refinement adds come after them, with interpolated attributes.
 *
 * @throws MeshpipeError if the points are coplanar, or the mesh has lines, faces or solids.
 * @example tetrahedralizePoints(createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1]))
 */
export function tetrahedralizePoints(mesh: Mesh, options: TetrahedralizeOptions = {}): Mesh {
  checkOptions(options);
  needPoints(mesh.cells.filter((block) => blockLength(block) > 0).map(({ type }) => type));
  if (countVertices(mesh) === 0 && !options.box) return mesh;
  const points = { ...cloudOf(mesh), cells: [], metadata: mesh.metadata };
  if (fillsBox(options)) return fillBox(points, options);
  const { corners, isKept } = tetrahedraOfPoints(points);
  if (corners.length === 0) throw coplanarPoints();
  return withoutRepeats({ ...points, cells: [tetrahedronBlock(corners)] }, isKept);
}
