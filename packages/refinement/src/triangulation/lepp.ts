import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from './triangulation.js';

/**
 * Follows the longest-edge propagation path (Lepp) of a face: across its longest edge, and the
 * next face's, until that edge is the longest of both its faces, a segment or a border.
 * @returns That terminal edge, on the side from which the path reaches it.
 */
export function terminalEdge(mesh: Triangulation, face: number): Halfedge {
  let h = mesh.longestEdge(face);
  for (;;) {
    const twin = mesh.twin(h);
    if (twin === NO_HALFEDGE || mesh.isSegment(h)) return h;
    const onward = mesh.longestEdge(faceOf(twin));
    if (onward === twin) return h;
    h = onward;
  }
}
