import {
  GHOST,
  cellScratchFlags,
  countVertices,
  countWhere,
  indicesWhere,
  joinBlocks,
  keepVertices,
  selectCells,
  setFlags,
  unusedVertices,
  usedVertexFlags,
  blockLength,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { edgesOf, sidesOf, type Edges, type Sides } from '@meshpipe/topology/internal';

/** A whole mesh, or a chunk with one ring of ghosts, and its edges. */
export interface Surface {
  readonly mesh: Mesh;
  readonly sides: Sides;
  readonly edges: Edges;
  /** The vertices below this have all their faces here, and so have the edges at them. */
  readonly wholeVertices: number;
}

export function surfaceOf(mesh: Mesh, wholeVertices: number): Surface {
  const sides = sidesOf(mesh);
  return { mesh, sides, edges: edgesOf(sides, countVertices(mesh)), wholeVertices };
}

/** Ghosts are counted by their own chunks. */
export function countOwnCells(mesh: Mesh): number {
  return countWhere(cellScratchFlags(mesh, GHOST), 0);
}

/** The mesh without the flagged cells. Its vertices stay. */
export function withoutCells(mesh: Mesh, flags: Uint8Array): Mesh {
  if (!flags.includes(1)) return mesh;
  let end = 0;
  const cells = mesh.cells.map((block) => {
    return selectCells(block, indicesWhere(flags.subarray(end, (end += blockLength(block))), 0));
  });
  return { ...mesh, cells: joinBlocks(cells) };
}

/** `after` without the vertices that have lost their last cell. Lone points stay. */
export function withoutOrphans(before: Mesh, after: Mesh): Submesh {
  return keepVertices(after, setFlags(usedVertexFlags(after), unusedVertices(before)));
}
