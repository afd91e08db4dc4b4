// Chunks are cut into segments, which wait in the spool by level. Each level is then joined alone.
import type { Duplex } from 'node:stream';
import {
  CELL_TYPES,
  EMPTY_BOUNDS,
  addFields,
  cellTypesIn,
  concatMeshes,
  countVertices,
  createMesh,
  numberRange,
  type CellType,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import {
  Buckets,
  TASK_BYTES,
  createStage,
  defineTask,
  runTasks,
  soleChunk,
  splitChunk,
  spoolChunks,
  typesOf,
  unpackAll,
  type Chunk,
  type Job,
  type Packed,
  type PackedMesh,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import {
  emptyReport,
  joinSegments,
  labelContours,
  type Contours,
  type SliceReport,
} from './contours.js';
import { checkLevelCount, checkPlanes, countUnder, levelsBetween, type Planes } from './levels.js';
import { segmentsByLevel } from './segments.js';
import { checkHasFaces, contourMetadata, planesOf, type SliceOptions } from './slice-mesh.js';

export interface SliceStageOptions extends SliceOptions, StageOptions {
  readonly onReport?: (report: SliceReport) => void;
}

export const joinLevel = defineTask(
  import.meta.url,
  'joinLevel',
  (parts: Packed<Mesh>) => joinSegments(concatMeshes(unpackAll(parts))),
  (_, inputBytes) => 6 * inputBytes,
);

class SpooledSegments {
  private readonly buckets: Buckets<Mesh>;
  private readonly bucketOf = new Map<number, number>();

  constructor(private readonly job: Job) {
    this.buckets = new Buckets(job);
  }

  async add(mesh: Mesh, planes: Planes): Promise<void> {
    for (const [z, segments] of segmentsByLevel(mesh, planes)) {
      const bucket = this.bucketOf.get(z) ?? this.bucketOf.size;
      this.bucketOf.set(z, bucket);
      checkLevelCount(this.bucketOf.size, planes.step ?? 0);
      this.buckets.add(bucket, segments);
      await this.job.checkpoint();
    }
  }

  *levels(): Generator<Packed<Mesh>> {
    for (const [z, bucket] of [...this.bucketOf].sort(([a], [b]) => a - b)) {
      // Refused before it is read, if it cannot fit.
      const excess = 2 * this.buckets.byteLength(bucket) - TASK_BYTES;
      this.job.reserve(Math.max(0, excess), `the level at z = ${z}`)();
      yield this.buckets.read(bucket);
    }
  }
}

/** Numbers lines and vertices on, so that writers get each contour in one run. */
class ContourChunks {
  report = emptyReport();
  private vertexCount = 0;

  constructor(
    private readonly chunkSize: number,
    private metadata: Metadata | undefined,
  ) {}

  next(contours: Contours): Chunk[] {
    const mesh = labelContours(contours, this.report.contours);
    const [firstVertex, firstLine] = [this.vertexCount, this.report.segments];
    this.vertexCount += countVertices(mesh);
    this.report = addFields(this.report, contours.report);
    const numbered = {
      ...mesh,
      vertexNumbers: numberRange(firstVertex, this.vertexCount),
      cells: [{ ...mesh.cells[0], cellNumbers: numberRange(firstLine, this.report.segments) }],
      metadata: this.metadata,
    };
    this.metadata = undefined;
    const options = { chunkSize: this.chunkSize, firstFreeKey: firstVertex, dimensions: 2 };
    return splitChunk(soleChunk(numbered), options);
  }
}

async function cutChunks(job: Job, input: Sequence<Chunk>, options: SliceOptions) {
  const store = typeof options.step === 'string' ? await spoolChunks(job, input) : undefined;
  const planes = planesOf(options, store?.totals().bounds ?? EMPTY_BOUNDS);
  const segments = new SpooledSegments(job);
  const types = new Set<CellType>();
  let hasVertices = false;
  let metadata: Metadata | undefined;
  for await (const { mesh } of store ?? input) {
    metadata ??= contourMetadata(mesh.metadata);
    hasVertices ||= countVertices(mesh) > 0;
    for (const type of cellTypesIn(mesh)) types.add(type);
    await segments.add(mesh, planes);
  }
  store?.dispose();
  checkHasFaces([...types], hasVertices);
  const others = [...types].filter((type) => CELL_TYPES[type].dimension !== 2);
  if (others.length > 0) job.warn(`slice cuts only faces, and not the ${others.join(', ')} cells`);
  return { segments, metadata };
}

/** The contours of a stream. */
export async function* sliceChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  options: SliceStageOptions,
): AsyncGenerator<Chunk> {
  const { segments, metadata } = await cutChunks(job, chunks, options);
  const output = new ContourChunks(job.chunkSize, metadata);
  for await (const contours of runTasks(job, joinLevel, segments.levels())) {
    if (contours.report.contours > 0) yield* output.next(contours);
  }
  if (output.report.contours === 0) {
    job.warn('no plane cuts the mesh; info shows its least and greatest z');
    yield soleChunk({ ...createMesh(), metadata });
  }
  options.onReport?.(output.report);
}

/** The same from a packed file, of which it reads only the pages that a plane may cut. */
export function slicePacked(
  job: Job,
  packed: PackedMesh,
  options: SliceStageOptions,
): AsyncGenerator<Chunk> {
  const { bounds, precision, metadata, vertexCount } = packed.listing;
  checkHasFaces(typesOf(packed.listing), vertexCount > 0);
  const planes = planesOf(options, bounds);
  const { thresholds } = levelsBetween(planes, bounds.min[2], bounds.max[2], precision);
  const isCut = (low: number, high: number): boolean =>
    countUnder(thresholds, low) < countUnder(thresholds, high);
  function* parts(): Generator<Chunk> {
    yield soleChunk({ ...createMesh(), metadata });
    for (const mesh of packed.facesAtHeights(isCut)) yield soleChunk(mesh);
  }
  return sliceChunks(job, parts(), { ...options, ...planes });
}

/** A stage from faces to their contours. It gives what `sliceMesh` does, in any chunks. */
export function slice(options: SliceStageOptions): Duplex {
  checkPlanes(options.z, options.step);
  return createStage(options, (chunks, job) => sliceChunks(job, chunks, options));
}
