// Both meshes go to the spool as a tree for each chunk. The queries then travel to the trees in
// rounds, so a round reads each tree once, whichever mesh is the finer.
import { Readable } from 'node:stream';
import {
  EMPTY_BOUNDS,
  countCells,
  uniteBounds,
  type Bounds,
  type Mesh,
} from '@meshpipe/core/internal';
import { buildBvh, type TriangleTree } from '@meshpipe/geometry/internal';
import { skinOfChunks } from '@meshpipe/incidence/internal';
import {
  BoxIndex,
  Job,
  Shelf,
  runTasksBorrowing,
  type Chunk,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import {
  NO_SUMS,
  addSums,
  reportDistances,
  resolveDistanceOptions,
  withVertices,
  type DistanceOptions,
  type DistanceReport,
  type Sums,
} from './report.js';
import type { Atlas, Routed } from './routing.js';
import { QUERY_SIZE, planSampling, slicesOf } from './sampling.js';
import { addContents, type Content } from './shape.js';
import { indexPart, samplePart, visitPart, type SampleInput, type VisitInput } from './tasks.js';

/** A visit takes no more batches once it has this many queries. */
const VISIT_QUERIES = 32_768;

interface Part {
  /** Its number in the index of trees. */
  readonly item: number;
  readonly bounds: Bounds;
  readonly content: Content;
  readonly hasCells: boolean;
}

type Trees = BoxIndex<TriangleTree>;

async function indexMesh(job: Job, chunks: Sequence<Chunk>, trees: Trees): Promise<Part[]> {
  const advance = job.phase('indexing', 'cells');
  async function* bareMeshes(): AsyncGenerator<Mesh> {
    for await (const mesh of skinOfChunks(job, chunks)) {
      const cells = mesh.cells.map(({ type, indices, offsets, loopStarts }) => {
        return { type, indices, offsets, loopStarts, cellAttributes: [], cornerAttributes: [] };
      });
      yield { positions: mesh.positions, vertexAttributes: [], cells };
      advance(countCells(mesh));
    }
  }
  const parts: Part[] = [];
  for await (const { shape, ...part } of runTasksBorrowing(job, indexPart, bareMeshes())) {
    if (shape.triangles.length === 0) continue;
    parts.push({ ...part, item: trees.length });
    trees.add(part.bounds, shape);
  }
  return parts.some((part) => part.hasCells) ? parts.filter((part) => part.hasCells) : parts;
}

function atlasOf(parts: readonly Part[]): Atlas {
  const boxes = Float64Array.from(parts.flatMap(({ bounds }) => [...bounds.min, ...bounds.max]));
  return { boxes, bvh: buildBvh(boxes) };
}

/** The queries that wait for each part. */
class Round {
  private readonly shelf: Shelf<Float64Array>;
  private readonly batchesOf = new Map<number, number[]>();

  constructor(job: Job) {
    this.shelf = new Shelf(job);
  }

  get isEmpty(): boolean {
    return this.shelf.length === 0;
  }

  add(part: number, queries: Float64Array): void {
    if (!this.batchesOf.has(part)) this.batchesOf.set(part, []);
    this.batchesOf.get(part)?.push(this.shelf.length);
    this.shelf.push(queries);
  }

  /** Consumes the round. */
  *drain(): Generator<[part: number, batches: Float64Array[]]> {
    for (const [part, waiting] of this.batchesOf) {
      for (let next = 0; next < waiting.length;) {
        const batches: Float64Array[] = [];
        for (let count = 0; next < waiting.length && count < VISIT_QUERIES; next++) {
          const queries = this.shelf.get(waiting[next]);
          batches.push(queries);
          count += queries.length / QUERY_SIZE;
        }
        yield [part, batches];
      }
    }
    this.shelf.dispose();
  }
}

/** Takes queries from part to part of `target` until all are settled. */
async function settle(
  job: Job,
  trees: Trees,
  target: readonly Part[],
  sources: Iterable<Omit<SampleInput, 'atlas'>>,
  floor: number,
): Promise<Sums> {
  const atlas = atlasOf(target);
  function* starts(): Generator<SampleInput> {
    for (const source of sources) yield { ...source, atlas };
  }
  function* visits(round: Round): Generator<VisitInput> {
    for (const [part, batches] of round.drain()) {
      yield { part, shape: trees.get(target[part].item), batches, floor, atlas };
    }
  }
  const advance = job.phase('measuring', 'vertices');
  let sums = NO_SUMS;
  let outputs: AsyncIterable<Routed> = runTasksBorrowing(job, samplePart, starts());
  for (;;) {
    const round = new Round(job);
    for await (const { settled, onward } of outputs) {
      sums = addSums(sums, settled);
      for (const { part, queries } of onward) round.add(part, queries);
      advance(settled.samples);
    }
    if (round.isEmpty) return sums;
    outputs = runTasksBorrowing(job, visitPart, visits(round));
  }
}

async function measureOneWay(
  job: Job,
  trees: Trees,
  [source, target]: readonly (readonly Part[])[],
  { samples, seed }: Required<DistanceOptions>,
): Promise<Sums> {
  const total = source.map((part) => part.content).reduce(addContents, [0, 0, 0]);
  const sampling = planSampling(total, samples, seed);
  function* slices(): Generator<Omit<SampleInput, 'atlas'>> {
    for (const { item, content } of source) {
      for (const slice of slicesOf(content, sampling)) {
        yield { shape: trees.get(item), share: { sampling, slice } };
      }
    }
  }
  function* shapes(): Generator<{ shape: TriangleTree }> {
    for (const { item } of source) yield { shape: trees.get(item) };
  }
  const sampled = await settle(job, trees, target, slices(), 0);
  // Every point of a cloud is a sample already.
  if (!source.some((part) => part.hasCells)) return sampled;
  return withVertices(sampled, await settle(job, trees, target, shapes(), sampled.largest));
}

/** `distanceOfMeshes` for two streams of any size. It reads `a`, then `b`. */
export async function distance(
  a: Sequence<Chunk>,
  b: Sequence<Chunk>,
  options: DistanceOptions & StageOptions = {},
): Promise<DistanceReport> {
  // A stream that fails while it waits for its turn throws when it is read.
  const streams = [a, b].filter((input) => input instanceof Readable);
  for (const stream of streams) stream.on('error', () => undefined);
  try {
    const resolved = resolveDistanceOptions(options);
    return await Job.run(options, async (job) => {
      const trees: Trees = new BoxIndex(job);
      const first = await indexMesh(job, a, trees);
      const second = await indexMesh(job, b, trees);
      if ((first.length === 0) !== (second.length === 0)) {
        job.warn('one of the meshes is empty, so the distance to it is infinite');
      }
      return reportDistances(
        await measureOneWay(job, trees, [first, second], resolved),
        await measureOneWay(job, trees, [second, first], resolved),
        first.map((part) => part.bounds).reduce(uniteBounds, EMPTY_BOUNDS),
      );
    });
  } finally {
    for (const stream of streams) stream.destroy();
  }
}
