import {
  boundsOf,
  concatArrays,
  countCells,
  countVertices,
  numberRange,
  validateMesh,
  type Mesh,
} from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { boundaryMesh } from '@meshpipe/incidence';
import { describeModel } from './describe.js';
import { Labeller, labelledMetadata, marksOf } from './labelled.js';
import { facesOfTriangles } from './members.js';
import { ModelBuilder, completeModel } from './model/builder.js';
import { checkBrepOptions, resolveBrepSettings, type BrepOptions } from './options.js';
import type { BrepReport } from './report.js';
import { pairSplitQuads } from './split-quads.js';
import { countOtherCells, surveyedPart, triangulated, trianglesOf } from './surface.js';
import { surveyPiece, surveySettings, type Survey } from './survey/piece.js';

export interface Brep {
  /** Triangles, feature lines and corner points, each with its entity's id as its `label`. */
  readonly mesh: Mesh;
  readonly report: BrepReport;
}

function surfaceOf(mesh: Mesh): { surface: Mesh; droppedCells: number } {
  if (!hasSolids(mesh)) return { surface: triangulated(mesh), droppedCells: countOtherCells(mesh) };
  const { mesh: skin, report } = boundaryMesh(mesh, { interfaces: true });
  const paired = pairSplitQuads(skin)?.mesh ?? skin;
  return { surface: triangulated(paired), droppedCells: report.droppedCells };
}

/**
 * The boundary representation of a surface, or of the skin and interfaces of solids, after Krysl
 * and Ortiz, "Extraction of Boundary Representation from Surface Triangulations". Faces may have
 * any winding. They meet only where they share vertices, so weld a soup first.
 */
export function brepMesh(mesh: Mesh, options: BrepOptions = {}): Brep {
  checkBrepOptions(options);
  validateMesh(mesh);
  const { surface, droppedCells } = surfaceOf(mesh);
  const attributes = trianglesOf(surface).cellAttributes.map(({ name }) => name);
  const settings = resolveBrepSettings(options, attributes, hasSolids(mesh));
  const vertexCount = countVertices(surface);
  const { vertexNumbers = numberRange(0, vertexCount), metadata } = surface;
  const { summary } = surveyPiece(
    { ...surveyedPart(surface, 0, settings), vertexNumbers },
    new Uint8Array(vertexCount),
    surveySettings(settings, boundsOf(surface.positions)),
  );

  const builder = new ModelBuilder(settings, [] as Float64Array[], () => undefined);
  const members = builder.add(summary.survey as Survey);
  const skeleton = builder.skeleton();
  const triangles = countCells(surface);
  const faceOfTriangle = facesOfTriangles([members], skeleton.faceOf, 0, triangles);
  const piece = { mesh: surface, faceOfTriangle };
  if (skeleton.containment.needsRays) skeleton.containment.cross(piece);
  const model = completeModel(skeleton);

  const report = describeModel(model, { triangles, droppedCells, metadata });
  const labelled = new Labeller(model).label(piece, 0, concatArrays([...marksOf(model)]));
  return { mesh: { ...labelled, metadata: labelledMetadata(metadata, report) }, report };
}
