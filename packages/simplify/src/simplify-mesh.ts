import {
  boundsOf,
  countCells,
  countVertices,
  validateMesh,
  withoutScratch,
  type Mesh,
} from '@meshpipe/core/internal';
import { triangulateMesh } from '@meshpipe/geometry';
import { clusterMesh } from './cluster/cluster.js';
import { decimate } from './collapse/decimate.js';
import { decimateByNormals } from './normal/decimate.js';
import { checkOptions, resolveSettings, type Settings, type SimplifyOptions } from './options.js';
import { contractPairs } from './pairs/contract.js';
import { countTriangles, createReport, planOf, sizeOf, type SimplifyReport } from './report.js';

export interface Simplified {
  readonly mesh: Mesh;
  readonly report: SimplifyReport;
}

/** The collapsing methods, with nothing locked. */
export function collapseWhole(mesh: Mesh, settings: Settings): { mesh: Mesh; error: number } {
  const limits = { count: settings.targetCount, cost: Infinity };
  const kernel = settings.method === 'normal' ? decimateByNormals : decimate;
  const result =
    settings.operator === 'pair' ? contractPairs(mesh, settings) : kernel(mesh, settings, limits);
  return { mesh: withoutScratch(result.mesh), error: result.error };
}

/**
 * Simplifies a mesh in memory. Faces become triangles, and vertices that no cell uses are dropped.
 * Edge collapse keeps the genus, borders, label borders, seams and every cell that is no face.
 *
 * @example const { mesh, report } = simplifyMesh(scan, { ratio: 0.1 });
 */
export function simplifyMesh(input: Mesh, options: SimplifyOptions): Simplified {
  checkOptions(options);
  validateMesh(input);
  const measure = (mesh: Mesh): number =>
    sizeOf(options, countTriangles(mesh), countCells(mesh), countVertices(mesh));
  const triangulated = triangulateMesh(input);
  const bounds = boundsOf(input.positions);
  const before = measure(triangulated);
  const settings = resolveSettings(options, before, bounds);
  const { clusters, collapses } = planOf(settings, before);

  let result = { mesh: triangulated, error: 0 };
  if (clusters) result = clusterMesh(result.mesh, settings);
  if (collapses) result = collapseWhole(result.mesh, settings);
  const outcome = { cellsAfter: measure(result.mesh), error: result.error };
  return { mesh: result.mesh, report: createReport(settings, before, bounds, outcome) };
}
