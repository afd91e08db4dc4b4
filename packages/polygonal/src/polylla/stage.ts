import type { Duplex } from 'node:stream';
import { blockLength, findBlock, numberRange, type Mesh } from '@meshpipe/core/internal';
import { spoolPlanar, trianglesOf } from '@meshpipe/refinement/internal';
import {
  Sorter,
  VertexCounter,
  createStage,
  runSweep,
  type Chunk,
  type Job,
  type StageOptions,
} from '@meshpipe/stream/internal';
import {
  resolveSettings,
  takesAllButPolygons,
  type PolygonizeOptions,
  type Settings,
} from './options.js';
import {
  EMPTY_TALLY,
  addTallies,
  createReport,
  warningsOf,
  type PolygonizeReport,
} from './report.js';
import { polygonizeSweep } from './task.js';
import { droppedPairs, listedPairs, nothingToMap, withoutList } from './triangle-map.js';

export interface PolygonizeStageOptions extends PolygonizeOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: PolygonizeReport) => void;
  /**
   * Asks for the map, and is called once, after the last chunk. The batches give each triangle of
   * the input, in its order, the index of its polygon among those of the output, or -1 if it
   * repeats a vertex. The input's faces must be triangles.
   */
  readonly onMap?: (polygonOfTriangle: AsyncIterable<Float64Array>) => Promise<void>;
}

/** Takes the lists of triangles from the polygons that pass, and sorts them by triangle. */
class MapCollector {
  private readonly pairs: Sorter;
  private polygonCount = 0;

  constructor(job: Job) {
    this.pairs = new Sorter(job, 2);
  }

  drop(triangles: Float64Array): void {
    this.pairs.add(droppedPairs(triangles));
  }

  take(mesh: Mesh): Mesh {
    const polygons = findBlock(mesh, 'polygon');
    if (polygons) {
      this.pairs.add(listedPairs(polygons, this.polygonCount));
      this.polygonCount += blockLength(polygons);
    }
    return { ...mesh, cells: mesh.cells.map(withoutList) };
  }

  async *batches(): AsyncGenerator<Float64Array> {
    for await (const rows of this.pairs.sorted()) {
      yield new Float64Array(rows.length / 2).map((_, row) => rows[2 * row + 1]);
    }
  }
}

/** Points and outlines as triangles. Other faces pass, and are cut piece by piece. */
async function* facesOf(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  options: PolygonizeStageOptions,
): AsyncGenerator<Chunk> {
  const { kind, store } = await spoolPlanar(job, chunks, takesAllButPolygons);
  if (options.onMap && kind !== 'triangles' && store.elements > 0) throw nothingToMap();
  yield* trianglesOf(job, { kind, store }, options);
}

/** Numbers the new cells in the stream's order, so that the vertices can keep their source's. */
async function* withCellNumbers(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  let count = 0;
  for await (const chunk of chunks) {
    const cells = chunk.mesh.cells.map((block) => ({
      ...block,
      cellNumbers: chunk.mesh.vertexNumbers && numberRange(count, (count += blockLength(block))),
    }));
    yield { ...chunk, mesh: { ...chunk.mesh, cells } };
  }
}

async function* polygonizeChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  settings: Settings,
  { onReport, onMap }: PolygonizeStageOptions,
): AsyncGenerator<Chunk> {
  const map = onMap && new MapCollector(job);
  const vertices = new VertexCounter(job);
  let tally = EMPTY_TALLY;
  const polygons = runSweep(job, chunks, {
    name: 'polygonizing',
    task: polygonizeSweep,
    options: settings,
    keepsOrder: true,
    dimensions: 2,
    onSummary(summary) {
      tally = addTallies(tally, summary.tally);
      map?.drop(summary.dropped);
    },
  });
  for await (const chunk of withCellNumbers(polygons)) {
    vertices.next(chunk);
    yield map ? { ...chunk, mesh: map.take(chunk.mesh) } : chunk;
  }
  if (map) await onMap(map.batches());
  for (const warning of warningsOf(tally)) job.warn(warning);
  onReport?.(createReport(tally, vertices.count));
}

/**
 * Joins the triangles of a stream of any size into polygons, in fixed memory. They are exactly
 * those of `polygonizeMesh`, whatever the chunks. An outline is gathered to be triangulated.
 *
 * @example await pipeline(readMesh('lake.ele'), polygonize(), writeMesh('lake.vtu'));
 */
export function polygonize(options: PolygonizeStageOptions = {}): Duplex {
  const settings = resolveSettings(options, options.onMap !== undefined);
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    polygonizeChunks(job, facesOf(job, chunks, options), settings, options),
  );
}
