// Apart from the encoders, so that a bundle for a browser leaves those out.
import type { CellType } from '@meshpipe/core';
import type { CellDecoder } from './codec.js';
import { decodeTetraCutBorder } from './tetra/cut-border/decode.js';
import { decodeGrowFold } from './tetra/grow-fold/decode.js';
import { triangleDecoders } from './triangle-decoders.js';

/** By the name that a file records. A name keeps its meaning for good. */
export const CELL_DECODERS: Partial<Record<CellType, Record<string, CellDecoder>>> = {
  triangle: triangleDecoders(),
  tetra: { 'cut-border': decodeTetraCutBorder, 'grow-fold': decodeGrowFold },
};
