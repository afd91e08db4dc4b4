import type { CellType } from '@meshpipe/core';
import type { CellEncoder } from './codec.js';
import { encodeTetraCutBorder } from './tetra/cut-border/encode.js';
import { encodeGrowFold } from './tetra/grow-fold/encode.js';
import { triangleEncoders } from './triangle-encoders.js';

/** By the name that a file records. The first of each type is the default. */
export const CELL_ENCODERS: Partial<Record<CellType, Record<string, CellEncoder>>> = {
  triangle: triangleEncoders(),
  tetra: { 'cut-border': encodeTetraCutBorder, 'grow-fold': encodeGrowFold },
};
