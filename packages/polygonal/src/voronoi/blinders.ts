// A face is blind when a segment hides its circumcentre from it (Tournois, Alliez and Devillers).
// An obtuse face's centre is beyond its longest edge, and the centre of the face there is further
// out still. So a face can only be blinded by that edge, or by what blinds the face beyond it.
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '@meshpipe/refinement/internal/kernels';
import type { Circumcenters } from './circumcenters.js';

const UNKNOWN = -2;

/** For each face, the halfedge of the segment that blinds it, on its side, or NO_HALFEDGE. */
export function findBlinders(mesh: Triangulation, centers: Circumcenters): Int32Array {
  const blinders = new Int32Array(mesh.faceSlots).fill(UNKNOWN);
  const path = new Int32Array(mesh.faceSlots);
  for (let start = 0; start < blinders.length; start++) {
    let length = 0;
    let face = start;
    while (blinders[face] === UNKNOWN) {
      const h = centers.longest[face] as Halfedge;
      blinders[face] = NO_HALFEDGE;
      if (!centers.isBeyond(h)) break;
      path[length++] = face;
      if (mesh.isSegment(h)) blinders[face] = h;
      else face = faceOf(mesh.twin(h));
    }
    const blinder = blinders[face] as Halfedge;
    while (length > 0 && blinder !== NO_HALFEDGE) {
      face = path[--length];
      if (centers.heightAbove(face, blinder) >= -centers.slacks[blinder]) break;
      blinders[face] = blinder;
    }
  }
  return blinders;
}
