//       c                c
//      / \              /|\
//     / h \            / | \
//    a --> b    =>    a  |  b
//     \   /            \ | /
//      \ /              \|/
//       d                d
import { NO_HALFEDGE, next, previous, type Halfedge } from './halfedge.js';
import type { DirectedEdges } from './topology.js';

/** Whether the edge has two faces and its other diagonal is certain to be no edge yet. */
export function canFlip(mesh: DirectedEdges, h: Halfedge): boolean {
  const twin = mesh.twin(h);
  if (twin === NO_HALFEDGE || mesh.apex(h) === mesh.apex(twin)) return false;
  return !mesh.mayBeJoined(mesh.apex(h), mesh.apex(twin));
}

/** Hands the outer edge of `from` to `to`, which must start at the same vertex afterwards. */
function handOver(mesh: DirectedEdges, vertex: number, from: Halfedge, to: Halfedge): void {
  if (mesh.outgoing[vertex] === from) mesh.outgoing[vertex] = to;
}

/**
 * Replaces an edge by the other diagonal of its two faces. `canFlip` must hold.
 *
 * Two corners change their vertex: `next(h)` from b to d, and `next(twin)` from a to c. The new
 * edge is `next(h)`, from d to c; `h` becomes the edge from a to d, and its twin that from b to c.
 */
export function flipEdge(mesh: DirectedEdges, h: Halfedge): void {
  const twin = mesh.twin(h);
  const beyondBC = mesh.twin(next(h));
  const beyondAD = mesh.twin(next(twin));
  handOver(mesh, mesh.origin(h), next(twin), h);
  handOver(mesh, mesh.origin(twin), next(h), twin);
  mesh.origins[next(h)] = mesh.origin(previous(twin));
  mesh.origins[next(twin)] = mesh.origin(previous(h));
  mesh.link(h, beyondAD);
  mesh.link(twin, beyondBC);
  mesh.link(next(h), next(twin));
}
