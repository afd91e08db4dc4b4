//        left                  left
//        /  \                   |
//       / h  \                  |
//  origin ---> target   =>     kept
//       \    /                  |
//        \  /                   |
//        right                right
import { NONE } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, next, previous, type Halfedge } from './halfedge.js';
import type { DirectedEdges } from './topology.js';

const otherEnd = (mesh: DirectedEdges, h: Halfedge, end: number): number =>
  mesh.origin(h) === end ? mesh.target(h) : mesh.origin(h);

function hasNoOtherNeighbour(mesh: DirectedEdges, h: Halfedge): boolean {
  return mesh.twin(next(h)) === NO_HALFEDGE && mesh.twin(previous(h)) === NO_HALFEDGE;
}

/** Whether the face of `spoke` would become a copy of the one beyond its far edge. */
function closesTetrahedron(mesh: DirectedEdges, spoke: Halfedge, kept: number): boolean {
  const beyond = mesh.twin(next(spoke));
  if (beyond !== NO_HALFEDGE) return mesh.apex(beyond) === kept;
  return (
    mesh.isPinned(kept) && mesh.isPinned(mesh.target(spoke)) && mesh.isPinned(mesh.apex(spoke))
  );
}

/**
 * The link condition (Dey, Edelsbrunner, Guha, Nekhayev: Topology preserving edge contraction):
 * the links of the two ends meet in the link of the edge and nowhere else, in vertices and in
 * edges, with the border joined to one more vertex. Then a collapse keeps the surface's topology.
 *
 * @param kept The end of `h` that stays. Only that end may be pinned.
 */
export function canCollapse(mesh: DirectedEdges, h: Halfedge, kept: number): boolean {
  const removed = otherEnd(mesh, h, kept);
  if (mesh.isPinned(removed) || hasNoOtherNeighbour(mesh, h)) return false;
  const twin = mesh.twin(h);
  const left = mesh.apex(h);
  const right = twin === NO_HALFEDGE ? NONE : mesh.apex(twin);
  if (left === right) return false;
  const mayPinch = mesh.isOnBorder(removed) && (mesh.isOnBorder(kept) || mesh.isPinned(kept));
  if (twin !== NO_HALFEDGE && mayPinch) return false;

  const first = mesh.firstOutgoing(removed);
  for (let spoke = first; spoke !== NO_HALFEDGE; spoke = mesh.nextOutgoing(spoke, first)) {
    const ahead = mesh.target(spoke);
    const behind = mesh.apex(spoke);
    const isAheadInLink = ahead === kept || ahead === left || ahead === right;
    const isBehindInLink = behind === kept || behind === left || behind === right;
    if (!isAheadInLink && mesh.mayBeJoined(kept, ahead)) return false;
    const endsOpenFan = mesh.twin(previous(spoke)) === NO_HALFEDGE;
    if (endsOpenFan && !isBehindInLink && mesh.mayBeJoined(kept, behind)) return false;
    const spansLink = isAheadInLink && isBehindInLink && ahead !== kept && behind !== kept;
    if (spansLink && closesTetrahedron(mesh, spoke, kept)) return false;
  }
  return true;
}

/** Removes the face of `h` and joins its other two neighbours. Returns a halfedge from `h`'s ends. */
function closeFace(mesh: DirectedEdges, h: Halfedge): Halfedge {
  const fromApex = mesh.twin(next(h));
  const toApex = mesh.twin(previous(h));
  const apex = mesh.apex(h);
  mesh.link(fromApex, toApex);
  if (mesh.outgoing[apex] === previous(h)) {
    mesh.outgoing[apex] = fromApex === NO_HALFEDGE ? next(toApex) : fromApex;
  }
  const first = 3 * faceOf(h);
  for (let k = 0; k < 3; k++) {
    mesh.origins[first + k] = NONE;
    mesh.twins[first + k] = NO_HALFEDGE;
  }
  mesh.faceCount--;
  return toApex === NO_HALFEDGE ? next(fromApex) : toApex;
}

/**
 * Joins the ends of an edge and removes its faces. `canCollapse` must hold.
 * Every other corner stays in its slot, so corner and face data need not move.
 */
export function collapseEdge(mesh: DirectedEdges, h: Halfedge, kept: number): void {
  const removed = otherEnd(mesh, h, kept);
  const mayBeOpen = mesh.isOnBorder(removed) || mesh.isOnBorder(kept) || mesh.isPinned(kept);
  const first = mesh.firstOutgoing(removed);
  for (let spoke = first; spoke !== NO_HALFEDGE; spoke = mesh.nextOutgoing(spoke, first)) {
    mesh.origins[spoke] = kept;
  }
  const twin = mesh.twin(h);
  if (twin !== NO_HALFEDGE) closeFace(mesh, twin);
  const survivor = closeFace(mesh, h);
  mesh.outgoing[kept] = mayBeOpen ? mesh.startOfFan(survivor) : survivor;
  mesh.outgoing[removed] = NO_HALFEDGE;
}
