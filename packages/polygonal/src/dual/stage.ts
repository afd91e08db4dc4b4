import type { Duplex } from 'node:stream';
import {
  concatAttributes,
  countVertices,
  specOf,
  uniteSpecs,
  type AttributeSpec,
} from '@meshpipe/core/internal';
import { isFaceBlock } from '@meshpipe/halfedge/internal';
import {
  createStage,
  runSweep,
  type Chunk,
  type Job,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { resolveDualSettings, type DualOptions, type DualSettings } from './options.js';
import { EMPTY_TALLY, createDualReport, mergeTallies, type DualReport } from './report.js';
import { dualPiece } from './sweep.js';

export interface DualStageOptions extends DualOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: DualReport) => void;
}

async function* dualChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  settings: DualSettings,
): AsyncGenerator<Chunk, DualReport> {
  // Faces of different types may differ in their attributes, but the vertices they become may not.
  let specs: AttributeSpec[] = [];
  async function* watched(): AsyncGenerator<Chunk> {
    for await (const chunk of chunks) {
      for (const block of chunk.mesh.cells.filter(isFaceBlock)) {
        specs = uniteSpecs(specs, block.cellAttributes.map(specOf));
      }
      yield chunk;
    }
  }
  let tally = EMPTY_TALLY;
  const duals = runSweep(job, watched(), {
    name: 'building the dual',
    task: dualPiece,
    options: settings,
    onSummary: (part) => (tally = mergeTallies(tally, part)),
  });
  for await (const { mesh, ...links } of duals) {
    const vertexAttributes = concatAttributes(
      [mesh.vertexAttributes],
      [countVertices(mesh)],
      specs,
    );
    yield { ...links, mesh: { ...mesh, vertexAttributes } };
  }
  return createDualReport(tally);
}

function warnOfLosses(job: Job, { polygons, droppedCells, droppedVertices }: DualReport): void {
  if (droppedCells > 0) {
    job.warn(
      `points, degenerate faces and lines off a closed border have no dual; left out: ${droppedCells}`,
    );
  }
  if (polygons === 0 && droppedVertices > 0) {
    job.warn('the dual is empty, because faces surround no vertex');
  }
}

/**
 * The dual of a stream of any size, in fixed memory: the cells of `dualMesh`, in any chunks.
 *
 * @example await pipeline(readMesh('sphere.ply'), dual(), writeMesh('hexagons.obj'));
 */
export function dual(options: DualStageOptions = {}): Duplex {
  const settings = resolveDualSettings(options);
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const report = yield* dualChunks(job, chunks, settings);
    warnOfLosses(job, report);
    options.onReport?.(report);
  });
}
