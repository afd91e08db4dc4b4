import type { Mesh, Submesh } from '@meshpipe/core/internal';
import { withoutFacesOnSolids } from '@meshpipe/incidence/internal/kernels';
import { cutAway, type Plane } from './clip.js';
import { markPolyhedra } from './polyhedra.js';
import { markWindings } from './windings.js';

export interface Exposure {
  readonly plane?: Plane;
  readonly wireframe: boolean;
  readonly colorBy?: string;
}

/** The cells whose skin is to be drawn. `sources` are absent if no vertex is lost. */
export function exposeCells(
  mesh: Mesh,
  { plane, wireframe, colorBy }: Exposure,
): Pick<Submesh, 'mesh'> & Partial<Submesh> {
  // A face that outlasted its solid would stand out as a flap.
  const part = plane ? cutAway(withoutFacesOnSolids(mesh, colorBy), plane) : { mesh };
  const marked = markPolyhedra(part.mesh, wireframe);
  return { ...part, mesh: wireframe ? markWindings(marked) : marked };
}
