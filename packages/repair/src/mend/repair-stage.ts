import type { Duplex } from 'node:stream';
import type { Chunk, StageOptions } from '@meshpipe/stream';
import { chunkListing, createStage, listChunks } from '@meshpipe/stream/internal';
import { checkRepairOptions, type RepairOptions } from './options.js';
import type { RepairReport } from './record.js';
import { repairListing } from './repair-listing.js';

export interface RepairStageOptions extends RepairOptions, StageOptions {
  readonly onReport?: (report: RepairReport) => void;
}

/**
 * `repairMesh` for a stream of any size. A sound mesh keeps its order.
 *
 * @example await pipeline(readMesh('scan.stl'), repair({ maxHole: 'all' }), writeMesh('solid.ply'));
 */
export function repair(options: RepairStageOptions = {}): Duplex {
  checkRepairOptions(options);
  return createStage<Chunk>(options, async function* (input, job) {
    const { listing, chunks } = await repairListing(job, await listChunks(job, input), options);
    yield* listing ? chunkListing(job, listing) : chunks;
  });
}
