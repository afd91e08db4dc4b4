// The steps of `repairMesh` on a spooled stream. Each consumes its store, and is skipped for the
// whole mesh or for a chunk where the first has found nothing for it to do.
import { withoutNumbers, withoutScratch } from '@meshpipe/core/internal';
import {
  mapWithHalos,
  numberChunks,
  spoolChunks,
  type Chunk,
  type Job,
  type PieceStore,
  type Sequence,
} from '@meshpipe/stream/internal';
import { orientChunks } from '@meshpipe/topology/internal-stream';
import { removeHandlesInChunks } from '../handles/stage.js';
import { withOnlyCutMarks } from '../holes/cut-marks.js';
import { fillHolesInChunks } from '../holes/stage.js';
import type { SnapOptions } from '../snap/snap-mesh.js';
import { snapGapsInChunks } from '../snap/stage.js';
import { removesHandles, type RepairOptions } from './options.js';
import type { RepairRecord } from './record.js';
import { cleanChunk, cutChunk } from './repair-tasks.js';

export interface CleanChunks {
  readonly store: PieceStore<Chunk>;
  /** The places in the stream of the chunks that may have something to cut. */
  readonly faulty: ReadonlySet<number>;
}

export async function cleanChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  record: RepairRecord,
): Promise<CleanChunks> {
  const faulty = new Set<number>();
  const cleaned = mapWithHalos(job, chunks, {
    name: 'finding faults',
    task: cleanChunk,
    options: undefined,
    onSummary(findings, chunk) {
      record.addFindings(findings);
      if (findings.branches + findings.pinches + findings.twoSidedFaces > 0) faulty.add(chunk);
    },
  });
  return { store: await spoolChunks(job, cleaned), faulty };
}

export async function snapChunks(
  job: Job,
  clean: CleanChunks,
  options: SnapOptions,
  record: RepairRecord,
): Promise<CleanChunks> {
  const chunks = snapGapsInChunks(job, clean.store, options, (snaps) => record.addSnaps(snaps));
  const store = await spoolChunks(job, chunks);
  clean.store.dispose();
  if (record.changes.snappedVertices === 0) return { ...clean, store };
  return cleanChunks(job, numberChunks(job, draining(store)), record);
}

export async function cutChunks(
  job: Job,
  { store, faulty }: CleanChunks,
  record: RepairRecord,
): Promise<PieceStore<Chunk>> {
  let chunks: Sequence<Chunk> = store;
  for (const round of record.rounds()) {
    let hasSeams = false;
    if (round.orients) {
      const wound = await orientChunks(job, chunks, { outward: false, notes: true });
      record.add({ flippedFaces: wound.report.flippedFaces });
      hasSeams = wound.report.nonOrientablePatches > 0;
      chunks = wound.chunks;
    }
    if (faulty.size === 0 && !hasSeams) continue;
    const cut = mapWithHalos(job, chunks, {
      name: 'cutting',
      task: cutChunk,
      options: round,
      isWanted: (chunk) => hasSeams || faulty.has(chunk),
      onSummary: (summary) => record.addCuts(summary),
    });
    chunks = await spoolChunks(job, cut);
  }
  return spoolChunks(job, chunks);
}

/** Without the scratch values of the steps so far, nor numbers that no longer hold. */
async function* plain(
  chunks: Sequence<Chunk>,
  record: RepairRecord,
  strip = withoutScratch,
): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    const mesh = strip(chunk.mesh);
    yield { ...chunk, mesh: record.keepsOrder ? mesh : withoutNumbers(mesh) };
  }
}

async function* draining(store: PieceStore<Chunk>): AsyncGenerator<Chunk> {
  yield* store.replay();
  store.dispose();
}

export async function closeChunks(
  job: Job,
  manifold: PieceStore<Chunk>,
  options: RepairOptions,
  record: RepairRecord,
): Promise<AsyncIterable<Chunk>> {
  const { maxHole, maxHandle } = options;
  let chunks: AsyncIterable<Chunk> | undefined;
  if (record.mayHaveHoles && maxHole !== 0) {
    const marked = plain(draining(manifold), record, withOnlyCutMarks);
    chunks = fillHolesInChunks(job, marked, { maxHole }, (report) => record.addHoles(report));
  }
  if (removesHandles(options)) {
    const bare = plain(chunks ?? draining(manifold), record);
    chunks = removeHandlesInChunks(job, bare, { maxHandle }, (cut) => record.add(cut));
  }
  const outward = await orientChunks(job, chunks ?? manifold, { outward: true });
  record.addLastOrientation(outward.report);
  return plain(outward.chunks, record);
}
