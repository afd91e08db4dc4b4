// What an operation on planar triangles does first with its input.
import { countVertices, findBlock, flagsAt, type Mesh } from '@meshpipe/core/internal';
import { triangulatePoints } from './delaunay/triangulate-points.js';
import { triangulateOutline, type OutlineOptions } from './outline/triangulate-outline.js';

/**
 * Whether a mesh has anything but triangles and lines between their vertices. An outline whose
 * polygons all have three corners is told from a triangulation by its points and its loose lines.
 * @param shared Vertices that may have triangles in another chunk.
 */
export function needsTriangulation(mesh: Mesh, shared: ArrayLike<number> = []): boolean {
  const filled = mesh.cells.filter(({ indices }) => indices.length > 0);
  if (filled.some(({ type }) => type !== 'triangle' && type !== 'line')) return true;
  const lines = findBlock(mesh, 'line');
  if (!lines) return false;
  const corners = findBlock(mesh, 'triangle')?.indices ?? new Uint32Array(0);
  const isCorner = flagsAt(corners, countVertices(mesh));
  for (let i = 0; i < shared.length; i++) isCorner[shared[i]] = 1;
  return lines.indices.some((vertex) => !isCorner[vertex]);
}

/** Points and outlines are triangulated, and a triangulation is left as it is. */
export function asTriangleMesh(mesh: Mesh, options: OutlineOptions = {}): Mesh {
  const isCloud = mesh.cells.every(({ type, indices }) => type === 'vertex' || !indices.length);
  if (isCloud) return triangulatePoints(mesh);
  return needsTriangulation(mesh) ? triangulateOutline(mesh, options) : mesh;
}
