// Every edit is a `split` or a `join` of loops, or a few of them. The checks here keep the faces
// simple, the edges single and the holes apart.
import type { Point } from '@meshpipe/core/internal';
import {
  DOUBLE_EDGE,
  NO_SUCH_FACE,
  NO_SUCH_VERTEX,
  PINCHED_VERTEX,
  REPEATED_VERTEX,
  refuseIf,
  type Obstacle,
} from '../edits/preconditions.js';
import { meanOf } from './geometry.js';
import { NO_QUARTER, reverse, rotate, rotateBack, type Quarter } from './loops.js';
import { PARTS, placeVertex, type QuarterEdges } from './quarter-edges.js';

const NO_SUCH_EDGE = 'the mesh has no such even quarter';
const AT_HOLE = 'a hole is no face to edit';

const isEdge = (mesh: QuarterEdges, q: Quarter): boolean => q % 2 === 0 && mesh[PARTS].loops.has(q);
const leftOf = (mesh: QuarterEdges, q: Quarter): number => mesh.origin(rotateBack(q));

function badPoint(point: Readonly<Point> | undefined): Obstacle {
  const isGood = !point || (point.length === 3 && point.every(Number.isFinite));
  return isGood ? undefined : 'a position must be three finite numbers';
}

function badFace(mesh: QuarterEdges, face: number): Obstacle {
  if (mesh.edgesOfFace(face).length === 0) return NO_SUCH_FACE;
  return mesh.isHole(face) ? AT_HOLE : undefined;
}

function countCommon(a: readonly number[], b: readonly number[]): number {
  const members = new Set(a);
  return b.filter((member) => members.has(member)).length;
}

/** The new edge runs from the start of `a` to the start of `b`, in the face to their left. */
function connect(mesh: QuarterEdges, a: Quarter, b: Quarter): Quarter {
  const { loops } = mesh[PARTS];
  return rotate(loops.split(loops.previous(rotateBack(a)), loops.previous(rotateBack(b))));
}

/** `q` then starts at the new vertex. */
function divide(mesh: QuarterEdges, q: Quarter, point: Readonly<Point>): void {
  mesh[PARTS].loops.split(mesh.previous(q), q);
  placeVertex(mesh, mesh.origin(q), point);
}

function obstacleToSplitFace(mesh: QuarterEdges, a: Quarter, b: Quarter): Obstacle {
  if (!isEdge(mesh, a) || !isEdge(mesh, b)) return NO_SUCH_EDGE;
  if (leftOf(mesh, a) !== leftOf(mesh, b)) return 'the quarters have different faces to their left';
  if (a === b) return 'an edge would end where it starts';
  if (mesh.findEdge(mesh.origin(a), mesh.origin(b)) !== NO_QUARTER) return DOUBLE_EDGE;
  return badFace(mesh, leftOf(mesh, a));
}

/**
 * Joins the starts of two quarters across the face to their left.
 * @returns The new edge, from `a` to `b`. The old face is to its left, and a new one to its right.
 */
export function splitFace(mesh: QuarterEdges, a: Quarter, b: Quarter): Quarter {
  refuseIf(obstacleToSplitFace(mesh, a, b), 'split the face');
  return connect(mesh, a, b);
}

function obstacleToJoinFaces(mesh: QuarterEdges, q: Quarter): Obstacle {
  if (!isEdge(mesh, q)) return NO_SUCH_EDGE;
  const [left, right] = mesh.facesOfEdge(q);
  if (mesh.isHole(left) || mesh.isHole(right)) return AT_HOLE;
  const common = countCommon(mesh.verticesOfFace(left), mesh.verticesOfFace(right));
  return common > 2 ? REPEATED_VERTEX : undefined;
}

/** The inverse of `splitFace`. The face to the left stays. */
export function joinFaces(mesh: QuarterEdges, q: Quarter): void {
  refuseIf(obstacleToJoinFaces(mesh, q), 'join the faces');
  mesh[PARTS].loops.join(rotateBack(q));
}

function obstacleToSplitVertex(mesh: QuarterEdges, a: Quarter, b: Quarter): Obstacle {
  if (!isEdge(mesh, a) || !isEdge(mesh, b)) return NO_SUCH_EDGE;
  const isPair = a !== b && mesh.origin(a) === mesh.origin(b);
  return isPair ? undefined : 'two different quarters of one vertex are needed';
}

/**
 * Gives the edges after `a`, up to `b`, to a new vertex.
 * @returns The new edge, from the old vertex to the new one.
 */
export function splitVertex(
  mesh: QuarterEdges,
  a: Quarter,
  b: Quarter,
  position?: Readonly<Point>,
): Quarter {
  refuseIf(obstacleToSplitVertex(mesh, a, b) ?? badPoint(position), 'split the vertex');
  const q = mesh[PARTS].loops.split(a, b);
  placeVertex(mesh, mesh.origin(reverse(q)), position ?? meanOf(mesh, [mesh.origin(q)]));
  return q;
}

function obstacleToContract(mesh: QuarterEdges, q: Quarter): Obstacle {
  if (!isEdge(mesh, q)) return NO_SUCH_EDGE;
  const [start, end] = mesh.verticesOfEdge(q);
  const neighbours = countCommon(mesh.verticesOfVertex(start), mesh.verticesOfVertex(end));
  if (neighbours > 0) return DOUBLE_EDGE;
  const [atStart, atEnd] = [mesh.facesOfVertex(start), mesh.facesOfVertex(end)];
  const holes = new Set([...atStart, ...atEnd].filter((face) => mesh.isHole(face)));
  if (holes.size > 1) return PINCHED_VERTEX;
  return countCommon(atStart, atEnd) > 2 ? REPEATED_VERTEX : undefined;
}

/** The inverse of `splitVertex`. The start stays put. No face beside it may be a triangle. */
export function contractEdge(mesh: QuarterEdges, q: Quarter): void {
  refuseIf(obstacleToContract(mesh, q), 'contract the edge');
  mesh[PARTS].loops.join(q);
}

function fan(mesh: QuarterEdges, face: number, point: Readonly<Point>): number {
  const [first, second, ...rest] = mesh.edgesOfFace(face);
  // A copy of the first side, bent at the new vertex, makes the first triangle.
  const spoke = connect(mesh, first, second);
  divide(mesh, spoke, point);
  rest.reduce((last, side) => connect(mesh, last, side), spoke);
  return mesh.origin(spoke);
}

/**
 * Makes a face into triangles round a new vertex, and returns that.
 * @param position Default: the mean of the corners.
 */
export function createVertex(mesh: QuarterEdges, face: number, position?: Readonly<Point>): number {
  refuseIf(badFace(mesh, face) ?? badPoint(position), 'create a vertex');
  return fan(mesh, face, position ?? meanOf(mesh, mesh.verticesOfFace(face)));
}

function obstacleToDelete(mesh: QuarterEdges, vertex: number): Obstacle {
  const faces = mesh.facesOfVertex(vertex);
  if (faces.length === 0) return NO_SUCH_VERTEX;
  if (faces.some((face) => mesh.isHole(face))) return AT_HOLE;
  const corners = faces.flatMap((face) => mesh.verticesOfFace(face));
  // Each face has the vertex, and shares one corner with the next.
  const outline = corners.length - 2 * faces.length;
  if (outline < 3) return 'a face would have two sides';
  return new Set(corners).size - 1 < outline ? REPEATED_VERTEX : undefined;
}

/** The inverse of `createVertex`: removes a vertex, and returns the face that its faces become. */
export function deleteVertex(mesh: QuarterEdges, vertex: number): number {
  refuseIf(obstacleToDelete(mesh, vertex), 'delete the vertex');
  const { loops } = mesh[PARTS];
  const face = mesh.facesOfVertex(vertex).reduce((least, other) => Math.min(least, other));
  const removeEdge = (q: Quarter) =>
    loops.join(leftOf(mesh, q) === face ? rotateBack(q) : rotate(q));
  const [first, second, ...rest] = mesh.edgesOfVertex(vertex);
  rest.forEach(removeEdge);
  loops.join(reverse(first));
  removeEdge(second);
  return face;
}

/**
 * Makes each face of k sides into 2k triangles, with new vertices in its middle and on its sides.
 * A neighbour that is not refined gains a corner.
 * @param faces Default: all but the holes.
 */
export function refineFaces(
  mesh: QuarterEdges,
  faces: readonly number[] = mesh.faces().filter((face) => !mesh.isHole(face)),
): void {
  const chosen = [...new Set(faces)];
  for (const face of chosen) refuseIf(badFace(mesh, face), 'refine the face');
  const middles = chosen.map((face) => meanOf(mesh, mesh.verticesOfFace(face)));
  const sides = chosen.flatMap((face) => mesh.edgesOfFace(face));
  for (const q of new Set(sides.map((side) => (side & ~3) as Quarter))) {
    divide(mesh, q, meanOf(mesh, mesh.verticesOfEdge(q)));
  }
  chosen.forEach((face, i) => fan(mesh, face, middles[i]));
}
