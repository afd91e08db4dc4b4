import type { Mesh } from '@meshpipe/core';
import { triangulatePoints } from '../delaunay/triangulate-points.js';
import { triangulateOutline, type OutlineOptions } from '../outline/triangulate-outline.js';
import { planarKindOf } from './kind.js';

/** Points and outlines are triangulated, and a triangulation is left as it is. */
export function asTriangleMesh(
  mesh: Mesh,
  options: OutlineOptions = {},
  kind = planarKindOf(mesh),
): Mesh {
  if (kind === 'points') return triangulatePoints(mesh);
  return kind === 'outline' ? triangulateOutline(mesh, options) : mesh;
}
