import { hash32 } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, firstHalfedge, next, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '../triangulation/triangulation.js';

export function sideOfEdge(mesh: Triangulation, h: Halfedge, x: number, y: number): number {
  return mesh.sideOf(mesh.origin(h), mesh.target(h), x, y);
}

/**
 * Walks from a face of a triangulation that fills its convex hull towards a point.
 * @returns A halfedge of a face that holds the point, or else a border that it is beyond.
 */
export function locate(mesh: Triangulation, from: number, x: number, y: number): Halfedge {
  for (let face = from, step = 0; ; step++) {
    // Among segments, a walk that always tries the edges in one order can go round in a circle.
    let h = (firstHalfedge(face) + (hash32(step) % 3)) as Halfedge;
    for (let tried = 0; sideOfEdge(mesh, h, x, y) >= 0; h = next(h)) if (++tried === 3) return h;
    if (mesh.twin(h) === NO_HALFEDGE) return h;
    face = faceOf(mesh.twin(h));
  }
}
