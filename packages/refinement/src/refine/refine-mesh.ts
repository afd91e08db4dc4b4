import { boundsOf, countVertices, findBlock, type CellType, type Mesh } from '@meshpipe/core';
import { triangulatePoints } from '../delaunay/triangulate-points.js';
import { triangulateOutline } from '../outline/triangulate-outline.js';
import { Allowance } from './allowance.js';
import { checkExpected, expectedTriangles } from './area-bounds.js';
import { MOST_VERTICES } from './draft.js';
import { Judge } from './judge.js';
import { checkOptions, type RefineOptions } from './options.js';
import { runPass, stagesOf, type Pass } from './passes.js';
import { closePatch } from './patch/close-patch.js';
import { Patch } from './patch/patch.js';
import { isDelaunay, prepareDraft } from './prepare.js';
import { Reporter, finishDraft, type RefineReport } from './report.js';
import { resolveSettings, type Settings } from './settings.js';

export interface RefineMeshOptions extends RefineOptions {
  readonly onReport?: (report: RefineReport) => void;
}

/** A triangle adds at most one vertex. */
const MOST_TRIANGLES = MOST_VERTICES;

/** Whether cells of these types are triangles to refine, and not an outline or points. */
export function isTriangulation(types: readonly CellType[]): boolean {
  const allowed: CellType[] = ['vertex', 'line', 'triangle'];
  return types.includes('triangle') && types.every((type) => allowed.includes(type));
}

function asTriangulation(mesh: Mesh, options: RefineOptions): Mesh {
  const types = mesh.cells.filter(({ indices }) => indices.length > 0).map(({ type }) => type);
  if (isTriangulation(types)) return mesh;
  const isCloud = types.every((type) => type === 'vertex');
  return isCloud ? triangulatePoints(mesh) : triangulateOutline(mesh, options);
}

function runWholePass(draft: Mesh, settings: Settings, pass: Pass, allowance: Allowance): Mesh {
  const triangles = findBlock(draft, 'triangle');
  if (!triangles) return draft;
  const patch = new Patch(draft, triangles, settings);
  const judge = new Judge(patch);
  const quota = allowance.quota(MOST_TRIANGLES);
  allowance.spend(runPass(patch, judge, { pass, isStart: true, coarseness: 1, quota }));
  return closePatch(patch, judge.allFlaws());
}

/**
 * A constrained Delaunay mesh with no small angle and no large triangle, from an outline, points or
 * a triangulation, by x and y. Its segments are the lines, the boundary and the borders between
 * labels. It always ends; `onReport` and `onWarning` tell which triangles it had to leave.
 *
 * @example refineMesh(outline, { minAngle: 28, maxArea: (x, y) => 0.001 + 0.01 * x * x })
 */
export function refineMesh(mesh: Mesh, options: RefineMeshOptions = {}): Mesh {
  checkOptions(options);
  let draft = prepareDraft(asTriangulation(mesh, options));
  const settings = resolveSettings(options, {
    bounds: boundsOf(draft.positions),
    hasLines: findBlock(draft, 'line') !== undefined,
    seeds: draft.metadata?.seeds,
  });
  const allowance = new Allowance(options.maxAdded, countVertices(draft));
  const expected = Math.min(expectedTriangles(draft, settings), allowance.mostTriangles);
  checkExpected(expected, MOST_TRIANGLES);
  const reporter = new Reporter(options, settings);
  for (const [stage, passes] of stagesOf(options, isDelaunay(draft))) {
    for (const pass of passes) draft = runWholePass(draft, settings, pass, allowance);
    reporter.inspect(stage, draft, allowance.added);
  }
  for (const warning of reporter.warnings(allowance.isSpent)) options.onWarning?.(warning);
  options.onReport?.(reporter.report());
  return finishDraft(draft, options.markPoor);
}
