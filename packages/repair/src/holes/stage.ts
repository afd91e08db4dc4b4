import type { Duplex } from 'node:stream';
import { CELL_TYPE_NAMES, addFields } from '@meshpipe/core/internal';
import {
  MIB,
  createStage,
  defineSweep,
  spoolChunks,
  sweepOrPass,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { awaitBorders, settleOrCarry } from './carry.js';
import { mayHaveBorder } from './closed.js';
import { fillPart, refuseSolids } from './fill-mesh.js';
import {
  NO_HOLES,
  resolveHoleSettings,
  type HoleOptions,
  type HoleReport,
  type HoleSettings,
} from './options.js';

export interface HoleStageOptions extends HoleOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: HoleReport) => void;
}

/** The rings of the corners, and patches that may outnumber the faces round them. */
const FILLING_EXPANSION = 16;
/** One patch at work, and its matrix. */
const PATCH_BYTES = 8 * MIB;

export const sweepHoles = defineSweep<HoleSettings, HoleReport>(
  import.meta.url,
  'sweepHoles',
  (piece, settings) => {
    const { mesh, faces, pending, ownBlocks, report } = fillPart(piece.mesh, settings, piece.open);
    const edit = awaitBorders(piece, mesh, faces, pending);
    return { ...settleOrCarry(piece, edit, ownBlocks), summary: report };
  },
  (_, inputBytes) => FILLING_EXPANSION * inputBytes + PATCH_BYTES,
);

/** The input passes as it came, with its order, if nothing is filled. */
export async function* fillHolesInChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  options: HoleOptions,
  onReport?: (report: HoleReport) => void,
): AsyncGenerator<Chunk> {
  let report = NO_HOLES;
  const sweep = {
    name: 'filling holes',
    task: sweepHoles,
    options: resolveHoleSettings(options),
    takesAnyOrder: true,
    dropsCellNumbers: true,
    onSummary: (part: HoleReport) => (report = addFields(report, part)),
  };
  const store = await spoolChunks(job, chunks);
  refuseSolids(CELL_TYPE_NAMES.filter((type) => store.totals().cellCounts[type]));
  if (await mayHaveBorder(job, store)) {
    yield* sweepOrPass(job, store, sweep, () => report.holesFilled > 0);
  } else {
    yield* store.replay();
  }
  if (store !== chunks) store.dispose();
  onReport?.(report);
}

/**
 * Fills the holes of a stream of any size with the patches of `fillHolesMesh`. Only the faces round
 * one hole must fit in memory together.
 *
 * @example await pipeline(readMesh('scan.ply'), fillHoles({ maxHole: 'all' }), writeMesh('a.stl'));
 */
export function fillHoles(options: HoleStageOptions = {}): Duplex {
  const settings = resolveHoleSettings(options);
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    fillHolesInChunks(job, chunks, settings, (report) => {
      if (settings.maxHole === 'all' && report.borderEdgesLeft > 0) {
        job.warn(
          `${report.borderEdgesLeft} border edges stay open, because their faces disagree in ` +
            'winding or meet in threes: repair mends that first',
        );
      }
      options.onReport?.(report);
    }),
  );
}
