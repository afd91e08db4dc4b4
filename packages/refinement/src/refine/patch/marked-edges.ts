// In a patch, the id of an edge that may not flip is its marks. Those edges are the segments, the
// held edges, and the walls: the edges whose other triangle is in another chunk.
import { NO_HALFEDGE, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { NO_SEGMENT, type Triangulation } from '../../triangulation/triangulation.js';
import { BOUNDARY, SEGMENT } from '../draft.js';

export function marksOf(mesh: Triangulation, h: Halfedge): number {
  const id = mesh.segments[h];
  return id === NO_SEGMENT ? 0 : id;
}

export function hasMark(mesh: Triangulation, h: Halfedge, mark: number): boolean {
  return (marksOf(mesh, h) & mark) !== 0;
}

export function addMark(mesh: Triangulation, h: Halfedge, mark: number): void {
  mesh.segments[h] = marksOf(mesh, h) | mark;
}

export function removeMark(mesh: Triangulation, h: Halfedge, mark: number): void {
  const rest = marksOf(mesh, h) & ~mark;
  mesh.segments[h] = rest === 0 && mesh.twin(h) !== NO_HALFEDGE ? NO_SEGMENT : rest;
}

export function isWall(mesh: Triangulation, h: Halfedge): boolean {
  return mesh.twin(h) === NO_HALFEDGE && !hasMark(mesh, h, BOUNDARY);
}

/** The first segment to arrive at the origin of `h`, turning left from it; none past a wall. */
export function segmentBefore(mesh: Triangulation, h: Halfedge): Halfedge {
  for (let edge = previous(h); ; edge = previous(mesh.twin(edge))) {
    if (hasMark(mesh, edge, SEGMENT)) return edge;
    if (mesh.twin(edge) === NO_HALFEDGE || mesh.twin(edge) === h) return NO_HALFEDGE;
  }
}

/** The first segment to leave the target of `h`, turning right from it; none past a wall. */
export function segmentAfter(mesh: Triangulation, h: Halfedge): Halfedge {
  for (let edge = next(h); ; edge = next(mesh.twin(edge))) {
    if (hasMark(mesh, edge, SEGMENT)) return edge;
    if (mesh.twin(edge) === NO_HALFEDGE || mesh.twin(edge) === h) return NO_HALFEDGE;
  }
}
