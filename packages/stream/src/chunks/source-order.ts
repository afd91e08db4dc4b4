import {
  invertOrder,
  joinBlocks,
  renameVertices,
  selectCells,
  selectVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import { sortOrder } from '../spool/sort-order.js';
import type { Edited } from './chunk.js';

function isAscending(numbers: Float64Array): boolean {
  for (let i = 1; i < numbers.length; i++) if (numbers[i] < numbers[i - 1]) return false;
  return true;
}

/**
 * The mesh with its vertices and cells in the order of their numbers, if it has them. A kernel
 * then meets them as it would in the whole mesh, so its sums and its ties come out the same.
 */
export function inSourceOrder(mesh: Mesh): Edited {
  if (!mesh.vertexNumbers) return { mesh };
  const sources = sortOrder(mesh.vertexNumbers, 1, 1);
  const renamed = invertOrder(sources);
  const cells = joinBlocks(mesh.cells).map((block) => {
    const { cellNumbers } = block;
    const isSorted = !cellNumbers || isAscending(cellNumbers);
    const sorted = isSorted ? block : selectCells(block, sortOrder(cellNumbers, 1, 1));
    return renameVertices(sorted, renamed);
  });
  return { mesh: { ...mesh, ...selectVertices(mesh, sources), cells }, sources };
}
