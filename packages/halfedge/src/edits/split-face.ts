//        ●───●                    ●───●
//       ╱     ╲    splitFace     ╱ new ╲
//    a ●       ● b    ⇄       a ●───────● b
//       ╲     ╱    joinFaces     ╲     ╱
//        ●───●                    ●───●
import { isBorder, type Halfedge } from '../halfedge-mesh.js';
import { STORAGE, type PolygonMesh } from '../polygon-mesh.js';
import { twinOf, type Storage } from '../storage.js';
import {
  DOUBLE_EDGE,
  NO_SUCH_HALFEDGE,
  REPEATED_VERTEX,
  areNeighbours,
  countSharedVertices,
  isBorderEdge,
  refuseIf,
  type Obstacle,
} from './preconditions.js';

/** Lays the loose edge of `h` from the corner `a` to the corner `b`. The faces are left to claim. */
function layEdge(storage: Storage, h: Halfedge, a: Halfedge, b: Halfedge): void {
  const twin = twinOf(h);
  const beforeB = storage.previouses[b];
  storage.origins[h] = storage.origins[a];
  storage.origins[twin] = storage.origins[b];
  storage.link(storage.previouses[a], h);
  storage.link(h, b);
  storage.link(beforeB, twin);
  storage.link(twin, a);
  storage.onCorners.copy(a, h);
  storage.onCorners.copy(b, twin);
}

/** The inverse of `layEdge`. */
export function liftEdge(storage: Storage, h: Halfedge): void {
  const { nexts, previouses, origins, outgoing } = storage;
  const twin = twinOf(h);
  if (outgoing[origins[h]] === h) outgoing[origins[h]] = nexts[twin];
  if (outgoing[origins[twin]] === twin) outgoing[origins[twin]] = nexts[h];
  storage.link(previouses[h], nexts[twin]);
  storage.link(previouses[twin], nexts[h]);
}

function obstacleToSplit(mesh: PolygonMesh, a: Halfedge, b: Halfedge): Obstacle {
  if (!mesh.hasHalfedge(a) || !mesh.hasHalfedge(b)) return NO_SUCH_HALFEDGE;
  if (a === b || isBorder(mesh, a) || mesh.face(a) !== mesh.face(b)) {
    return 'the halfedges must be two of one face';
  }
  return areNeighbours(mesh, mesh.origin(a), mesh.origin(b)) ? DOUBLE_EDGE : undefined;
}

/** Whether they are in one face, and no edge joins their origins. */
export function canSplitFace(mesh: PolygonMesh, a: Halfedge, b: Halfedge): boolean {
  return obstacleToSplit(mesh, a, b) === undefined;
}

/**
 * Cuts a face between the origins of two of its halfedges. The part with `a` is a new face.
 * @returns The new halfedge from the origin of `a`. It lies in the old face.
 */
export function splitFace(mesh: PolygonMesh, a: Halfedge, b: Halfedge): Halfedge {
  refuseIf(obstacleToSplit(mesh, a, b), 'split the face');
  const storage = mesh[STORAGE];
  const face = mesh.face(a);
  const added = storage.addFaces(1);
  const h = storage.addEdges(1);
  layEdge(storage, h, a, b);
  storage.claimLoop(h, face);
  storage.claimLoop(twinOf(h), added);
  storage.onFaces.copy(face, added);
  return h;
}

function obstacleToJoin(mesh: PolygonMesh, h: Halfedge): Obstacle {
  if (!mesh.hasHalfedge(h)) return NO_SUCH_HALFEDGE;
  if (isBorderEdge(mesh, h)) return 'the edge is on a border';
  return countSharedVertices(mesh, h, mesh.face(twinOf(h))) > 2 ? REPEATED_VERTEX : undefined;
}

/** Whether the edge has two faces, and they share no vertex but its ends. */
export function canJoinFaces(mesh: PolygonMesh, h: Halfedge): boolean {
  return obstacleToJoin(mesh, h) === undefined;
}

/**
 * Removes an edge, and with it the face of the twin.
 * @returns The face of `h`, which now covers both.
 */
export function joinFaces(mesh: PolygonMesh, h: Halfedge): number {
  refuseIf(obstacleToJoin(mesh, h), 'join the faces');
  const storage = mesh[STORAGE];
  const face = mesh.face(h);
  liftEdge(storage, h);
  storage.claimLoop(mesh.next(h), face);
  storage.dropFace(mesh.face(twinOf(h)));
  storage.dropEdge(h);
  return face;
}

export type FlipDirection = 'counterClockwise' | 'clockwise';

/** The corner to which a flip moves the origin of `h`. */
function cornerAfterFlip(mesh: PolygonMesh, h: Halfedge, direction: FlipDirection): Halfedge {
  return direction === 'clockwise' ? mesh.previous(h) : mesh.next(mesh.next(twinOf(h)));
}

function obstacleToFlip(mesh: PolygonMesh, h: Halfedge, direction: FlipDirection): Obstacle {
  const obstacle = obstacleToJoin(mesh, h);
  if (obstacle !== undefined) return obstacle;
  const from = mesh.origin(cornerAfterFlip(mesh, h, direction));
  const to = mesh.origin(cornerAfterFlip(mesh, twinOf(h), direction));
  return areNeighbours(mesh, from, to) ? DOUBLE_EDGE : undefined;
}

/** Whether its faces could be joined, and no edge joins its new ends. Geometry is not looked at. */
export function canFlipEdge(
  mesh: PolygonMesh,
  h: Halfedge,
  direction: FlipDirection = 'counterClockwise',
): boolean {
  return obstacleToFlip(mesh, h, direction) === undefined;
}

/** Turns an edge by one corner within its two faces. Every handle stays. */
export function flipEdge(
  mesh: PolygonMesh,
  h: Halfedge,
  direction: FlipDirection = 'counterClockwise',
): void {
  refuseIf(obstacleToFlip(mesh, h, direction), 'flip the edge');
  const storage = mesh[STORAGE];
  const twin = twinOf(h);
  const from = cornerAfterFlip(mesh, h, direction);
  const to = cornerAfterFlip(mesh, twin, direction);
  liftEdge(storage, h);
  layEdge(storage, h, from, to);
  storage.claimLoop(h, mesh.face(h));
  storage.claimLoop(twin, mesh.face(twin));
}
