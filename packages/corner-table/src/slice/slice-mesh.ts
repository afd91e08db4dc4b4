import {
  CELL_TYPES,
  MeshpipeError,
  addFields,
  boundsOf,
  concatMeshes,
  createMesh,
  cellTypesIn,
  parseLength,
  resolveLength,
  validateMesh,
  type Bounds,
  type CellType,
  type Length,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import { emptyReport, joinSegments, labelContours, type SliceReport } from './contours.js';
import { checkPlanes, type Planes } from './levels.js';
import { segmentsByLevel } from './segments.js';

export interface SliceOptions {
  /** The height of the plane. With `step`, that of one of them. Default then: 0. */
  readonly z?: number;
  /** Cuts at `z` plus every whole multiple of this. */
  readonly step?: Length;
}

export function planesOf({ z, step }: SliceOptions, bounds: Bounds): Planes {
  if (step === undefined) return { z };
  return { z, step: resolveLength(parseLength(step, '--step'), bounds) };
}

/** @throws MeshpipeError if there are cells, or only points, and no face. */
export function checkHasFaces(types: readonly CellType[], hasVertices: boolean): void {
  const dimensions = types.map((type): number => CELL_TYPES[type].dimension);
  if (!hasVertices || dimensions.includes(2)) return;
  const advice = dimensions.includes(3) ? 'put boundary + before slice' : 'triangulate it first';
  throw new MeshpipeError('input', `slice cuts faces, and this mesh has none; ${advice}`);
}

/** What still holds for contours. Seeds and materials belong to the faces. */
export function contourMetadata(metadata: Metadata = {}): Metadata {
  const { units, coordinateSystem, comments, labels } = metadata;
  const ofFaces = labels?.filter(({ dimension = 2 }) => dimension === 2);
  const moved = ofFaces?.map((label) => ({ ...label, dimension: label.dimension && 1 }));
  return { units, coordinateSystem, comments, labels: moved };
}

/**
 * The contours of the mesh's faces at some heights, as `line` cells in order: level by level from
 * the lowest, and counter-clockwise round a solid. A vertex on a plane counts as above it.
 */
export function sliceMesh(mesh: Mesh, options: SliceOptions): { mesh: Mesh; report: SliceReport } {
  checkPlanes(options.z, options.step);
  validateMesh(mesh);
  checkHasFaces(cellTypesIn(mesh), mesh.positions.length > 0);
  let report = emptyReport();
  const levels = [createMesh()];
  for (const [, segments] of segmentsByLevel(mesh, planesOf(options, boundsOf(mesh.positions)))) {
    const contours = joinSegments(segments);
    if (contours.report.contours > 0) levels.push(labelContours(contours, report.contours));
    report = addFields(report, contours.report);
  }
  return { mesh: { ...concatMeshes(levels), metadata: contourMetadata(mesh.metadata) }, report };
}
