// Counts the cells that rounding spoils. They are kept, so that the topology stays as it was.
import {
  blockLength,
  dimensionOf,
  findBlock,
  fixedCorners,
  type CellBlock,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { orient2d, orient3d } from '@meshpipe/geometry';

function areInLine(points: Positions, a: number, b: number, c: number): boolean {
  for (let u = 0, v = 2; u < 3; v = u++) {
    const turn = orient2d(
      points[a + u],
      points[a + v],
      points[b + u],
      points[b + v],
      points[c + u],
      points[c + v],
    );
    if (turn !== 0) return false;
  }
  return true;
}

/** Whether no triangle of a fan over the corners has an area. */
function isFlat(points: Positions, indices: Uint32Array, start: number, end: number): boolean {
  for (let corner = start + 2; corner < end; corner++) {
    if (!areInLine(points, 3 * indices[start], 3 * indices[corner - 1], 3 * indices[corner]))
      return false;
  }
  return true;
}

function collapsedIn(block: CellBlock, before: Positions, after: Positions): number {
  const { indices, offsets } = block;
  const corners = fixedCorners(block);
  const cells = blockLength(block);
  let count = 0;
  for (let cell = 0, start = 0; cell < cells; cell++) {
    const end = offsets ? offsets[cell + 1] : start + corners;
    if (isFlat(after, indices, start, end) && !isFlat(before, indices, start, end)) count++;
    start = end;
  }
  return count;
}

/** The faces that have an area, and none once their vertices are at `rounded`. */
export function countCollapsedFaces({ cells, positions }: Mesh, rounded: Positions): number {
  return cells
    .filter(({ type }) => dimensionOf(type) === 2)
    .reduce((count, block) => count + collapsedIn(block, positions, rounded), 0);
}

function signOf(p: Positions, indices: Uint32Array, start: number): number {
  const a = 3 * indices[start];
  const b = 3 * indices[start + 1];
  const c = 3 * indices[start + 2];
  const d = 3 * indices[start + 3];
  // prettier-ignore
  return Math.sign(orient3d(
    p[a], p[a + 1], p[a + 2],
    p[b], p[b + 1], p[b + 2],
    p[c], p[c + 1], p[c + 2],
    p[d], p[d + 1], p[d + 2],
  ));
}

/** The tetrahedra that have a volume, and none or the opposite once they are at `rounded`. */
export function countInvertedTetrahedra(mesh: Mesh, rounded: Positions): number {
  const indices = findBlock(mesh, 'tetra')?.indices ?? new Uint32Array(0);
  let count = 0;
  for (let start = 0; start < indices.length; start += 4) {
    const sign = signOf(mesh.positions, indices, start);
    if (sign !== 0 && sign !== signOf(rounded, indices, start)) count++;
  }
  return count;
}
