//     ╲ a ╱     splitVertex    ╲    a    ╱
//       ●           ⇄       new ●───────●        splitEdge and joinEdges are the case
//     ╱ b ╲     collapseEdge   ╱    b    ╲       in which the new vertex has two edges.
import { copyRow, rowsEqual } from '@meshpipe/core/internal';
import { nextAround } from '../circulators.js';
import {
  NO_FACE,
  NO_HALFEDGE,
  clockwise,
  isBorder,
  target,
  type Halfedge,
} from '../halfedge-mesh.js';
import { STORAGE, type PolygonMesh } from '../polygon-mesh.js';
import { twinOf, type Storage } from '../storage.js';
import {
  DOUBLE_EDGE,
  NO_SUCH_HALFEDGE,
  NO_SUCH_VERTEX,
  PINCHED_VERTEX,
  REPEATED_VERTEX,
  areNeighbours,
  isBorderEdge,
  isTriangle,
  isVertexOfFace,
  refuseIf,
  type Obstacle,
} from './preconditions.js';

/** Lays the loose edge of `h` from a copy of the origin of `a` and `b` to that origin. */
function pullApart(storage: Storage, a: Halfedge, b: Halfedge, h: Halfedge): void {
  const vertex = storage.origins[a];
  const copy = storage.addVertices(1);
  storage.insertBefore(a, h);
  storage.insertBefore(b, twinOf(h));
  storage.claimFan(a, vertex);
  storage.claimFan(b, copy);
  storage.geometry.copy(vertex, copy);
  storage.onVertices.copy(vertex, copy);
  storage.onCorners.copy(a, h);
  storage.onCorners.copy(b, twinOf(h));
}

function obstacleToSplit(mesh: PolygonMesh, a: Halfedge, b: Halfedge): Obstacle {
  if (!mesh.hasHalfedge(a) || !mesh.hasHalfedge(b)) return NO_SUCH_HALFEDGE;
  const areTwoOfOne = a !== b && mesh.origin(a) === mesh.origin(b);
  return areTwoOfOne ? undefined : 'the halfedges must be two from one vertex';
}

/** Whether they are two halfedges from one vertex. */
export function canSplitVertex(mesh: PolygonMesh, a: Halfedge, b: Halfedge): boolean {
  return obstacleToSplit(mesh, a, b) === undefined;
}

/**
 * Pulls a vertex apart into an edge, which the faces of `a` and `b` gain as a side. A copy of the
 * vertex, at the same place, takes `b` and the halfedges clockwise from it, up to but not `a`.
 * @returns The new halfedge from the copy. It lies in the face of `a`.
 */
export function splitVertex(mesh: PolygonMesh, a: Halfedge, b: Halfedge): Halfedge {
  refuseIf(obstacleToSplit(mesh, a, b), 'split the vertex');
  const h = mesh[STORAGE].addEdges(1);
  pullApart(mesh[STORAGE], a, b, h);
  return h;
}

/**
 * Puts a new vertex on an edge, `share` of the way along `h`. Then `h` starts at that vertex.
 * @returns The new vertex.
 */
export function splitEdge(mesh: PolygonMesh, h: Halfedge, share = 0.5): number {
  refuseIf(mesh.hasHalfedge(h) ? undefined : NO_SUCH_HALFEDGE, 'split the edge');
  refuseIf(share >= 0 && share <= 1 ? undefined : 'the share is not from 0 to 1', 'split the edge');
  const storage = mesh[STORAGE];
  const { geometry, onVertices, onEdges, onCorners } = storage;
  const from = mesh.origin(h);
  const to = target(mesh, h);
  // The two edges run the same way, so that an attribute with a direction holds for both.
  const back = (storage.addEdges(1) + (twinOf(h) & 1)) as Halfedge;
  pullApart(storage, clockwise(mesh, h), h, back);
  const vertex = mesh.origin(h);
  geometry.interpolate(from, to, share, vertex);
  onVertices.interpolate(from, to, share, vertex);
  onEdges.copy(mesh.edge(h), mesh.edge(back));
  onCorners.interpolate(h, mesh.next(h), share, h);
  onCorners.interpolate(back, twinOf(h), share, back);
  return vertex;
}

/** The third vertex of the face of `h` if that is a triangle, which a collapse closes. */
function closedApex(mesh: PolygonMesh, h: Halfedge): number | undefined {
  return !isBorder(mesh, h) && isTriangle(mesh, h) ? mesh.origin(mesh.previous(h)) : undefined;
}

/** Whether closing the face of `h` would leave an edge with no face. */
function leavesBareEdge(mesh: PolygonMesh, h: Halfedge): boolean {
  const hasBareSides = isBorderEdge(mesh, mesh.next(h)) && isBorderEdge(mesh, mesh.previous(h));
  return closedApex(mesh, h) !== undefined && hasBareSides;
}

function obstacleToCollapse(mesh: PolygonMesh, h: Halfedge): Obstacle {
  if (!mesh.hasHalfedge(h)) return NO_SUCH_HALFEDGE;
  const twin = twinOf(h);
  const kept = target(mesh, h);
  const joinsBorders = mesh.isOnBorder(mesh.origin(h)) && mesh.isOnBorder(kept);
  if (joinsBorders && !isBorderEdge(mesh, h)) return PINCHED_VERTEX;
  if (leavesBareEdge(mesh, h) || leavesBareEdge(mesh, twin)) return 'an edge would have no face';
  const left = closedApex(mesh, h);
  const right = closedApex(mesh, twin);
  if (left !== undefined && left === right) return 'an edge would have no face';
  for (let at = nextAround(mesh, h, h); at !== NO_HALFEDGE; at = nextAround(mesh, at, h)) {
    const other = target(mesh, at);
    if (other !== left && other !== right && areNeighbours(mesh, other, kept)) return DOUBLE_EDGE;
    const face = mesh.face(at);
    const isApart = face !== NO_FACE && face !== mesh.face(twin);
    if (isApart && isVertexOfFace(mesh, kept, face)) return REPEATED_VERTEX;
  }
  return undefined;
}

/**
 * The link condition, for polygons: the ends share no face but the edge's own, no neighbour but
 * the tips of its triangles, and no border unless the edge is on it. Geometry is not looked at.
 */
export function canCollapseEdge(mesh: PolygonMesh, h: Halfedge): boolean {
  return obstacleToCollapse(mesh, h) === undefined;
}

/** The corners at the origin of `h` take the target's values on their own side of any seam. */
function moveCorners(mesh: PolygonMesh, h: Halfedge): void {
  const columns = mesh.cornerAttributes.all;
  const twin = twinOf(h);
  const right = mesh.next(twin);
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    for (let at = nextAround(mesh, h, h); at !== right; at = nextAround(mesh, at, h)) {
      if (!isBorder(mesh, h) && rowsEqual(column, at, h)) copyRow(column, mesh.next(h), at);
      else if (!isBorder(mesh, twin) && rowsEqual(column, at, right)) copyRow(column, twin, at);
    }
    copyRow(column, twin, right);
  }
}

/** Removes a face of two sides, and the edge of `gone`. The other side takes its twin's place. */
function closeFace(storage: Storage, gone: Halfedge): void {
  const kept = storage.nexts[gone] as Halfedge;
  const outer = twinOf(gone);
  storage.dropFace(storage.faces[gone]);
  storage.insertBefore(storage.nexts[outer] as Halfedge, kept);
  storage.bypass(outer);
  storage.onCorners.copy(outer, kept);
  storage.claimFan(kept, storage.origins[kept]);
  storage.claimFan(twinOf(kept), storage.origins[twinOf(kept)]);
  storage.dropEdge(gone);
}

/**
 * Removes an edge and the origin of `h`, whose edges go to the target. A triangle beside the edge
 * goes too. The target keeps its place and its attributes.
 * @returns The target.
 */
export function collapseEdge(mesh: PolygonMesh, h: Halfedge): number {
  refuseIf(obstacleToCollapse(mesh, h), 'collapse the edge');
  const storage = mesh[STORAGE];
  const twin = twinOf(h);
  const kept = target(mesh, h);
  const closesLeft = closedApex(mesh, h) !== undefined;
  const closesRight = closedApex(mesh, twin) !== undefined;
  const arriving = mesh.previous(h);
  const leaving = mesh.next(twin);
  storage.dropVertex(mesh.origin(h));
  moveCorners(mesh, h);
  storage.bypass(h);
  storage.bypass(twin);
  storage.claimFan(leaving, kept);
  storage.dropEdge(h);
  if (closesLeft) closeFace(storage, arriving);
  if (closesRight) closeFace(storage, leaving);
  return kept;
}

function obstacleToJoin(mesh: PolygonMesh, vertex: number): Obstacle {
  if (!mesh.hasVertex(vertex)) return NO_SUCH_VERTEX;
  const h = mesh.halfedgeOfVertex(vertex);
  if (h === NO_HALFEDGE || clockwise(mesh, clockwise(mesh, h)) !== h) {
    return 'the vertex must have two edges';
  }
  const isBridged = areNeighbours(mesh, target(mesh, h), target(mesh, clockwise(mesh, h)));
  return isBridged ? DOUBLE_EDGE : undefined;
}

/** Whether the vertex has two edges, and no edge joins its two neighbours. */
export function canJoinEdges(mesh: PolygonMesh, vertex: number): boolean {
  return obstacleToJoin(mesh, vertex) === undefined;
}

/**
 * Removes a vertex of two edges, which become the older of them.
 * @returns A halfedge of that edge.
 */
export function joinEdges(mesh: PolygonMesh, vertex: number): Halfedge {
  refuseIf(obstacleToJoin(mesh, vertex), 'join the edges');
  const one = mesh.halfedgeOfVertex(vertex);
  const other = clockwise(mesh, one);
  collapseEdge(mesh, one < other ? other : one);
  return one < other ? one : other;
}
