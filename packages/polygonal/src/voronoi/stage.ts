import { pipeline, type Duplex } from 'node:stream';
import { withoutNumbers } from '@meshpipe/core/internal';
import {
  spoolPlanar,
  triangulateCloud,
  trianglesOf,
  type PlanarInput,
} from '@meshpipe/refinement/internal';
import { refine } from '@meshpipe/refinement/stream';
import {
  VertexCounter,
  createStage,
  runSweep,
  soleChunk,
  spoolChunks,
  sweepSummaries,
  type Chunk,
  type Job,
  type PieceStore,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { farSites, type Box } from './box.js';
import type { CellSettings } from './cells.js';
import { boxWithoutPoints, checkOptions, heightOfPlane, type VoronoiOptions } from './options.js';
import { lostPoints, withoutPoints } from './primal.js';
import { CellCounter, NO_FAULTS, addFaults, checkFigures } from './report.js';
import type { Faults, VoronoiReport } from './report.js';
import { cellSweep, volumeSweep } from './tasks.js';

export interface VoronoiStageOptions extends VoronoiOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: VoronoiReport) => void;
}

function* withFarSites({ kind, store }: PlanarInput, box: Box): Generator<Chunk> {
  if (kind !== 'points') throw boxWithoutPoints();
  const { bounds, precision, vertexCount } = store.totals();
  for (const chunk of store.replay()) yield { ...chunk, mesh: withoutNumbers(chunk.mesh) };
  if (vertexCount > 0) yield soleChunk(farSites(box, bounds, precision));
  store.dispose();
}

/** The triangles and lines of the input: its store itself, if that holds nothing else. */
function primalOf(job: Job, input: PlanarInput, options: VoronoiOptions): Sequence<Chunk> {
  if (options.box) return triangulateCloud(job, withFarSites(input, options.box));
  if (input.kind !== 'triangles') return trianglesOf(job, input, options);
  const { store } = input;
  const pointCount = store.totals().cellCounts.vertex;
  if (!pointCount) return store;
  job.warn(lostPoints(pointCount));
  return (function* () {
    for (const chunk of store.replay()) yield { ...chunk, mesh: withoutPoints(chunk.mesh) };
    store.dispose();
  })();
}

/** A sweep over the edges, and the faults that it has found so far. */
function edgeSweep(isWritten: boolean) {
  const sweep = {
    name: 'measuring control volumes',
    task: volumeSweep,
    dimensions: 2 as const,
    options: { isWritten },
    faults: NO_FAULTS,
    onSummary: (faults: Faults) => void (sweep.faults = addFaults(sweep.faults, faults)),
  };
  return sweep;
}

function sweptCells(job: Job, triangles: Sequence<Chunk>, options: CellSettings) {
  return runSweep(job, triangles, {
    name: 'tracing cells',
    task: cellSweep,
    dimensions: 2,
    options,
  });
}

/** Refinement to no angle only flips. It must see neither the seeds' sizes nor any seam. */
async function* flipped(job: Job, store: PieceStore<Chunk>): AsyncGenerator<Chunk> {
  function* bare(): Generator<Chunk> {
    for (const chunk of store.replay()) {
      const cells = chunk.mesh.cells.map((block) => ({ ...block, cornerAttributes: [] }));
      yield { ...chunk, mesh: { ...chunk.mesh, cells, metadata: undefined } };
    }
    store.dispose();
  }
  const { engine, chunkSize, signal } = job;
  const stage = refine({
    minAngle: 0,
    engine,
    chunkSize,
    signal,
    onWarning: (text) => job.warn(text),
  });
  let { metadata } = store;
  // A failure destroys the stage, and so reaches the loop.
  for await (const chunk of pipeline(bare(), stage, () => undefined) as AsyncIterable<Chunk>) {
    yield { ...chunk, mesh: { ...chunk.mesh, metadata } };
    metadata = undefined;
  }
}

async function* counted(
  job: Job,
  cells: AsyncIterable<Chunk>,
): AsyncGenerator<Chunk, VoronoiReport> {
  const vertices = new VertexCounter(job);
  const counter = new CellCounter();
  for await (const chunk of cells) {
    vertices.next(chunk);
    counter.add(chunk.mesh);
    yield chunk;
  }
  return counter.figures(vertices.count);
}

async function* planarVoronoi(
  job: Job,
  input: PlanarInput,
  options: VoronoiOptions,
): AsyncGenerator<Chunk, VoronoiReport> {
  const { box, check, controlVolumes = false } = options;
  const settings = { height: heightOfPlane(input.store.totals().bounds, options), box };
  const triangles = primalOf(job, input, options);
  const edges = edgeSweep(controlVolumes);
  if (controlVolumes) {
    yield* runSweep(job, triangles, edges);
    return checkFigures(edges.faults);
  }
  // Triangles that were made here are Delaunay. Those that were given must show it.
  if (input.kind !== 'triangles' && !check) {
    return yield* counted(job, sweptCells(job, triangles, settings));
  }
  const store = await spoolChunks(job, triangles);
  await sweepSummaries(job, store, edges);
  const delaunay = edges.faults.nonDelaunayEdges > 0 ? flipped(job, store) : store;
  const figures = yield* counted(job, sweptCells(job, delaunay, settings));
  return check ? { ...figures, ...checkFigures(edges.faults) } : figures;
}

/**
 * The cells of `voronoiMesh`, whatever the chunks. Points and triangulations of any size take fixed
 * memory. An outline is gathered.
 *
 * @example await pipeline(readMesh('gauges.csv'), voronoi(), writeMesh('thiessen.geojson'));
 */
export function voronoi(options: VoronoiStageOptions = {}): Duplex {
  checkOptions(options);
  return createStage(options, async function* (chunks: AsyncIterable<Chunk>, job) {
    const report = yield* planarVoronoi(job, await spoolPlanar(job, chunks), options);
    options.onReport?.(report);
  });
}
