import type { Duplex } from 'node:stream';
import {
  countWhere,
  dimensionOf,
  findAttribute,
  withCellScratch,
  withoutCellScratch,
} from '@meshpipe/core/internal';
import {
  Shelf,
  createStage,
  mapWithHalos,
  spoolChunks,
  typesOf,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import type { WindingOptions } from './orient-mesh.js';
import { TURNED, followTurns } from './orient-tasks.js';
import { withPatchNotes } from './patch-notes.js';
import { findStreamedCavities } from './streamed-cavities.js';
import { StreamedPatches } from './streamed-patches.js';
import { turnFaces } from './turn-faces.js';
import { PatchTally, chooseFlips, type OrientReport } from './winding.js';

export interface OrientStageOptions extends StageOptions {
  readonly onReport?: (report: OrientReport) => void;
}

export interface Orientation {
  readonly report: OrientReport;
  /** The oriented stream, in the same chunks. Reading it to its end frees the spool. */
  readonly chunks: AsyncIterable<Chunk>;
}

async function* followVertexNormals(job: Job, chunks: Sequence<Chunk>): AsyncGenerator<Chunk> {
  const pass = { name: 'turning normals', task: followTurns, options: undefined };
  for await (const chunk of mapWithHalos(job, chunks, pass)) {
    yield { ...chunk, mesh: withoutCellScratch(chunk.mesh, TURNED) };
  }
}

/** `windMesh` for a stream. It tells what it will change before it does, and consumes a store. */
export async function orientChunks(
  job: Job,
  input: Sequence<Chunk>,
  { outward, notes }: WindingOptions,
): Promise<Orientation> {
  const store = await spoolChunks(job, input);
  const chunks = store.pieces;
  const patches = new StreamedPatches(job);
  await patches.survey(chunks.borrow(), outward);
  const tally = new PatchTally();
  for (const totals of patches.classes.totals()) tally.add(totals);

  const scene = { chunks, patches, largest: tally.largest };
  const cavities = tally.solids > 1 ? await findStreamedCavities(job, scene) : new Float64Array(0);
  const isOrientable = tally.counts.nonOrientablePatches === 0;
  const agreeing = isOrientable ? undefined : new StreamedPatches(job, true);
  await agreeing?.survey(chunks.borrow(), false);

  const flipsOf = new Shelf<Uint8Array>(job);
  let flippedFaces = 0;
  for (let index = 0; index < chunks.length; index++) {
    const flips = chooseFlips(patches.ofChunk(index), cavities, agreeing?.ofChunk(index));
    flipsOf.push(flips);
    flippedFaces += countWhere(flips);
    await job.checkpoint();
  }

  const turnsNormals =
    flippedFaces > 0 && findAttribute(store.totals().attributes.vertex, 'normal');
  async function* turned(): AsyncGenerator<Chunk> {
    let index = 0;
    for (const chunk of store.replay()) {
      const flips = flipsOf.get(index);
      let mesh = turnFaces(chunk.mesh, flips);
      if (notes) mesh = withPatchNotes(mesh, patches.ofChunk(index));
      yield { ...chunk, mesh: turnsNormals ? withCellScratch(mesh, TURNED, flips) : mesh };
      index++;
      await job.checkpoint();
    }
    for (const used of [store, patches, agreeing, flipsOf]) used?.dispose();
  }
  return {
    report: { flippedFaces, ...tally.counts, cavities: cavities.length },
    chunks: turnsNormals ? followVertexNormals(job, turned()) : turned(),
  };
}

/** `orientMesh` for a stream of any size. */
export function orient(options: OrientStageOptions = {}): Duplex {
  return createStage<Chunk>(options, async function* (input, job) {
    const store = await spoolChunks(job, input);
    if (typesOf(store.totals()).some((type) => dimensionOf(type) === 3)) {
      job.warn('solids stay as they are; for their faces, wound outward, take the boundary');
    }
    const { report, chunks } = await orientChunks(job, store, { outward: true });
    if (report.nonOrientablePatches > 0) {
      job.warn('a patch is not orientable, and keeps a seam; repair cuts it there');
    }
    options.onReport?.(report);
    yield* chunks;
  });
}
