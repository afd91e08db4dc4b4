import type { Duplex } from 'node:stream';
import { concatArrays, type Metadata } from '@meshpipe/core/internal';
import {
  Job,
  createStage,
  type Chunk,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { describeModel } from './describe.js';
import { Labeller, labelledMetadata, marksOf } from './labelled.js';
import { checkBrepOptions, type BrepOptions } from './options.js';
import type { BrepReport } from './report.js';
import { spoolSurface } from './spooled-surface.js';
import { buildModel } from './streamed-model.js';

export interface BrepStageOptions extends BrepOptions, StageOptions {
  /** Called once, before the first chunk. */
  readonly onReport?: (report: BrepReport) => void;
}

function warnOf(job: Job, report: BrepReport, isSkin: boolean): void {
  const warn = (count: number, what: string): void => {
    if (count > 0) job.warn(`${what}: ${count}`);
  };
  if (report.triangles === 0) job.warn('there are no faces, because the mesh has no surface');
  warn(report.droppedTriangles, 'repeated or collapsed triangles were left out');
  if (isSkin)
    warn(report.droppedCells, 'cells that are no part of a skin or interface were left out');
  warn(report.overlaps, 'shells may be wrong, because triangles lie on each other along an edge');
  warn(report.mixedShells, 'shells have faces that disagree on the material');
}

async function survey(job: Job, chunks: Sequence<Chunk>, options: BrepOptions) {
  const surface = await spoolSurface(job, chunks);
  const model = await buildModel(job, surface, options);
  const { totals, droppedCells, metadata, isSkin } = surface;
  const triangles = totals.cellCounts.triangle ?? 0;
  const report = describeModel(model, { triangles, droppedCells, metadata });
  warnOf(job, report, isSkin);
  return { surface, model, report };
}

/**
 * The report of `brepMesh` for a stream, the same in any chunks. Memory grows with the number of
 * entities, and not with that of the triangles.
 *
 * @example const { counts } = await describeBrep(readMesh('part.stl'));
 */
export async function describeBrep(
  chunks: Sequence<Chunk>,
  options: BrepOptions & StageOptions = {},
): Promise<BrepReport> {
  checkBrepOptions(options);
  return Job.run(options, async (job) => (await survey(job, chunks, options)).report);
}

/**
 * Like `describeBrep`, and gives the labelled mesh of `brepMesh`.
 *
 * @example await pipeline(readMesh('part.stl'), brep(), writeMesh('part.msh'));
 */
export function brep(options: BrepStageOptions = {}): Duplex {
  checkBrepOptions(options);
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const { surface, model, report } = await survey(job, chunks, options);
    options.onReport?.(report);
    for (const marks of marksOf(model)) {
      surface.addMarks(marks);
      await job.checkpoint();
    }
    const labeller = new Labeller(model);
    let metadata: Metadata | undefined = labelledMetadata(surface.metadata, report);
    for await (const chunk of surface.facedChunks('labelling', model.faceOf)) {
      const { first, marks, shared, keys, closes } = chunk;
      const mesh = labeller.label(chunk, first, concatArrays([new Float64Array(0), ...marks]));
      yield { mesh: { ...mesh, metadata }, shared, keys, closes };
      metadata = undefined;
    }
  });
}
