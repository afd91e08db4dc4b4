import type { CellType } from '@meshpipe/core';
import type { CellEncoder } from './codec.js';
import { encodeCutBorder } from './cut-border/encode.js';

/** By the name that a file records. The first of each type is the default. */
export const CELL_ENCODERS: Partial<Record<CellType, Record<string, CellEncoder>>> = {
  triangle: { 'cut-border': encodeCutBorder },
};
