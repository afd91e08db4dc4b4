import type { Duplex } from 'node:stream';
import {
  KeyIndex,
  MeshpipeError,
  NONE,
  countCells,
  countVertices,
  withoutNumbers,
} from '@meshpipe/core/internal';
import {
  Buckets,
  Classes,
  Job,
  PieceStore,
  Shelf,
  createStage,
  joinSmallChunks,
  recut,
  runTasks,
  spoolChunks,
  unpackAll,
  type Chunk,
  type Meet,
  type Piece,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { COLUMNS, Chooser, ORDER } from './measures.js';
import { checkComponentOptions, type ComponentOptions, type ComponentReport } from './options.js';
import { labelChunk, measureChunk, splitByLabel } from './tasks.js';

export interface ComponentStageOptions extends ComponentOptions, StageOptions {
  readonly onReport?: (report: ComponentReport) => void;
}

/** More files than this are far more likely an accident than a wish. */
const MOST_PARTS = 10_000;

/** Edges come first. A line that meets a face there is no wire, and joins nothing at its ends. */
function createMeet(): Meet {
  const attached = new KeyIndex(64);
  return (meeting, classes) => {
    const isEdge = meeting.name(0) < 0;
    let hasFace = false;
    for (let i = 0; i < meeting.size; i++) hasFace ||= isEdge && meeting.extra(i, 0) === 0;
    let first = NONE;
    for (let i = 0; i < meeting.size; i++) {
      const fragment = meeting.fragment(i);
      if (!isEdge && attached.has(fragment)) continue;
      if (hasFace && meeting.extra(i, 0) === 1) attached.add(fragment);
      if (first === NONE) first = fragment;
      else classes.join(first, fragment);
    }
  };
}

async function findComponents(job: Job, store: PieceStore<Chunk>, { by }: ComponentOptions) {
  const advance = job.phase('finding components', 'cells');
  function* inputs() {
    let firstCell = 0;
    for (const chunk of store.pieces.borrow()) {
      const cellCount = countCells(chunk.mesh);
      yield { chunk, by, firstCell };
      firstCell += cellCount;
      advance(cellCount);
    }
  }
  const shape = { columns: COLUMNS, nameWidth: 2, extraWidth: 1, meet: createMeet() };
  const classes = new Classes(job, shape);
  for await (const found of runTasks(job, measureChunk, inputs())) classes.add(found);
  await classes.resolve();
  return classes;
}

/** Reads the whole stream, and gives the report and the labelled stream. */
async function labelComponents(job: Job, store: PieceStore<Chunk>, options: ComponentStageOptions) {
  const classes = await findComponents(job, store, options);
  const chooser = new Chooser(options, store.totals().bounds);
  await classes.label(ORDER, (row) => chooser.labelOf(row));
  const { report } = chooser;
  if (report.components > 0 && report.kept === 0) job.warn('no component is that large');
  options.onReport?.(report);
  function* inputs() {
    const drops = report.droppedCells > 0;
    let piece = 0;
    for (const chunk of store) {
      yield { chunk, by: options.by, labels: classes.ofPiece(piece++).labels, drops };
    }
    store.dispose();
    classes.dispose();
  }
  return { report, labelled: runTasks(job, labelChunk, inputs()) };
}

/** The stage of `componentsMesh`. */
export function components(options: ComponentStageOptions = {}): Duplex {
  checkComponentOptions(options);
  return createStage<Chunk>(options, async function* (input, job) {
    const { report, labelled } = await labelComponents(job, await spoolChunks(job, input), options);
    yield* report.droppedCells > 0 ? joinSmallChunks(job, labelled) : labelled;
  });
}

async function sortByLabel(
  job: Job,
  labelled: Sequence<Chunk>,
  partCount: number,
  freeKey: number,
) {
  async function* inputs() {
    let firstFreeKey = freeKey;
    for await (const { mesh, shared, keys } of labelled) {
      const piece = { mesh: { ...withoutNumbers(mesh), metadata: undefined }, shared, keys };
      yield { piece, partCount, firstFreeKey };
      firstFreeKey += countVertices(mesh);
    }
  }
  // A bucket is read whole, and a component may be of any size, so it lists the pieces only.
  const pieces = new Shelf<Piece>(job);
  const placesOf = new Buckets<number>(job);
  for await (const parts of runTasks(job, splitByLabel, inputs())) {
    for (const { part, mesh, shared, keys } of parts) {
      placesOf.add(part, pieces.length);
      pieces.push({ mesh, shared, keys });
    }
  }
  return (part: number): Iterable<Piece> => pieces.borrow(unpackAll(placesOf.read(part)));
}

/**
 * A stream for each component that `components` would keep, the largest first. Read each to its
 * end before asking for the next.
 */
export async function* splitComponents(
  chunks: Sequence<Chunk>,
  options: ComponentStageOptions = {},
): AsyncGenerator<AsyncIterable<Chunk>> {
  checkComponentOptions(options);
  const job = new Job(options);
  try {
    const store = await spoolChunks(job, chunks);
    const { report, labelled } = await labelComponents(job, store, options);
    if (report.kept > MOST_PARTS) {
      const fault = `${report.kept} components are too many to split, the most is ${MOST_PARTS}`;
      throw new MeshpipeError('input', `${fault}; add --keep or --min-cells`);
    }
    const piecesOf = await sortByLabel(job, labelled, report.kept, store.firstFreeKey);
    for (let part = 0; part < report.kept; part++) {
      const own = new PieceStore(job, store.metadata);
      for (const piece of piecesOf(part)) own.add(piece);
      yield recut(job, own);
    }
  } finally {
    job.end();
  }
}
