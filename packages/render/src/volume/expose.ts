import type { Mesh, Submesh } from '@meshpipe/core/internal';
import { cutAway, type Plane } from './clip.js';
import { markPolyhedra } from './polyhedra.js';

export interface Exposure {
  readonly plane?: Plane;
  readonly wireframe: boolean;
}

/** The cells whose skin is to be drawn. `sources` are absent if no vertex is lost. */
export function exposeCells(
  mesh: Mesh,
  { plane, wireframe }: Exposure,
): Pick<Submesh, 'mesh'> & Partial<Submesh> {
  const part = plane ? cutAway(mesh, plane) : { mesh };
  return { ...part, mesh: markPolyhedra(part.mesh, wireframe) };
}
