import type { Duplex } from 'node:stream';
import {
  concatArrays,
  countCells,
  countVertices,
  withoutNumbers,
  type Mesh,
} from '@meshpipe/core/internal';
import { MOST_CELLS, checkCellCount } from '@meshpipe/incidence/internal/kernels';
import { subdivide as splitAtMidpoints } from '@meshpipe/incidence/stream';
import {
  createStage,
  defineRingSweep,
  defineTask,
  mapChunks,
  runSweep,
  type Chunk,
  type MapInput,
  type StageOptions,
  type VertexNames,
} from '@meshpipe/stream/internal';
import { VertexKind } from '../calculus/adjacency.js';
import { isFaceBlock } from '../calculus/faces.js';
import { countOwned } from '../calculus/figures.js';
import { warnOfVertices } from '../calculus/totals.js';
import { estimateCells, resolveSubdivide, type Level, type SubdivideOptions } from './options.js';
import type { Split } from './split.js';
import { forLoop, splitOnce } from './subdivide-mesh.js';

export interface SubdivideReport {
  readonly cellsBefore: number;
  readonly cellsAfter: number;
  /** With `midpoint`: solids that were inside out. */
  readonly turnedCells?: number;
  /** With the other schemes: those of the input, which stay in place. */
  readonly nonManifoldVertices?: number;
}

export interface SubdivideStageOptions extends SubdivideOptions, StageOptions {
  /** Called once, after the last chunk. */
  readonly onReport?: (report: SubdivideReport) => void;
}

/** The edges, four children, the nodes that they are gathered by, and their copy in the reply. */
const EXPANSION = 32;

/** Another piece may make the same middle or, if cells span two faces, the same centre. */
function nameNewVertices(before: Mesh, { mesh, ends }: Split, { scheme }: Level): VertexNames {
  const width = scheme === 'edge-quad' ? 1 : 2;
  const rows = new Float64Array(width * countVertices(mesh)).fill(NaN);
  const numbers = before.cells.filter(isFaceBlock).flatMap(({ cellNumbers }) => cellNumbers ?? []);
  const names = scheme === 'edge-quad' ? concatArrays([new Float64Array(0), ...numbers]) : ends;
  rows.set(names, width * countVertices(before));
  return { by: scheme === 'edge-quad' ? 'numbers' : 'parents', width, rows };
}

export const splitPiece = defineRingSweep(import.meta.url, 'splitPiece', {
  rings: () => 1,
  run(piece, level: Level, owned) {
    const split = splitOnce(piece, level);
    const { mesh, cellSources, kinds } = split;
    return {
      edited: { mesh, cellSources, names: nameNewVertices(piece, split, level) },
      summary: countOwned(kinds, VertexKind.nonManifold, owned.vertices),
    };
  },
  memory: (_, bytes) => EXPANSION * bytes,
});

/** Every chunk drops its order, also one that had only triangles. */
export const triangulateChunk = defineTask(
  import.meta.url,
  'triangulateChunk',
  ({ mesh }: MapInput<undefined>) => ({ mesh: withoutNumbers(forLoop(mesh)) }),
);

/** `subdivideMesh` for a stream of any size. */
export function subdivide(options: SubdivideStageOptions = {}): Duplex {
  const settings = resolveSubdivide(options);
  const { scheme, levels } = settings;
  if (scheme === 'midpoint') return splitAtMidpoints(options);
  return createStage(options, async function* (input, job) {
    const report = { cellsBefore: 0, cellsAfter: 0, nonManifoldVertices: 0 };
    async function* counted(): AsyncGenerator<Chunk> {
      let estimate = 0;
      for await (const chunk of input) {
        report.cellsBefore += countCells(chunk.mesh);
        checkCellCount((estimate += estimateCells(chunk.mesh, settings)), MOST_CELLS, levels);
        yield chunk;
      }
    }
    let chunks = counted();
    if (scheme === 'loop' && levels > 0) {
      chunks = mapChunks(job, chunks, triangulateChunk, undefined);
    }
    for (let level = 1; level <= levels; level++) {
      chunks = runSweep(job, chunks, {
        name: 'subdividing',
        task: splitPiece,
        options: { ...settings, isLast: level === levels },
        onSummary: level === 1 ? (count) => (report.nonManifoldVertices += count) : undefined,
      });
    }
    for await (const chunk of chunks) {
      report.cellsAfter += countCells(chunk.mesh);
      yield chunk;
    }
    warnOfVertices(job, report.nonManifoldVertices, 'non-manifold ', 'stayed in place');
    options.onReport?.(report);
  });
}
