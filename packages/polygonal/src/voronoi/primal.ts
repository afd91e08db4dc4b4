// The triangulation that the cells are dual to.
import { NONE, blockLength, type Mesh } from '@meshpipe/core/internal';
import type { Halfedge } from '@meshpipe/directed-edge';
import type { PlanarTriangles } from '@meshpipe/refinement/internal/kernels';

export type Primal = PlanarTriangles;

/** The line cell along an edge, or NONE. */
export function lineAlong({ mesh, lines }: Primal, h: Halfedge): number {
  return mesh.isSegment(h) && mesh.segments[h] < blockLength(lines) ? mesh.segments[h] : NONE;
}

/** A site is inside its cell, so a point cell on a corner of the triangles has nowhere to stay. */
export function withoutPoints(mesh: Mesh): Mesh {
  return { ...mesh, cells: mesh.cells.filter(({ type }) => type !== 'vertex') };
}

export function lostPoints(count: number): string {
  return `point cells on the corners of the triangles are left out: ${count}`;
}
