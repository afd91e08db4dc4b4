// What the edits ask of a neighbourhood. None of it allocates.
import { MeshpipeError } from '@meshpipe/core';
import { nextAlong, nextAround } from '../circulators.js';
import { NO_FACE, NO_HALFEDGE, type Halfedge } from '../halfedge-mesh.js';
import type { PolygonMesh } from '../polygon-mesh.js';

/** Why an edit cannot be made, or undefined if it can. */
export type Obstacle = string | undefined;

export const NO_SUCH_VERTEX = 'the mesh has no such vertex';
export const NO_SUCH_HALFEDGE = 'the mesh has no such halfedge';
export const NO_SUCH_FACE = 'the mesh has no such face';
export const DOUBLE_EDGE = 'two edges would join the same vertices';
export const REPEATED_VERTEX = 'a face would have a vertex twice';
export const PINCHED_VERTEX = 'a border would pass a vertex twice';

/** Called before anything changes, so that a refused edit leaves the mesh as it was. */
export function refuseIf(obstacle: Obstacle, edit: string): void {
  if (obstacle !== undefined) throw new MeshpipeError('usage', `cannot ${edit}: ${obstacle}`);
}

export function areNeighbours(mesh: PolygonMesh, a: number, b: number): boolean {
  return mesh.findHalfedge(a, b) !== NO_HALFEDGE;
}

/** Whether the face or hole of `h` has three sides. */
export function isTriangle(mesh: PolygonMesh, h: Halfedge): boolean {
  return mesh.next(mesh.next(h)) === mesh.previous(h);
}

export function isBorderEdge(mesh: PolygonMesh, h: Halfedge): boolean {
  return mesh.face(h) === NO_FACE || mesh.face(mesh.twin(h)) === NO_FACE;
}

export function isVertexOfFace(mesh: PolygonMesh, vertex: number, face: number): boolean {
  const first = mesh.halfedgeOfVertex(vertex);
  for (let h = first; h !== NO_HALFEDGE; h = nextAround(mesh, h, first)) {
    if (mesh.face(h) === face) return true;
  }
  return false;
}

/** How many vertices the face of `first` has in common with another. */
export function countSharedVertices(mesh: PolygonMesh, first: Halfedge, other: number): number {
  let count = 0;
  for (let h = first; h !== NO_HALFEDGE; h = nextAlong(mesh, h, first)) {
    if (isVertexOfFace(mesh, mesh.origin(h), other)) count++;
  }
  return count;
}
