import type { Duplex } from 'node:stream';
import { withoutNumbers } from '@meshpipe/core/internal';
import {
  spoolPlanar,
  triangulateCloud,
  trianglesOf,
  type PlanarInput,
} from '@meshpipe/refinement/internal';
import {
  VertexCounter,
  createStage,
  runSweep,
  runWhole,
  soleChunk,
  spoolChunks,
  sweepSummaries,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { farSites, type Box } from './box.js';
import type { CellSettings } from './cells.js';
import { boxWithoutPoints, checkOptions, heightOfPlane, type VoronoiOptions } from './options.js';
import { readPrimal } from './primal.js';
import { CellCounter, NO_FAULTS, addFaults, checkFigures } from './report.js';
import type { Faults, VoronoiReport } from './report.js';
import { cellSweep, volumeSweep } from './tasks.js';
import { allCells } from './voronoi-mesh.js';

export interface VoronoiStageOptions extends VoronoiOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: VoronoiReport) => void;
}

/** The triangulation, the diagram and the cells, for each cell of the input. */
const WHOLE_BYTES = 400;

function* withFarSites({ kind, store }: PlanarInput, box: Box): Generator<Chunk> {
  if (kind !== 'points') throw boxWithoutPoints();
  const { bounds, precision, vertexCount } = store.totals();
  for (const chunk of store.replay()) yield { ...chunk, mesh: withoutNumbers(chunk.mesh) };
  if (vertexCount > 0) yield soleChunk(farSites(box, bounds, precision));
  store.dispose();
}

/** A sweep over the edges, and the faults that it has found so far. */
function edgeSweep(isWritten: boolean) {
  const sweep = {
    name: 'measuring control volumes',
    task: volumeSweep,
    options: { isWritten },
    faults: NO_FAULTS,
    onSummary: (faults: Faults) => void (sweep.faults = addFaults(sweep.faults, faults)),
  };
  return sweep;
}

function sweptCells(job: Job, triangles: Sequence<Chunk>, options: CellSettings) {
  return runSweep(job, triangles, { name: 'tracing cells', task: cellSweep, options });
}

function flippedCells(job: Job, triangles: Sequence<Chunk>, settings: CellSettings) {
  return runWhole(job, triangles, {
    name: 'flipping the triangles to Delaunay',
    memory: ({ cellCount }) => WHOLE_BYTES * cellCount,
    run: (mesh) => allCells(readPrimal(mesh), settings),
  });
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
  const triangles = box
    ? triangulateCloud(job, withFarSites(input, box))
    : trianglesOf(job, input, options);
  const edges = edgeSweep(controlVolumes);
  if (controlVolumes) {
    yield* runSweep(job, triangles, edges);
    return checkFigures(edges.faults);
  }
  // Triangles that were made here are Delaunay. Those that were given must show it.
  if (input.kind !== 'triangles' && !check) {
    return yield* counted(job, sweptCells(job, triangles, settings));
  }
  const store = await spoolChunks(job, input.kind === 'triangles' ? input.store : triangles);
  await sweepSummaries(job, store, edges);
  const cellsOf = edges.faults.nonDelaunayEdges > 0 ? flippedCells : sweptCells;
  const figures = yield* counted(job, cellsOf(job, store, settings));
  return check ? { ...figures, ...checkFigures(edges.faults) } : figures;
}

/**
 * The cells of `voronoiMesh`, whatever the chunks. Points and Delaunay triangulations of any size
 * take fixed memory. An outline is gathered, and so is a triangulation that needs flips.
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
