import type { CellBlock } from '@meshpipe/core';
import type { Solid } from '../solid/solid.js';
import { addFromSolid } from '../solid/stencils.js';
import { addFromCorners } from './corners.js';
import { Stencils } from './stencils.js';
import { addFromTriangles } from './triangles.js';

/**
 * For vertices that are numbered by first use in `blocks`, with the unused ones last.
 * @param solid Of the first block.
 */
export function vertexStencils(
  blocks: readonly CellBlock[],
  vertexCount: number,
  solid?: Solid,
): Stencils {
  const stencils = new Stencils(vertexCount);
  for (const block of blocks) {
    if (stencils.length === vertexCount) break;
    if (solid && block === blocks[0]) addFromSolid(stencils, solid);
    else if (block.type === 'triangle') addFromTriangles(stencils, block.indices);
    else addFromCorners(stencils, block);
  }
  while (stencils.length < vertexCount) stencils.addAny(stencils.length, 0);
  return stencils;
}
