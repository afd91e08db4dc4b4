import { cornerOffsets } from './cells.js';
import type { Cells } from './mesh.js';

/** The corner after each on the outline of a second-order face. The centre of a quad9 has none. */
const NEXT_CORNERS: Readonly<Partial<Record<string, readonly number[]>>> = {
  triangle6: [3, 4, 5, 1, 2, 0],
  quad8: [4, 5, 6, 7, 1, 2, 3, 0],
  quad9: [4, 5, 6, 7, 1, 2, 3, 0, 8],
};

/** The corner that follows each corner of some faces around its ring. */
export function nextCorners(block: Cells): Uint32Array {
  const offsets = cornerOffsets(block);
  const pattern = NEXT_CORNERS[block.type];
  const next = new Uint32Array(block.indices.length);
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    let ringStart = offsets[cell];
    for (let corner = ringStart; corner < offsets[cell + 1]; corner++) {
      if (pattern) {
        next[corner] = ringStart + pattern[corner - ringStart];
      } else if (corner + 1 === offsets[cell + 1] || block.loopStarts?.[corner + 1]) {
        next[corner] = ringStart;
        ringStart = corner + 1;
      } else {
        next[corner] = corner + 1;
      }
    }
  }
  return next;
}
