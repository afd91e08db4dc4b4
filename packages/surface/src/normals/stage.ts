import type { Duplex } from 'node:stream';
import {
  createStage,
  defineRingSweep,
  runSweep,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { Totals, warnOfVertices } from '../calculus/totals.js';
import {
  addNormals,
  resolveNormals,
  type NormalsOptions,
  type NormalsReport,
} from './normals-mesh.js';

export interface NormalsStageOptions extends NormalsOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: NormalsReport) => void;
}

/** The adjacency, and a few vectors for each corner. */
const EXPANSION = 24;

export const normalsPiece = defineRingSweep(import.meta.url, 'normalsPiece', {
  rings: () => 1,
  run(piece, options: NormalsOptions, owned) {
    const { mesh, report } = addNormals(piece, options, owned);
    return { edited: { mesh }, summary: report };
  },
  memory: (_, bytes) => EXPANSION * bytes,
});

/** `normalsMesh` for a stream of any size. */
export function normals(options: NormalsStageOptions = {}): Duplex {
  const settings = resolveNormals(options);
  return createStage(options, async function* (chunks, job) {
    const totals = new Totals({
      verticesWithoutNormal: 0,
      nonManifoldVertices: 0,
      degenerateFaces: 0,
    });
    yield* runSweep(job, chunks, {
      name: 'finding normals',
      task: normalsPiece,
      options: settings,
      keepsOrder: true,
      onSummary: totals.add,
    });
    warnOfVertices(
      job,
      totals.figures.verticesWithoutNormal,
      '',
      'got no normal, for want of a face with an area',
    );
    options.onReport?.(totals.figures);
  });
}
