import {
  defineSweep,
  settleCells,
  type SweepPiece,
  type SweepResult,
} from '@meshpipe/stream/internal';
import type { Settings } from './options.js';
import { polygonizePiece, type PolygonizedPiece } from './polygonize-piece.js';

export type PieceSummary = Pick<PolygonizedPiece, 'tally' | 'memberships'>;

function settleRegions({ mesh, open }: SweepPiece, settings: Settings): SweepResult<PieceSummary> {
  const { settled, waiting, tally, memberships } = polygonizePiece(mesh, open, settings);
  return { ...settleCells(mesh, settled, waiting), summary: { tally, memberships } };
}

export const polygonizeSweep = defineSweep(import.meta.url, 'polygonizeSweep', settleRegions);
