import type { Duplex } from 'node:stream';
import { addFields, withoutNumbers } from '@meshpipe/core/internal';
import { triangulateMesh } from '@meshpipe/geometry';
import {
  DEFAULT_CHUNK_SIZE,
  createStage,
  runRounds,
  runSweep,
  spoolChunks,
  type Chunk,
  type Job,
  type PieceStore,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { extentOf, trianglesOf, withoutMarks } from './marks.js';
import {
  UNIT_AREA,
  checkOptions,
  refuseAbsurd,
  resolveSettings,
  type RemeshOptions,
  type Settings,
} from './options.js';
import { indexInput, snapStrays } from './snap.js';
import { markPiece, remeshChunk, type Findings } from './tasks.js';

export interface RemeshReport {
  /** Triangles, once polygons are cut into them. */
  readonly cellsBefore: number;
  readonly cellsAfter: number;
  /** In model units. */
  readonly length: number;
  /** These were held still. */
  readonly nonManifoldVertices: number;
}

export interface RemeshStageOptions extends RemeshOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: RemeshReport) => void;
}

const MOST_TRIANGLES = 1e9;
/** Far more than it takes to double a chunk up to the limit, and then to finish its borders. */
const MOST_ROUNDS = 100;
const SIZE_FACTORS = [1, 1, 1.5, 1, 2.3];

async function spoolTriangles(job: Job, chunks: AsyncIterable<Chunk>) {
  let extent = { triangles: 0, area: 0, perimeter: 0 };
  async function* triangulated() {
    for await (const chunk of chunks) {
      const mesh = triangulateMesh(chunk.mesh);
      extent = addFields(extent, extentOf(mesh));
      yield { ...chunk, mesh };
    }
  }
  const store = await spoolChunks(job, triangulated());
  return { store, extent };
}

async function markChunks(job: Job, store: PieceStore<Chunk>, settings: Settings) {
  let findings = { forecast: 0, nonManifoldVertices: 0 };
  const onSummary = (summary: Findings) => (findings = addFields(findings, summary));
  const sweep = { name: 'finding features', task: markPiece, options: settings, onSummary };
  const marked = await spoolChunks(job, runSweep(job, store.replay(), sweep));
  store.dispose();
  return { marked, ...findings };
}

/** A slender part is cut at the same places however the cuts are turned, so the size varies too. */
function variedSize(chunkSize: number, round: number): number {
  const factor = SIZE_FACTORS[round % SIZE_FACTORS.length];
  const larger = Math.floor(chunkSize * factor);
  return larger <= DEFAULT_CHUNK_SIZE ? larger : Math.floor(chunkSize / factor);
}

function remeshInRounds(job: Job, marked: PieceStore<Chunk>, settings: Settings) {
  let round = 0;
  return runRounds(job, marked, {
    name: 'remeshing',
    task: remeshChunk,
    nextChunkSize: () => variedSize(job.chunkSize, round++),
    plan({ index, outcomes }) {
      if (index > 0 && !outcomes.includes(true)) return undefined;
      if (index === MOST_ROUNDS) {
        job.warn('some long edges lay across chunks in every round; try a larger --chunk-size');
        return undefined;
      }
      return (_, { mesh }) => {
        const mostFaces = 2 * Math.max(job.chunkSize, trianglesOf(mesh).indices.length / 3);
        return { settings, index, mostFaces };
      };
    },
  });
}

async function* remeshChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  options: RemeshStageOptions,
): AsyncGenerator<Chunk> {
  const { store, extent } = await spoolTriangles(job, chunks);
  const totals = store.totals();
  const settings = resolveSettings(options, totals.bounds, extent);
  const { length } = settings;
  if (extent.area > 0)
    refuseAbsurd(settings, extent.area / UNIT_AREA / length ** 2, MOST_TRIANGLES);
  const { marked, forecast, nonManifoldVertices } = await markChunks(job, store, settings);
  refuseAbsurd(settings, forecast, MOST_TRIANGLES);
  if (nonManifoldVertices > 0) {
    const count = nonManifoldVertices.toLocaleString('en');
    job.warn(`non-manifold vertices held still: ${count}; repair first to remesh round them`);
  }
  if (extent.triangles === 0 && totals.vertexCount > 0) {
    job.warn('remesh found no faces and changed nothing');
  }
  const input = await indexInput(job, marked);
  let cellsAfter = 0;
  for await (const chunk of snapStrays(job, remeshInRounds(job, marked, settings), input, length)) {
    cellsAfter += trianglesOf(chunk.mesh).indices.length / 3;
    yield { ...chunk, mesh: withoutNumbers(withoutMarks(chunk.mesh)) };
  }
  options.onReport?.({ cellsBefore: extent.triangles, cellsAfter, length, nonManifoldVertices });
}

/**
 * Remeshes a stream of any size in fixed memory. See `remeshMesh`, which it equals while the input
 * and the result fit one chunk.
 *
 * @example await pipeline(readMesh('scan.ply'), remesh({ length: '0.2%' }), writeMesh('even.ply'));
 */
export function remesh(options: RemeshStageOptions = {}): Duplex {
  checkOptions(options);
  return createStage(options, (chunks: AsyncIterable<Chunk>, job) =>
    remeshChunks(job, chunks, options),
  );
}
