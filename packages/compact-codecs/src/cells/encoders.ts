import type { CellType } from '@meshpipe/core';
import type { CellEncoder } from './codec.js';
import { encodeCutBorder } from './cut-border/encode.js';
import { encodeTetraCutBorder } from './tetra/cut-border/encode.js';
import { encodeGrowFold } from './tetra/grow-fold/encode.js';

/** By the name that a file records. The first of each type is the default. */
export const CELL_ENCODERS: Partial<Record<CellType, Record<string, CellEncoder>>> = {
  triangle: { 'cut-border': encodeCutBorder },
  tetra: { 'cut-border': encodeTetraCutBorder, 'grow-fold': encodeGrowFold },
};
