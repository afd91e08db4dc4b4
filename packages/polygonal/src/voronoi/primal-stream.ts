// The stream of triangles that the cells are dual to.
import { pipeline } from 'node:stream';
import { withoutNumbers } from '@meshpipe/core/internal';
import { triangulateCloud, trianglesOf, type PlanarInput } from '@meshpipe/refinement/internal';
import { refine } from '@meshpipe/refinement/stream';
import {
  soleChunk,
  type Chunk,
  type Job,
  type PieceStore,
  type Sequence,
} from '@meshpipe/stream/internal';
import { farSites, type Box } from './box.js';
import { boxWithoutPoints, type VoronoiOptions } from './options.js';
import { lossesOf, withoutPoints } from './primal.js';

function* withFarSites({ kind, store }: PlanarInput, box: Box): Generator<Chunk> {
  if (kind !== 'points') throw boxWithoutPoints();
  const { bounds, precision, vertexCount } = store.totals();
  for (const chunk of store.replay()) yield { ...chunk, mesh: withoutNumbers(chunk.mesh) };
  if (vertexCount > 0) yield soleChunk(farSites(box, bounds, precision));
  store.dispose();
}

function* withoutPointCells(store: PieceStore<Chunk>): Generator<Chunk> {
  for (const chunk of store.replay()) yield { ...chunk, mesh: withoutPoints(chunk.mesh) };
  store.dispose();
}

/** The triangles and lines of the input: its store itself, if that holds nothing else. */
export function primalOf(job: Job, input: PlanarInput, options: VoronoiOptions): Sequence<Chunk> {
  if (options.box) return triangulateCloud(job, withFarSites(input, options.box));
  const { kind, store } = input;
  const { cellCounts, attributes } = store.totals();
  const pointCount = kind === 'triangles' ? (cellCounts.vertex ?? 0) : 0;
  const onCorners = kind === 'points' ? [] : attributes.corner;
  for (const loss of lossesOf(pointCount, onCorners, options)) job.warn(loss);
  if (kind !== 'triangles') return trianglesOf(job, input, options);
  return pointCount > 0 ? withoutPointCells(store) : store;
}

/** Refinement to no angle only flips. It must see neither the seeds' sizes nor any seam. */
export async function* flipped(job: Job, store: PieceStore<Chunk>): AsyncGenerator<Chunk> {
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
