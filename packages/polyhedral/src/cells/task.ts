import { defineSweep, settleCells, type SweepTask } from '@meshpipe/stream/internal';
import type { Settings } from './options.js';
import { polyhedralizePiece, type PolyhedralizedPiece } from './polyhedralize-piece.js';

export type PieceSummary = Omit<PolyhedralizedPiece, 'settled' | 'waiting'>;

export const polyhedralizeSweep = defineSweep(
  import.meta.url,
  'polyhedralizeSweep',
  ({ mesh, open }, settings: Settings) => {
    const { settled, waiting, ...summary } = polyhedralizePiece(mesh, open, settings);
    return { ...settleCells(mesh, settled, waiting), summary };
  },
);

/** A user's function cannot travel, so with one the task runs on the calling thread. */
export function sweepFor(settings: Settings): {
  task: SweepTask<Settings, PieceSummary>;
  options: Settings;
} {
  if (typeof settings.criterion !== 'function')
    return { task: polyhedralizeSweep, options: settings };
  const run: typeof polyhedralizeSweep.run = (input) =>
    polyhedralizeSweep.run({ ...input, options: settings });
  return {
    task: { ...polyhedralizeSweep, run, isLocal: true },
    options: { ...settings, criterion: 'area' },
  };
}
