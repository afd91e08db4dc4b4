// The triangulation that the cells are dual to.
import { NONE, blockLength, type Mesh } from '@meshpipe/core/internal';
import type { Halfedge } from '@meshpipe/directed-edge';
import type { PlanarTriangles } from '@meshpipe/refinement/internal/kernels';
import type { VoronoiOptions } from './options.js';

export type Primal = PlanarTriangles;

/** The line cell along an edge, or NONE. */
export function lineAlong({ mesh, lines }: Primal, h: Halfedge): number {
  return mesh.isSegment(h) && mesh.segments[h] < blockLength(lines) ? mesh.segments[h] : NONE;
}

/** A site is inside its cell, so a point cell on a corner of the triangles has nowhere to stay. */
export function withoutPoints(mesh: Mesh): Mesh {
  return { ...mesh, cells: mesh.cells.filter(({ type }) => type !== 'vertex') };
}

/** A warning for each part of the triangles that the result has no place for. */
export function lossesOf(
  pointCount: number,
  onCorners: readonly { readonly name: string }[],
  { controlVolumes }: VoronoiOptions,
): string[] {
  const names = controlVolumes ? '' : onCorners.map(({ name }) => JSON.stringify(name)).join(', ');
  return [
    pointCount > 0 && `point cells on the corners of the triangles are left out: ${pointCount}`,
    names !== '' && `Voronoi cells have other corners, so corner attributes are left out: ${names}`,
  ].filter((loss) => loss !== false);
}
