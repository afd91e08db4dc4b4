// Whether a planar mesh is ready for an operation, or only describes what is to be meshed.
import {
  CELL_TYPES,
  LineIndex,
  NONE,
  countVertices,
  findBlock,
  flagsAt,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';
import { next, type Halfedge } from '@meshpipe/directed-edge';
import { triangulateMesh } from '@meshpipe/geometry';

export type PlanarKind = 'points' | 'outline' | 'triangles';

/** Whether an operation works on cells of this type as they are. Others make a mesh an outline. */
export type Takes = (type: CellType) => boolean;

export const takesTriangles: Takes = (type) =>
  type === 'vertex' || type === 'line' || type === 'triangle';

function areOnCorners(points: CellBlock, corners: Uint32Array, vertexCount: number): boolean {
  const isCorner = flagsAt(corners, vertexCount);
  return points.indices.every((vertex) => isCorner[vertex]);
}

function areOnEdges(lines: CellBlock, corners: Uint32Array, vertexCount: number): boolean {
  const index = new LineIndex(lines, vertexCount);
  const isFound = new Uint8Array(index.edgeCount);
  for (let h = 0 as Halfedge; h < corners.length; h++) {
    const edge = index.findEdge(corners[h], corners[next(h)]);
    if (edge !== NONE) isFound[edge] = 1;
  }
  return !isFound.includes(0);
}

/**
 * Whether a mesh has cells that are not taken, points off the corners of its faces, or lines off
 * their edges. A chunk can tell alone, because a constraint goes with a cell that it bounds.
 */
export function isOutline(mesh: Mesh, takes: Takes): boolean {
  const filled = mesh.cells.filter(({ indices }) => indices.length > 0);
  if (!filled.every(({ type }) => takes(type))) return true;
  const marks = filled.filter(({ type }) => CELL_TYPES[type].dimension < 2);
  if (marks.length === 0) return false;
  const corners = findBlock(triangulateMesh(mesh), 'triangle')?.indices ?? new Uint32Array(0);
  return !marks.every((block) => {
    const areOn = block.type === 'vertex' ? areOnCorners : areOnEdges;
    return areOn(block, corners, countVertices(mesh));
  });
}

export function planarKindOf(mesh: Mesh, takes = takesTriangles): PlanarKind {
  if (mesh.cells.every(({ type, indices }) => type === 'vertex' || !indices.length))
    return 'points';
  return isOutline(mesh, takes) ? 'outline' : 'triangles';
}
