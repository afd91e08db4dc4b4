import {
  boundsOf,
  cellTypesIn,
  countVertices,
  createMesh,
  specOf,
  uniteSpecs,
  withoutNumbers,
  type AttributeSpec,
  type Mesh,
} from '@meshpipe/core/internal';
import { distanceOfMeshes } from '@meshpipe/measure';
import { reportLabels, type LabelsReport } from './census.js';
import { chooseLayout, type Layout } from './layout.js';
import { changedWithin, findChanges } from './measures/changed-volume.js';
import { resolveSettings, type LabelOptions, type RepairLabelsOptions } from './options.js';
import { repairPiece } from './repair-piece.js';
import {
  fillingLabelOf,
  noWork,
  obstacleToInsertion,
  reportRepair,
  settingsFor,
  warningsOf,
  type RepairLabelsReport,
  type Work,
} from './report.js';
import { finishState, withMarks } from './state.js';
import { surveyLabels } from './survey.js';

function layoutOf(mesh: Mesh, { attribute }: LabelOptions): Layout {
  const specs = mesh.cells.reduce<AttributeSpec[]>(
    (all, block) => uniteSpecs(all, block.cellAttributes.map(specOf)),
    [],
  );
  return chooseLayout(cellTypesIn(mesh), specs, attribute);
}

/**
 * Finds where the boundary of each label of some triangles or tetrahedra is not a manifold.
 * @returns With the report, for each vertex: 1 if it is singular, 2 if the mesh itself is not a
 * manifold there, and else 0.
 */
export function labelsOfMesh(
  mesh: Mesh,
  options: LabelOptions = {},
): { report: LabelsReport; marks: Uint8Array } {
  const layout = layoutOf(mesh, options);
  const { census, marks } = surveyLabels(mesh, { layout });
  return { report: reportLabels(census.counts(), layout, mesh.metadata), marks };
}

/**
 * Makes the boundary of each label of some triangles or tetrahedra a manifold, after Choque Ramos
 * and Cuadros Vargas, "Repairing Non-manifold Boundaries of Segmented Simplicial Meshes". That may
 * take filling cells, with a label of their own: see the report.
 */
export function repairLabelsMesh(
  mesh: Mesh,
  options: RepairLabelsOptions = {},
): { mesh: Mesh; report: RepairLabelsReport } {
  const asked = resolveSettings(options);
  const layout = layoutOf(mesh, options);
  const hasCornerAttributes = mesh.cells.some((block) => block.cornerAttributes.length > 0);
  const obstacle = obstacleToInsertion({
    layout,
    bounds: boundsOf(mesh.positions),
    hasCornerAttributes,
  });
  const testsDelaunay = asked.insert && !obstacle;
  const survey = surveyLabels(mesh, { layout, testsDelaunay, listsBorders: asked.distance });
  const before = survey.census.counts();
  const settings = settingsFor(asked, before);
  function reportOn(work: Work): RepairLabelsReport {
    for (const message of warningsOf(asked, before, obstacle, work)) options.onWarning?.(message);
    return reportRepair(layout, before, work);
  }
  if (before.singularVertices === 0) return { mesh, report: reportOn(noWork(settings)) };
  const locked = new Uint8Array(countVertices(mesh));
  const edit = repairPiece(withMarks(mesh, survey.marks), locked, { layout, settings });
  const finished = finishState(edit.mesh, layout, fillingLabelOf(before));
  const { relabelledCells, relabelledVolume, created } = findChanges(edit.mesh, layout);
  const changedVolume = relabelledVolume + changedWithin(mesh, layout, created);
  const boundaryDistance = survey.borders && distanceFrom(survey.borders, finished, layout);
  const work = { ...edit.figures, relabelledCells, changedVolume, boundaryDistance };
  return {
    mesh: work.addedVertices > 0 ? withoutNumbers(finished) : finished,
    report: reportOn(work),
  };
}

function distanceFrom(borders: Mesh, mesh: Mesh, layout: Layout): number {
  const { borders: now = createMesh() } = surveyLabels(mesh, { layout, listsBorders: true });
  return distanceOfMeshes(borders, now).relative.rms;
}
