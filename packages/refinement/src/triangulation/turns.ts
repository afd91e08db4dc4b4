// The angle between the directions of two halfedges.
import type { Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from './triangulation.js';

/** The dot product of two halfedges as vectors. */
export function dot(mesh: Triangulation, g: Halfedge, h: Halfedge): number {
  return alongX(mesh, g) * alongX(mesh, h) + alongY(mesh, g) * alongY(mesh, h);
}

/** The cosine of the turn from the direction of `g` to that of `h`. */
export function cosineOfTurn(mesh: Triangulation, g: Halfedge, h: Halfedge): number {
  return dot(mesh, g, h) / Math.sqrt(mesh.squaredLength(g) * mesh.squaredLength(h));
}

/** Positive for a turn to the left. */
export function sineOfTurn(mesh: Triangulation, g: Halfedge, h: Halfedge): number {
  const cross = alongX(mesh, g) * alongY(mesh, h) - alongY(mesh, g) * alongX(mesh, h);
  return cross / Math.sqrt(mesh.squaredLength(g) * mesh.squaredLength(h));
}

function alongX(mesh: Triangulation, h: Halfedge): number {
  return mesh.x(mesh.target(h)) - mesh.x(mesh.origin(h));
}

function alongY(mesh: Triangulation, h: Halfedge): number {
  return mesh.y(mesh.target(h)) - mesh.y(mesh.origin(h));
}
