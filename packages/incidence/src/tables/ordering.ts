import {
  MeshpipeError,
  CELL_TYPES,
  cornerOffsets,
  gatherAttributes,
  gatherRows,
  range,
  typeCodesOf,
  type Cells,
  type Mesh,
} from '@meshpipe/core/internal';
import { DIMENSION_OF_CODE, checkOrdering } from './reference-cells.js';

/** The corner that belongs in each place for the vertices of each simplex to ascend. */
export function sortingOrder(cells: Cells): Uint32Array {
  const { indices } = cells;
  const offsets = cornerOffsets(cells);
  const codes = typeCodesOf(cells);
  const order = range(0, indices.length);
  for (let cell = 0; cell < codes.length; cell++) {
    const start = offsets[cell];
    for (let next = start + 1; next <= start + DIMENSION_OF_CODE[codes[cell]]; next++) {
      let at = next;
      for (; at > start && indices[order[at - 1]] > indices[next]; at--) order[at] = order[at - 1];
      order[at] = next;
    }
  }
  return order;
}

/**
 * Sorts the corners of each line, triangle and tetrahedron by vertex number, as the UFC convention
 * asks. Neighbours then agree on the direction of what they share, but about half are inverted.
 */
export function orderMesh(mesh: Mesh): Mesh {
  const cells = mesh.cells.map((block) => {
    checkOrdering('ufc', [block.type]);
    if (CELL_TYPES[block.type].linear !== block.type) {
      throw new MeshpipeError('input', `${block.type} cells cannot be ordered; use linear ones`);
    }
    const order = sortingOrder(block);
    return {
      ...block,
      indices: gatherRows(block.indices, 1, order),
      cornerAttributes: gatherAttributes(block.cornerAttributes, order),
    };
  });
  return { ...mesh, cells };
}
