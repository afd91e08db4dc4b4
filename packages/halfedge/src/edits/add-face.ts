// The edits that change the surface itself: they grow it at a border, or cut into it.
import type { Point } from '@meshpipe/core';
import { halfedgesOfFace, halfedgesOfLoop, nextAlong } from '../circulators.js';
import { NO_FACE, NO_HALFEDGE, isBorder, type Halfedge } from '../halfedge-mesh.js';
import { STORAGE, type PolygonMesh } from '../polygon-mesh.js';
import { twinOf } from '../storage.js';
import {
  NO_SUCH_FACE,
  NO_SUCH_VERTEX,
  PINCHED_VERTEX,
  REPEATED_VERTEX,
  isBorderEdge,
  refuseIf,
  type Obstacle,
} from './preconditions.js';

/** A vertex with no edges. */
export function addVertex(mesh: PolygonMesh, position: Point): number {
  const isPoint = position.length === 3 && position.every(Number.isFinite);
  refuseIf(isPoint ? undefined : 'a position is three finite numbers', 'add the vertex');
  const vertex = mesh[STORAGE].addVertices(1);
  mesh.positions.set(position, 3 * vertex);
  return vertex;
}

/** Removes a vertex that has no edges. */
export function removeVertex(mesh: PolygonMesh, vertex: number): void {
  refuseIf(mesh.hasVertex(vertex) ? undefined : NO_SUCH_VERTEX, 'remove the vertex');
  const isAlone = mesh.halfedgeOfVertex(vertex) === NO_HALFEDGE;
  refuseIf(isAlone ? undefined : 'it has edges', 'remove the vertex');
  mesh[STORAGE].dropVertex(vertex);
}

/** The halfedge from each vertex to the next, or NO_HALFEDGE. */
function sidesOf(mesh: PolygonMesh, vertices: readonly number[]): Halfedge[] {
  return vertices.map((from, i) => mesh.findHalfedge(from, vertices[(i + 1) % vertices.length]));
}

function obstacleToAdd(mesh: PolygonMesh, vertices: readonly number[]): Obstacle {
  if (!vertices.every((vertex) => mesh.hasVertex(vertex))) return NO_SUCH_VERTEX;
  if (vertices.length < 3) return 'it has fewer than three vertices';
  if (new Set(vertices).size < vertices.length) return REPEATED_VERTEX;
  const sides = sidesOf(mesh, vertices);
  if (sides.some((side) => side !== NO_HALFEDGE && !isBorder(mesh, side))) {
    return 'another face runs the same way along one of its edges';
  }
  const touchesAtVertexAlone = (vertex: number, i: number): boolean =>
    mesh.halfedgeOfVertex(vertex) !== NO_HALFEDGE &&
    sides[i] === NO_HALFEDGE &&
    sides.at(i - 1) === NO_HALFEDGE;
  return vertices.some(touchesAtVertexAlone) ? 'it would meet others at a vertex alone' : undefined;
}

/** Whether each side is new or outside a border, and each vertex is unused or on such a border side. */
export function canAddFace(mesh: PolygonMesh, vertices: readonly number[]): boolean {
  return obstacleToAdd(mesh, vertices) === undefined;
}

/** @returns The new face, whose attributes are zero. */
export function addFace(mesh: PolygonMesh, vertices: readonly number[]): number {
  refuseIf(obstacleToAdd(mesh, vertices), 'add the face');
  const storage = mesh[STORAGE];
  const firstNew = mesh.halfedgeSlots;
  const sides = sidesOf(mesh, vertices).map((side, i) =>
    side === NO_HALFEDGE ? storage.addEdge(vertices[i], vertices[(i + 1) % vertices.length]) : side,
  );
  sides.forEach((arriving, i) => {
    const leaving = sides[(i + 1) % sides.length];
    // Unless the face closes the fan, the border now passes round the outside of its new sides.
    if (arriving >= firstNew || leaving >= firstNew) {
      const borderIn = leaving >= firstNew ? twinOf(leaving) : mesh.previous(leaving);
      const borderOut = arriving >= firstNew ? twinOf(arriving) : mesh.next(arriving);
      storage.link(borderIn, borderOut);
    }
    storage.link(arriving, leaving);
  });
  const face = storage.addFaces(1);
  storage.claimLoop(sides[0], face);
  for (const side of sides) {
    storage.claimFan(side, mesh.origin(side));
    storage.onCorners.clear(side);
  }
  return face;
}

/**
 * Closes the border that `h` runs outside of with one face.
 * @returns The new face.
 */
export function fillHole(mesh: PolygonMesh, h: Halfedge): number {
  const isOutside = mesh.hasHalfedge(h) && isBorder(mesh, h);
  refuseIf(isOutside ? undefined : 'the halfedge is not outside a border', 'fill the hole');
  return addFace(
    mesh,
    Array.from(halfedgesOfLoop(mesh, h), (side) => mesh.origin(side)),
  );
}

function obstacleToRemove(mesh: PolygonMesh, face: number): Obstacle {
  if (!mesh.hasFace(face)) return NO_SUCH_FACE;
  const first = mesh.halfedgeOfFace(face);
  for (let h = first; h !== NO_HALFEDGE; h = nextAlong(mesh, h, first)) {
    const isAtEndOfFan = isBorderEdge(mesh, h) || isBorderEdge(mesh, mesh.previous(h));
    if (mesh.isOnBorder(mesh.origin(h)) && !isAtEndOfFan) return PINCHED_VERTEX;
  }
  return undefined;
}

/** Whether the face meets borders only along its edges, and never at a vertex alone. */
export function canRemoveFace(mesh: PolygonMesh, face: number): boolean {
  return obstacleToRemove(mesh, face) === undefined;
}

/** Removes a face, and the edges that no other face has. Its vertices stay. */
export function removeFace(mesh: PolygonMesh, face: number): void {
  refuseIf(obstacleToRemove(mesh, face), 'remove the face');
  const storage = mesh[STORAGE];
  const sides = [...halfedgesOfFace(mesh, face)];
  const bare = new Set(sides.filter((side) => isBorderEdge(mesh, side)));
  storage.claimLoop(sides[0], NO_FACE);
  storage.dropFace(face);
  sides.forEach((arriving, i) => {
    const leaving = sides[(i + 1) % sides.length];
    const vertex = mesh.origin(leaving);
    if (bare.has(arriving) && bare.has(leaving)) {
      storage.outgoing[vertex] = NO_HALFEDGE;
      return;
    }
    const borderIn = bare.has(arriving) ? mesh.previous(twinOf(arriving)) : arriving;
    const borderOut = bare.has(leaving) ? mesh.next(twinOf(leaving)) : leaving;
    storage.link(borderIn, borderOut);
    storage.outgoing[vertex] = borderOut;
  });
  for (const side of bare) storage.dropEdge(side);
}
