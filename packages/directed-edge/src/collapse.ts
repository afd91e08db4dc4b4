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

const bitOf = (vertex: number): number => 1 << (Math.imul(vertex, 0x9e3779b1) >>> 27);

/** Has the bit of every vertex that may be a neighbour, so most others need no closer look. */
function neighbourBits(mesh: DirectedEdges, vertex: number): number {
  if (mesh.isPinned(vertex)) return ~0;
  const first = mesh.firstOutgoing(vertex);
  let bits = bitOf(mesh.target(first));
  for (let h = first; h !== NO_HALFEDGE; h = mesh.nextOutgoing(h, first))
    bits |= bitOf(mesh.apex(h));
  return bits;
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

  // Going round `removed`, each neighbour is the apex of one face, but the first of an open fan.
  const suspects = neighbourBits(mesh, kept);
  const first = mesh.firstOutgoing(removed);
  const ahead = mesh.target(first);
  let wasInLink = ahead === left || ahead === right;
  const isOpen = mesh.twin(first) === NO_HALFEDGE;
  if (isOpen && !wasInLink && ahead !== kept && mesh.mayBeJoined(kept, ahead)) return false;
  for (let spoke = first; spoke !== NO_HALFEDGE; spoke = mesh.nextOutgoing(spoke, first)) {
    const neighbour = mesh.apex(spoke);
    const isInLink = neighbour === left || neighbour === right;
    if (isInLink) {
      if (wasInLink && closesTetrahedron(mesh, spoke, kept)) return false;
    } else if (
      suspects & bitOf(neighbour) &&
      neighbour !== kept &&
      mesh.mayBeJoined(kept, neighbour)
    ) {
      return false;
    }
    wasInLink = isInLink;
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
