// A stroke is lifted off its face, so the edges at the back of a thin solid would show through it.
// They are left out instead, for which each face of a skin must know which of its sides is outside.
import {
  dimensionOf,
  findAttribute,
  scratchAttribute,
  scratchName,
  type CellBlock,
  type Mesh,
  type TypedArray,
} from '@meshpipe/core/internal';
import { handednessOf } from '@meshpipe/incidence/internal/kernels';

const WINDING = 'winding';

/** 1 for each face that runs counter-clockwise seen from outside, -1 for clockwise, or else 0. */
export function windingsOf(block: CellBlock): TypedArray | undefined {
  return findAttribute(block.cellAttributes, scratchName(WINDING))?.values;
}

/** Gives each solid the winding that its faces inherit. */
export function markWindings(mesh: Mesh): Mesh {
  const cells = mesh.cells.map((block) => {
    if (dimensionOf(block.type) < 3) return block;
    const { isInverted, isFlat, isContrary } = handednessOf(mesh, block);
    const windings = new Int8Array(isFlat.length);
    for (let cell = 0; cell < windings.length && !isContrary; cell++) {
      if (!isFlat[cell]) windings[cell] = isInverted[cell] ? -1 : 1;
    }
    const marks = scratchAttribute(WINDING, 1, windings);
    return { ...block, cellAttributes: [...block.cellAttributes, marks] };
  });
  return { ...mesh, cells };
}
