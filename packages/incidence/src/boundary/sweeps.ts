import { defineSweep, type SweepPiece } from '@meshpipe/stream/internal';
import type { BoundaryCounts } from './options.js';
import { boundaryOfPiece, type PieceSettings } from './piece.js';
import { skinOfPiece, type SkinOptions } from './skin.js';

/** A hexahedron's 8 corners become 24, with sorted keys and a table of them. */
const SIDES_EXPANSION = 16;

export const sidesMemory = (_: unknown, inputBytes: number): number => SIDES_EXPANSION * inputBytes;

export const sweepBoundary = defineSweep<PieceSettings, BoundaryCounts>(
  import.meta.url,
  'sweepBoundary',
  ({ mesh, open }, settings) => boundaryOfPiece(mesh, open, settings),
  sidesMemory,
);

export const sweepSkin = defineSweep(
  import.meta.url,
  'sweepSkin',
  ({ mesh, open }: SweepPiece, options: SkinOptions) => {
    const { settled, carried } = skinOfPiece(mesh, open, options);
    return { settled: { ...settled, keepsScratch: true }, carried };
  },
  sidesMemory,
);
