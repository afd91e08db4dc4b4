import { NO_HALFEDGE, next, previous, type Halfedge } from './halfedge.js';
import type { DirectedEdges } from './topology.js';

//       c              c
//      / \            /|\
//     / h \    =>    /h| \
//    a --> b        a->m->b
/** Shortens `h` to end at `middle`, and returns the rest of it, in a new face. */
function splitSide(mesh: DirectedEdges, h: Halfedge, middle: number): Halfedge {
  const end = mesh.target(h);
  const rest = mesh.addFace(middle, end, mesh.apex(h));
  mesh.link(next(rest), mesh.twin(next(h)));
  mesh.link(previous(rest), next(h));
  mesh.origins[next(h)] = middle;
  if (mesh.outgoing[end] === next(h)) mesh.outgoing[end] = next(rest);
  return rest;
}

/**
 * Puts a new vertex on an edge, and returns it. `h` and its twin keep their origins and end at it.
 * The new faces take the next slots: first the one beside `h`, then the one beside its twin.
 */
export function splitEdge(mesh: DirectedEdges, h: Halfedge): number {
  const twin = mesh.twin(h);
  const middle = mesh.addVertex();
  const rest = splitSide(mesh, h, middle);
  mesh.outgoing[middle] = rest;
  if (twin !== NO_HALFEDGE) {
    mesh.link(h, splitSide(mesh, twin, middle));
    mesh.link(twin, rest);
  }
  return middle;
}

/** Puts a new vertex inside the face of `h`, and returns it. `h` keeps its ends and its face. */
export function splitFace(mesh: DirectedEdges, h: Halfedge): number {
  const centre = mesh.addVertex();
  const a = mesh.origin(h);
  const b = mesh.target(h);
  const c = mesh.apex(h);
  const bc = mesh.addFace(b, c, centre);
  const ca = mesh.addFace(c, a, centre);
  mesh.link(bc, mesh.twin(next(h)));
  mesh.link(ca, mesh.twin(previous(h)));
  mesh.link(next(h), previous(bc));
  mesh.link(next(bc), previous(ca));
  mesh.link(next(ca), previous(h));
  mesh.origins[previous(h)] = centre;
  if (mesh.outgoing[b] === next(h)) mesh.outgoing[b] = bc;
  if (mesh.outgoing[c] === previous(h)) mesh.outgoing[c] = ca;
  mesh.outgoing[centre] = previous(h);
  return centre;
}
