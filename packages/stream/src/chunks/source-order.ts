import {
  joinBlocks,
  renameVertices,
  selectCells,
  selectVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import { sortOrder } from '../spool/sort-order.js';
import type { Edited } from './chunk.js';

/**
 * The mesh with its vertices and cells in the order of their numbers, if it has them. A kernel
 * then meets them as it would in the whole mesh, so its sums and its ties come out the same.
 */
export function inSourceOrder(mesh: Mesh): Edited {
  if (!mesh.vertexNumbers) return { mesh };
  const sources = sortOrder(mesh.vertexNumbers, 1, 1);
  const renamed = new Uint32Array(sources.length);
  for (let vertex = 0; vertex < sources.length; vertex++) renamed[sources[vertex]] = vertex;
  const cells = joinBlocks(mesh.cells).map((block) => {
    const { cellNumbers } = block;
    const sorted = cellNumbers ? selectCells(block, sortOrder(cellNumbers, 1, 1)) : block;
    return renameVertices(sorted, renamed);
  });
  return { mesh: { ...mesh, ...selectVertices(mesh, sources), cells }, sources };
}
