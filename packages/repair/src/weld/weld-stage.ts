import type { Duplex } from 'node:stream';
import { parseLength } from '@meshpipe/core/internal';
import type { Chunk, StageOptions } from '@meshpipe/stream';
import { chunkListing, createStage, listChunks } from '@meshpipe/stream/internal';
import { weldListing, type WeldReport } from './weld-listing.js';
import type { WeldOptions } from './weld-mesh.js';

export interface WeldStageOptions extends WeldOptions, StageOptions {
  readonly onReport?: (report: WeldReport) => void;
}

/** `weldMesh` for a stream of any size. The source's order, or else the stream's, is kept. */
export function weld(options: WeldStageOptions = {}): Duplex {
  const tolerance = parseLength(options.tolerance ?? 0, '--tolerance');
  return createStage<Chunk>(options, async function* (chunks, job) {
    const source = await listChunks(job, chunks);
    const { listing, report } = await weldListing(job, source, { tolerance, dropDegenerate: true });
    if (report.tolerance > 0 && report.cellsAfter < report.cellsBefore / 2) {
      job.warn('most cells collapsed; --tolerance should be well below the length of an edge');
    }
    options.onReport?.(report);
    yield* chunkListing(job, listing);
  });
}
