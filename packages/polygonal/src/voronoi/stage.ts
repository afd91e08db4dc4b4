import type { Duplex } from 'node:stream';
import { spoolPlanar, type PlanarInput } from '@meshpipe/refinement/internal';
import {
  VertexCounter,
  createStage,
  runSweep,
  spoolChunks,
  sweepSummaries,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import type { CellSettings } from './cells.js';
import { checkOptions, heightOfPlane, type VoronoiOptions } from './options.js';
import { flipped, primalOf } from './primal-stream.js';
import { CellCounter, NO_FAULTS, addFaults, checkFigures } from './report.js';
import type { Faults, VoronoiReport } from './report.js';
import { cellSweep, volumeSweep } from './tasks.js';

export interface VoronoiStageOptions extends VoronoiOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: VoronoiReport) => void;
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

export async function* planarVoronoi(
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
