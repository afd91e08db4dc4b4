import type { Duplex } from 'node:stream';
import {
  createStage,
  defineRingSweep,
  peek,
  runSweep,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { Totals, warnOfVertices } from '../calculus/totals.js';
import { FLOWS, resolveSmooth, type SmoothOptions, type SmoothReport } from './options.js';
import { smoothPass, type SmoothPass } from './smooth-mesh.js';

export interface SmoothStageOptions extends SmoothOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: SmoothReport) => void;
}

/** The adjacency, and the points and their pulls in Float64. */
const EXPANSION = 16;

/** A pass reaches about a ninth of the way across a chunk, so most of each chunk is settled. */
function ringsPerPass(chunkSize: number): number {
  return Math.max(6, Math.floor(Math.sqrt(chunkSize) / 12));
}

export const smoothPiece = defineRingSweep(import.meta.url, 'smoothPiece', {
  // One more, for the normals.
  rings: ({ method, iterations }: SmoothPass) => FLOWS[method].rings * iterations + 1,
  run(piece, pass, owned) {
    const { mesh, report } = smoothPass(piece, pass, owned);
    return { edited: { mesh }, summary: report };
  },
  memory: (_, bytes) => EXPANSION * bytes,
});

/** `smoothMesh` for a stream of any size. More iterations take more passes, not more memory. */
export function smooth(options: SmoothStageOptions = {}): Duplex {
  const settings = resolveSmooth(options);
  return createStage(options, async function* (input, job) {
    const totals = new Totals({
      freeVertices: 0,
      borderVertices: 0,
      featureVertices: 0,
      nonManifoldVertices: 0,
    });
    const most = Math.floor(ringsPerPass(job.chunkSize) / FLOWS[settings.method].rings);
    let chunks = input;
    let left = settings.iterations;
    do {
      const iterations = Math.min(left, most);
      left -= iterations;
      const pass = runSweep(job, chunks, {
        name: 'smoothing',
        task: smoothPiece,
        options: { ...settings, iterations, isLast: left === 0 },
        keepsOrder: true,
        onSummary: left === 0 ? totals.add : undefined,
      });
      // This runs the pass, so that the passes do not nest.
      [, chunks] = await peek(pass);
    } while (left > 0);
    yield* chunks;
    const { freeVertices, borderVertices, nonManifoldVertices } = totals.figures;
    warnOfVertices(job, nonManifoldVertices, 'non-manifold ', 'stayed in place');
    if (freeVertices === 0 && borderVertices > 0) {
      job.warn('no vertex is free to move; if the faces are loose, run "meshpipe weld" first');
    }
    options.onReport?.(totals.figures);
  });
}
