import type { Duplex } from 'node:stream';
import { CELL_TYPE_NAMES, addFields, findAttribute } from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import {
  createStage,
  peek,
  runSweep,
  spoolChunks,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { topDimension } from '../tables/reference-cells.js';
import {
  LABEL,
  NO_COUNTS,
  boundaryMetadata,
  checkDimension,
  resolveBoundarySettings,
  type BoundaryOptions,
  type BoundaryReport,
  type BoundarySettings,
} from './options.js';
import { pieceSettings } from './piece.js';
import { withShellsOfChunks } from './spooled-shells.js';
import { sweepBoundary } from './sweeps.js';

export interface BoundaryStageOptions extends BoundaryOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: BoundaryReport) => void;
}

/** The highest dimension of a stream. Only one that does not start with solids is spooled for it. */
export async function findDimension(
  job: Job,
  input: Sequence<Chunk>,
): Promise<[number, Sequence<Chunk>]> {
  const [first, chunks] = await peek(input);
  if (first && hasSolids(first.mesh)) return [3, chunks];
  const store = await spoolChunks(job, chunks);
  const { cellCounts } = store.totals();
  return [topDimension(CELL_TYPE_NAMES.filter((type) => cellCounts[type])), store];
}

/** The boundary of a stream whose highest dimension is known. */
export async function* boundaryChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  dimension: number,
  settings: BoundarySettings,
): AsyncGenerator<Chunk, BoundaryReport> {
  async function* renamed(): AsyncGenerator<Chunk> {
    for await (const { mesh, ...links } of chunks) {
      const metadata = boundaryMetadata(mesh.metadata, dimension, settings);
      yield { ...links, mesh: { ...mesh, metadata } };
    }
  }
  let counts = NO_COUNTS;
  const faces = runSweep(job, renamed(), {
    name: 'finding the boundary',
    task: sweepBoundary,
    options: pieceSettings(settings, dimension),
    onSummary: (part) => (counts = addFields(counts, part)),
  });
  let shells = {};
  if (settings.shells) shells = yield* withShellsOfChunks(job, faces, settings.maps);
  else yield* faces;
  return { ...counts, ...shells };
}

async function* checkedBoundary(
  job: Job,
  input: AsyncIterable<Chunk>,
  settings: BoundarySettings,
): AsyncGenerator<Chunk, BoundaryReport> {
  const [dimension, chunks] = await findDimension(job, input);
  checkDimension(dimension, settings);
  let hasLabels = false;
  async function* watched(): AsyncGenerator<Chunk> {
    for await (const chunk of chunks) {
      hasLabels ||= chunk.mesh.cells.some((block) => findAttribute(block.cellAttributes, LABEL));
      yield chunk;
    }
  }
  const report = yield* boundaryChunks(job, watched(), dimension, settings);
  if (settings.interfaces && !hasLabels) {
    job.warn('there are no interfaces, because the cells have no attribute "label"');
  }
  if (report.boundaryFaces + report.interfaceFaces === 0) {
    job.warn(
      `the boundary is empty, because the mesh ${dimension > 0 ? 'is closed' : 'has no lines, faces or solids'}`,
    );
  }
  return report;
}

/**
 * The boundary of a stream of any size, in fixed memory: the cells of `boundaryMesh`, in any chunks.
 *
 * @example await pipeline(readMesh('part.msh'), boundary(), writeMesh('skin.stl'));
 */
export function boundary(options: BoundaryStageOptions = {}): Duplex {
  const settings = resolveBoundarySettings(options);
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const report = yield* checkedBoundary(job, chunks, settings);
    options.onReport?.(report);
  });
}
