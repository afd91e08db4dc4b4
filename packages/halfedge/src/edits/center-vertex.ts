//    ●─────●                ●─────●
//    │     │    pokeFace    │ ╲ ╱ │
//    │     │       ⇄        │  ●  │
//    │     │ dissolveVertex │ ╱ ╲ │
//    ●─────●                ●─────●
import { halfedgesOfFace, halfedgesOfLoop, halfedgesOfVertex } from '../circulators.js';
import { NO_HALFEDGE } from '../halfedge-mesh.js';
import { STORAGE, type PolygonMesh } from '../polygon-mesh.js';
import { twinOf } from '../storage.js';
import {
  NO_SUCH_FACE,
  NO_SUCH_VERTEX,
  REPEATED_VERTEX,
  refuseIf,
  type Obstacle,
} from './preconditions.js';
import { liftEdge } from './split-face.js';

/**
 * Cuts a face into a triangle on each side, round a new vertex at the mean of its corners.
 * @returns The new vertex.
 */
export function pokeFace(mesh: PolygonMesh, face: number): number {
  refuseIf(mesh.hasFace(face) ? undefined : NO_SUCH_FACE, 'poke the face');
  const storage = mesh[STORAGE];
  const sides = [...halfedgesOfFace(mesh, face)];
  const corners = sides.map((side) => mesh.origin(side));
  const center = storage.addVertices(1);
  const spokes = corners.map((corner) => storage.addEdge(center, corner));
  storage.geometry.average(corners, center);
  storage.onVertices.average(corners, center);
  storage.onCorners.average(sides, spokes[0]);
  storage.outgoing[center] = spokes[0];
  sides.forEach((side, i) => {
    const following = (i + 1) % sides.length;
    const inward = twinOf(spokes[following]);
    const triangle = i === 0 ? face : storage.addFaces(1);
    storage.link(spokes[i], side);
    storage.link(side, inward);
    storage.link(inward, spokes[i]);
    storage.claimLoop(side, triangle);
    storage.onFaces.copy(face, triangle);
    storage.onCorners.copy(spokes[0], spokes[i]);
    storage.onCorners.copy(sides[following], inward);
  });
  return center;
}

function obstacleToDissolve(mesh: PolygonMesh, vertex: number): Obstacle {
  if (!mesh.hasVertex(vertex)) return NO_SUCH_VERTEX;
  if (mesh.halfedgeOfVertex(vertex) === NO_HALFEDGE || mesh.isOnBorder(vertex)) {
    return 'faces must surround the vertex';
  }
  const rim = [...halfedgesOfVertex(mesh, vertex)].flatMap((spoke) =>
    [...halfedgesOfLoop(mesh, spoke)].slice(1, -1).map((h) => mesh.origin(h)),
  );
  if (rim.length < 3) return 'a face would have fewer than three sides';
  return new Set(rim).size < rim.length ? REPEATED_VERTEX : undefined;
}

/** Whether faces surround the vertex, and their outline is a simple polygon. */
export function canDissolveVertex(mesh: PolygonMesh, vertex: number): boolean {
  return obstacleToDissolve(mesh, vertex) === undefined;
}

/**
 * Removes a vertex and its edges. Its faces become the oldest of them.
 * @returns That face.
 */
export function dissolveVertex(mesh: PolygonMesh, vertex: number): number {
  refuseIf(obstacleToDissolve(mesh, vertex), 'dissolve the vertex');
  const storage = mesh[STORAGE];
  const spokes = [...halfedgesOfVertex(mesh, vertex)];
  const oldest = spokes.reduce((a, b) => (mesh.face(b) < mesh.face(a) ? b : a));
  const face = mesh.face(oldest);
  const side = mesh.next(oldest);
  for (const spoke of spokes) {
    if (spoke !== oldest) storage.dropFace(mesh.face(spoke));
    liftEdge(storage, spoke);
    storage.dropEdge(spoke);
  }
  storage.claimLoop(side, face);
  storage.dropVertex(vertex);
  return face;
}
