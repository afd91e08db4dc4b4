import type { Duplex } from 'node:stream';
import { createStage, type Chunk, type StageOptions } from '@meshpipe/stream/internal';
import type { Settlement } from './settle.js';
import { tetrahedralizeCloud } from './tetrahedralize-cloud.js';

export type TetrahedralizeReport = Settlement;

export interface TetrahedralizeStageOptions extends StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: TetrahedralizeReport) => void;
}

export function tetrahedralize(options: TetrahedralizeStageOptions = {}): Duplex {
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const report = yield* tetrahedralizeCloud(job, chunks);
    options.onReport?.(report);
  });
}
