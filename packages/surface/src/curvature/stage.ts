import type { Duplex } from 'node:stream';
import {
  createStage,
  defineRingSweep,
  runSweep,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { Totals, warnOfVertices } from '../calculus/totals.js';
import {
  addCurvature,
  resolveCurvature,
  type CurvatureOptions,
  type CurvatureReport,
} from './curvature-mesh.js';

export interface CurvatureStageOptions extends CurvatureOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: CurvatureReport) => void;
}

/** The adjacency, the angles and some thirty numbers for each vertex. */
const EXPANSION = 24;

export const curvaturePiece = defineRingSweep(import.meta.url, 'curvaturePiece', {
  rings: ({ rings }: Required<CurvatureOptions>) => rings + 1,
  run(piece, options, owned) {
    const { mesh, report } = addCurvature(piece, options, owned);
    return { edited: { mesh }, summary: report };
  },
  memory: (_, bytes) => EXPANSION * bytes,
});

/** `curvatureMesh` for a stream of any size. */
export function curvature(options: CurvatureStageOptions = {}): Duplex {
  const settings = resolveCurvature(options);
  return createStage(options, async function* (chunks, job) {
    const totals = new Totals({ borderVertices: 0, nonManifoldVertices: 0, degenerateFaces: 0 });
    yield* runSweep(job, chunks, {
      name: 'measuring curvature',
      task: curvaturePiece,
      options: settings,
      keepsOrder: true,
      onSummary: totals.add,
    });
    warnOfVertices(job, totals.figures.nonManifoldVertices, 'non-manifold ', 'got no curvature');
    options.onReport?.(totals.figures);
  });
}
