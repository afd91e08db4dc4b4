// Where segments meet, as far as rounded coordinates can tell.
import { NONE } from '@meshpipe/core/internal';
import { next, type Halfedge } from '@meshpipe/directed-edge';
import type { Inserter } from '../triangulation/insert.js';
import type { Triangulation } from '../triangulation/triangulation.js';
import { sideOfEdge } from './locate.js';

export interface Place {
  readonly x: number;
  readonly y: number;
}

/**
 * Whether the path a, v, b turns by less than 45°. Both its parts are then shorter than the segment
 * from a to b, which is why bending segments at such vertices must end.
 */
export function isBetween(mesh: Triangulation, a: number, b: number, v: number): boolean {
  const x = mesh.x(v);
  const y = mesh.y(v);
  const onward = (x - mesh.x(a)) * (mesh.x(b) - x) + (y - mesh.y(a)) * (mesh.y(b) - y);
  return onward > 0 && onward > Math.abs(mesh.sideOf(a, b, x, y));
}

/** Whether vertex `v` is on the segment from a to b, or within `reach` of it. */
// prettier-ignore
export function liesOn(
  mesh: Triangulation, a: number, b: number, v: number, reach: number,
): boolean {
  const side = mesh.sideOf(a, b, mesh.x(v), mesh.y(v));
  return side * side <= reach * reach * mesh.squaredDistance(a, b) && isBetween(mesh, a, b, v);
}

/** Where the segment from a to b crosses an edge. An edge along an axis keeps that coordinate. */
export function crossingPoint(mesh: Triangulation, a: number, b: number, h: Halfedge): Place {
  const [c, d] = [mesh.origin(h), mesh.target(h)];
  const sideOfA = sideOfEdge(mesh, h, mesh.x(a), mesh.y(a));
  const share = sideOfA / (sideOfA - sideOfEdge(mesh, h, mesh.x(b), mesh.y(b)));
  return {
    x: mesh.x(c) === mesh.x(d) ? mesh.x(c) : mesh.x(a) + share * (mesh.x(b) - mesh.x(a)),
    y: mesh.y(c) === mesh.y(d) ? mesh.y(c) : mesh.y(a) + share * (mesh.y(b) - mesh.y(a)),
  };
}

/**
 * A corner within `reach` of a point, or else a new vertex there. NONE outside the hull.
 * @param found What `locate` gives for the point.
 */
// prettier-ignore
export function vertexAt(
  mesh: Triangulation, inserter: Inserter, found: Halfedge,
  x: number, y: number, reach: number,
): number {
  const edges = [found, next(found), next(next(found))];
  const isNear = (v: number): boolean => Math.hypot(mesh.x(v) - x, mesh.y(v) - y) <= reach;
  const corner = edges.map((h) => mesh.origin(h)).find(isNear);
  if (corner !== undefined) return corner;
  if (sideOfEdge(mesh, found, x, y) < 0) return NONE;
  const edge = edges.find((h) => sideOfEdge(mesh, h, x, y) === 0);
  return edge === undefined ? inserter.inFace(found, x, y) : inserter.onEdge(edge, x, y);
}
