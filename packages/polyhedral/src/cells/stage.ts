import type { Duplex } from 'node:stream';
import { addFields, countVertices } from '@meshpipe/core/internal';
import {
  PieceStore,
  Sorter,
  createStage,
  sweepJoining,
  type Chunk,
  type Job,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { tetrahedralizeCloud } from '../delaunay/tetrahedralize-cloud.js';
import {
  nothingToMap,
  resolveSettings,
  type PolyhedralizeOptions,
  type Settings,
} from './options.js';
import {
  EMPTY_TALLY,
  NO_EXTRAS,
  addTallies,
  checkHasTetrahedra,
  createReport,
  warningsOf,
  type PolyhedralizeReport,
  type Tally,
} from './report.js';
import { sweepFor } from './task.js';
import { hasOnlyPoints } from './tetrahedra.js';

export interface PolyhedralizeStageOptions extends PolyhedralizeOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: PolyhedralizeReport) => void;
  /**
   * Asks for the map, and is called once, after the last chunk. The batches give each tetrahedron
   * of the input, in its order, the index of its polyhedron among those of the output, or -1 if it
   * repeats a vertex.
   */
  readonly onMap?: (polyhedronOfTetrahedron: AsyncIterable<Float64Array>) => Promise<void>;
}

/** Points as tetrahedra. Chunks are held back only until one shows that there are cells. */
async function* cellsOf(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  { map }: Settings,
): AsyncGenerator<Chunk> {
  let points: PieceStore<Chunk> | undefined = new PieceStore<Chunk>(job);
  for await (const chunk of chunks) {
    if (points && hasOnlyPoints(chunk.mesh)) {
      points.add(chunk);
      await job.checkpoint();
      continue;
    }
    if (points && points.pieces.length > 0) yield* points;
    points?.dispose();
    points = undefined;
    yield chunk;
  }
  if (!points) return;
  if (points.elements === 0) {
    yield* points;
    return;
  }
  if (map) throw nothingToMap();
  const { mergedPoints } = yield* tetrahedralizeCloud(job, points);
  if (mergedPoints > 0) job.warn(`${mergedPoints} repeated points were merged`);
}

/** Counts the vertices and edges that several pieces may have listed. */
async function countDistinct(openPairs: Sorter): Promise<Tally['extras']> {
  const extras = { ...NO_EXTRAS };
  for await (const rows of openPairs.grouped()) {
    for (let at = 0; at < rows.length; at += 2) {
      if (at > 0 && rows[at] === rows[at - 2] && rows[at + 1] === rows[at - 1]) continue;
      if (rows[at] === rows[at + 1]) extras.usedVertices++;
      else extras.edges++;
    }
  }
  return extras;
}

async function* polyhedralizeChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  settings: Settings,
  { onReport, onMap }: PolyhedralizeStageOptions,
): AsyncGenerator<Chunk> {
  let vertexCount = 0;
  const openPairs = new Sorter(job, 2, 2);
  let tally = EMPTY_TALLY;
  const polyhedra = sweepJoining(job, chunks, {
    ...sweepFor(settings),
    name: 'polyhedralizing',
    type: 'polyhedron',
    takesAnyOrder: true,
    onMap,
    onSummary(summary) {
      tally = addTallies(tally, summary.tally);
      openPairs.add(summary.openPairs);
    },
  });
  for await (const chunk of polyhedra) {
    // The tally is complete before the first chunk comes.
    checkHasTetrahedra(tally);
    // No vertex is removed, so each key that is closed stands for one.
    vertexCount += countVertices(chunk.mesh) - chunk.keys.length + chunk.closes.length;
    yield chunk;
  }
  for (const warning of warningsOf(tally)) job.warn(warning);
  const extras = addFields(tally.extras, await countDistinct(openPairs));
  onReport?.(createReport({ ...tally, extras }, vertexCount, settings));
}

/**
 * Joins the tetrahedra of a stream of any size into polyhedra, in fixed memory. They are exactly
 * those of `polyhedralizeMesh`, whatever the chunks. A criterion that is a function runs on the
 * calling thread.
 *
 * @example await pipeline(readMesh('part.ele'), polyhedralize(), writeMesh('part.vtu'));
 */
export function polyhedralize(options: PolyhedralizeStageOptions = {}): Duplex {
  const settings = resolveSettings(options, options.onMap !== undefined);
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    polyhedralizeChunks(job, cellsOf(job, chunks, settings), settings, options),
  );
}
