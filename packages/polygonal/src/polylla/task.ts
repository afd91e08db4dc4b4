import { keepVertices, usedVertexFlags } from '@meshpipe/core/internal';
import { defineSweep, type SweepPiece, type SweepResult } from '@meshpipe/stream/internal';
import type { Settings } from './options.js';
import { polygonizePiece, type PolygonizedPiece } from './polygonize-piece.js';

export type PieceSummary = Pick<PolygonizedPiece, 'tally' | 'dropped'>;

function settleRegions({ mesh, open }: SweepPiece, settings: Settings): SweepResult<PieceSummary> {
  const { settled, waiting, tally, dropped } = polygonizePiece(mesh, open, settings);
  const [done, rest] = [settled, waiting].map((cells) => ({ ...mesh, cells }));
  const isCarried = usedVertexFlags(rest);
  // A vertex that no cell uses is settled too.
  const isSettled = usedVertexFlags(done);
  for (let vertex = 0; vertex < isSettled.length; vertex++)
    isSettled[vertex] |= 1 - isCarried[vertex];
  return {
    settled: keepVertices(done, isSettled),
    carried: waiting.length > 0 ? keepVertices(rest, isCarried) : undefined,
    summary: { tally, dropped },
  };
}

export const polygonizeSweep = defineSweep(import.meta.url, 'polygonizeSweep', settleRegions);
