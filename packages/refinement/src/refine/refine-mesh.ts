import { boundsOf, countVertices, findBlock, validateMesh, type Mesh } from '@meshpipe/core';
import { asTriangleMesh } from '../input/as-triangle-mesh.js';
import { Allowance } from './allowance.js';
import { checkExpected, expectedTriangles } from './area-bounds.js';
import { MOST_VERTICES, finishDraft } from './draft.js';
import { Judge } from './judge.js';
import { checkOptions, type RefineOptions } from './options.js';
import { runPass, stagesOf, type Pass } from './passes.js';
import { closePatch } from './patch/close-patch.js';
import { Patch } from './patch/patch.js';
import { isDelaunay, prepareDraft } from './prepare.js';
import { Reporter, type RefineReport } from './report.js';
import { resolveSettings, type Settings } from './settings.js';

export interface Refined {
  readonly mesh: Mesh;
  readonly report: RefineReport;
}

/** A triangle adds at most one vertex. */
const MOST_TRIANGLES = MOST_VERTICES;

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
 * labels. It always ends; the report and `onWarning` tell which triangles it had to leave.
 *
 * @example const { mesh, report } = refineMesh(outline, { maxArea: (x, y) => 0.001 + 0.01 * x * x });
 */
export function refineMesh(mesh: Mesh, options: RefineOptions = {}): Refined {
  checkOptions(options);
  validateMesh(mesh);
  let draft = prepareDraft(asTriangleMesh(mesh, options));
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
  return { mesh: finishDraft(draft, options.markPoor), report: reporter.report() };
}
