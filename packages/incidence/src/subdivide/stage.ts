import type { Duplex } from 'node:stream';
import { countCells } from '@meshpipe/core';
import {
  Assembly,
  createStage,
  runTasks,
  type Chunk,
  type Job,
  type Piece,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { SolidChecker } from '../solids/sound-stream.js';
import {
  MOST_CELLS,
  checkCellCount,
  countDescendants,
  resolveLevels,
  type SubdivideOptions,
} from './subdivide-mesh.js';
import { subdividePiece } from './task.js';

export interface SubdivideReport {
  readonly cellsBefore: number;
  readonly cellsAfter: number;
  /** Solids that were inside out. */
  readonly turnedCells: number;
}

export interface SubdivideStageOptions extends SubdivideOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: SubdivideReport) => void;
}

async function* oneLevel(job: Job, chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  const advance = job.phase('subdividing', 'cells');
  async function* pieces(): AsyncGenerator<Piece> {
    for await (const { mesh, shared, keys } of chunks) {
      yield { mesh, shared, keys };
      advance(countCells(mesh));
    }
  }
  const assembly = new Assembly(job);
  for await (const piece of runTasks(job, subdividePiece, pieces())) assembly.add(piece);
  yield* assembly.chunks();
}

/** `subdivideMesh` for a stream of any size. */
export function subdivide(options: SubdivideStageOptions = {}): Duplex {
  const levels = resolveLevels(options);
  return createStage(options, async function* (chunks, job) {
    const report = { cellsBefore: 0, cellsAfter: 0 };
    async function* counted(): AsyncGenerator<Chunk> {
      for await (const chunk of chunks) {
        report.cellsBefore += countCells(chunk.mesh);
        report.cellsAfter += countDescendants(chunk.mesh, levels);
        checkCellCount(report.cellsAfter, MOST_CELLS, levels);
        yield chunk;
      }
    }
    const checker = new SolidChecker(job);
    let finer = checker.chunks(counted());
    for (let level = 0; level < levels; level++) finer = oneLevel(job, finer);
    yield* finer;
    options.onReport?.({ ...report, turnedCells: checker.turnedCells });
  });
}
