import {
  cellTypesIn,
  cloudOf,
  countCells,
  countVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import { fillBox } from '../quality/fill-box.js';
import { checkOptions, fillsBox, type TetrahedralizeOptions } from '../quality/options.js';
import { Inspector } from '../quality/statistics.js';
import { createReport, type ReportOptions } from './report.js';
import {
  coplanarPoints,
  needPoints,
  tetrahedraOfPoints,
  tetrahedronBlock,
  withoutRepeats,
  type Solid,
} from './tetrahedra-of-points.js';

function fill(mesh: Mesh, options: TetrahedralizeOptions): Solid {
  const points = { ...cloudOf(mesh), cells: [], metadata: mesh.metadata };
  if (fillsBox(options)) return fillBox(points, options);
  const { corners, isKept } = tetrahedraOfPoints(points);
  if (corners.length === 0) throw coplanarPoints();
  return withoutRepeats({ ...points, cells: [tetrahedronBlock(corners)] }, isKept);
}

/**
 * The Delaunay tetrahedra of a cloud, with positive volumes in VTK's order. The points keep their
 * order and their attributes. Of points at one place, the one with the least attributes stays. The
 * vertices that refinement adds come after them, with interpolated attributes. `onReport` tells
 * how many points were merged, and how many tetrahedra are left above a bound.
 *
 * @throws MeshpipeError if the points are coplanar, or the mesh has lines, faces or solids.
 * @example tetrahedralizePoints(createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1]))
 */
export function tetrahedralizePoints(
  input: Mesh,
  options: TetrahedralizeOptions & ReportOptions = {},
): Mesh {
  checkOptions(options);
  needPoints(cellTypesIn(input));
  const isEmpty = countVertices(input) === 0 && !options.box;
  const { mesh, mergedPoints } = isEmpty ? { mesh: input, mergedPoints: 0 } : fill(input, options);
  if (!options.onReport) return mesh;

  const hasBox = fillsBox(options) && !isEmpty;
  const inspector = new Inspector(options);
  if (hasBox || options.stats) inspector.inspect(mesh);
  const addedVertices = countVertices(mesh) - countVertices(input) + mergedPoints;
  const counts = { tetrahedra: countCells(mesh), mergedPoints };
  options.onReport(createReport(counts, inspector, hasBox ? addedVertices : undefined));
  return mesh;
}
