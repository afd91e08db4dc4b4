// Stencils for cells of any type, from nothing but who shares a corner.
import { NONE, cornerOffsets, type CellBlock, type CellType } from '@meshpipe/core/internal';
import { PARALLELOGRAM } from './shapes.js';
import { Stencils } from './stencils.js';

/** Of a large cell, only this many corners are looked at. */
const REACH = 27;

// prettier-ignore
const QUADRILATERALS: Partial<Record<CellType, readonly number[]>> = {
  quad: [0, 1, 2, 3],
  wedge: [0, 3, 4, 1,  1, 4, 5, 2,  2, 5, 3, 0],
  hexahedron: [0, 1, 2, 3,  4, 5, 6, 7,  0, 1, 5, 4,  1, 2, 6, 5,  2, 3, 7, 6,  3, 0, 4, 7],
};

/** Finds a face of the cell in which all corners but `corner` are known, and makes its stencil. */
function addParallelogram(
  stencils: Stencils,
  indices: Uint32Array,
  faces: readonly number[],
  start: number,
  corner: number,
): boolean {
  const { table, slot } = stencils;
  const vertex = indices[corner];
  for (let i = 0; i < faces.length; i++) {
    if (start + faces[i] !== corner) continue;
    table[slot] = indices[start + faces[i ^ 1]];
    table[slot + 1] = indices[start + faces[i ^ 3]];
    table[slot + 2] = indices[start + faces[i ^ 2]];
    if (Math.max(table[slot], table[slot + 1], table[slot + 2]) < vertex) {
      stencils.add(vertex, PARALLELOGRAM);
      return true;
    }
  }
  return false;
}

/** Gives each new vertex of a block the known corners of its first cell. */
export function addFromCorners(stencils: Stencils, block: CellBlock): void {
  const { indices } = block;
  const offsets = cornerOffsets(block);
  const faces = QUADRILATERALS[block.type] ?? [];
  for (let corner = 0, cell = 0; corner < indices.length; corner++) {
    if (corner === offsets[cell + 1]) cell++;
    const vertex = indices[corner];
    const start = offsets[cell];
    if (vertex !== stencils.length) continue;
    if (addParallelogram(stencils, indices, faces, start, corner)) continue;
    const size = offsets[cell + 1] - start;
    let count = 0;
    for (let back = 1; back < Math.min(size, REACH); back++) {
      const other = indices[corner - back + (corner - back < start ? size : 0)];
      if (other < vertex) count = stencils.offer(count, other);
    }
    stencils.addAny(vertex, count);
  }
}

/** Gives each cell the last cell at each of its vertices. */
export function cellStencils(block: CellBlock, vertexCount: number): Stencils {
  const { indices } = block;
  const offsets = cornerOffsets(block);
  const stencils = new Stencils(offsets.length - 1);
  const lastCell = new Int32Array(vertexCount).fill(NONE);
  for (let cell = 0; cell < stencils.rowCount; cell++) {
    let count = 0;
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) {
      const other = lastCell[indices[corner]];
      if (other !== NONE && other !== cell) count = stencils.offer(count, other);
      lastCell[indices[corner]] = cell;
    }
    stencils.addAny(cell, count);
  }
  return stencils;
}
