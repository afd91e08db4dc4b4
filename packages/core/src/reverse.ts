import { gatherAttributes } from './attributes.js';
import { CELL_TYPES, type CellType } from './cell-types.js';
import { cornerOffsets } from './cells.js';
import type { CellBlock } from './mesh.js';
import { gatherRows } from './rows.js';

/** The corners of each linear type's mirror image, followed by those of its second-order forms. */
// prettier-ignore
const MIRRORED: Partial<Record<CellType, readonly number[]>> = {
  triangle: [0, 2, 1, 5, 4, 3],
  quad: [0, 3, 2, 1, 7, 6, 5, 4, 8],
  tetra: [0, 2, 1, 3, 6, 5, 4, 7, 9, 8],
  hexahedron: [
    0, 3, 2, 1, 4, 7, 6, 5,
    11, 10, 9, 8, 15, 14, 13, 12, 16, 19, 18, 17,
    22, 23, 20, 21, 24, 25, 26,
  ],
  wedge: [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13, 17, 16, 15],
  pyramid: [0, 3, 2, 1, 4, 8, 7, 6, 5, 9, 12, 11, 10, 13],
  pentagonalPrism: [0, 4, 3, 2, 1, 5, 9, 8, 7, 6],
  hexagonalPrism: [0, 5, 4, 3, 2, 1, 6, 11, 10, 9, 8, 7],
};

function permutedCorners({ type, indices }: CellBlock, order: readonly number[]): Uint32Array {
  const corners = new Uint32Array(indices.length);
  const count = CELL_TYPES[type].corners;
  for (let start = 0; start < corners.length; start += count) {
    for (let k = 0; k < count; k++) corners[start + k] = start + order[k];
  }
  return corners;
}

/** Each loop keeps its first corner, and so its flag. */
function reversedLoops(block: CellBlock): Uint32Array {
  const offsets = cornerOffsets(block);
  const corners = new Uint32Array(block.indices.length);
  for (let cell = 1, start = 0; cell < offsets.length; cell++) {
    for (let end = start + 1; end <= offsets[cell]; end++) {
      if (end < offsets[cell] && !block.loopStarts?.[end]) continue;
      corners[start] = start;
      for (let k = 1; k < end - start; k++) corners[start + k] = end - k;
      start = end;
    }
  }
  return corners;
}

function restoreUnflagged(corners: Uint32Array, offsets: Uint32Array, flags: Uint8Array): void {
  for (let cell = 0; cell < flags.length; cell++) {
    if (flags[cell]) continue;
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) corners[corner] = corner;
  }
}

/** Turns faces over and solids inside out: all of them, or those that are flagged. */
export function reverseCells(block: CellBlock, flags?: Uint8Array): CellBlock {
  const { dimension, linear } = CELL_TYPES[block.type];
  if (dimension < 2) return block;
  const order = MIRRORED[linear];
  const corners = order ? permutedCorners(block, order) : reversedLoops(block);
  if (flags) restoreUnflagged(corners, cornerOffsets(block), flags);
  return {
    ...block,
    indices: gatherRows(block.indices, 1, corners),
    cornerAttributes: gatherAttributes(block.cornerAttributes, corners),
  };
}
