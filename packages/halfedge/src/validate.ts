import { NONE, findNonFinite } from '@meshpipe/core/internal';
import { nextAlong, nextAround } from './circulators.js';
import { liveElements } from './compact.js';
import { NO_HALFEDGE, isBorder, target, type Halfedge } from './halfedge-mesh.js';
import type { PolygonMesh } from './polygon-mesh.js';

function need(holds: boolean, element: string, handle: number, fault: string): void {
  if (!holds) throw new Error(`${element} ${handle} ${fault}`);
}

/** Once this holds for all, `next` is a permutation, and every walk below ends. */
function checkHalfedge(mesh: PolygonMesh, h: Halfedge): void {
  const check = (holds: boolean, fault: string): void => need(holds, 'halfedge', h, fault);
  const twin = mesh.twin(h);
  const next = mesh.next(h);
  check(mesh.hasHalfedge(twin) && mesh.hasHalfedge(next), 'leads to a removed halfedge');
  check(mesh.previous(next) === h, 'is not the previous of its next');
  check(mesh.hasVertex(mesh.origin(h)), 'starts at a removed vertex');
  check(mesh.origin(next) === mesh.origin(twin), 'does not end where its twin starts');
  check(mesh.origin(next) !== mesh.origin(h), 'ends where it starts');
  check(mesh.face(next) === mesh.face(h), 'is not in the face of its next');
  check(isBorder(mesh, h) || mesh.hasFace(mesh.face(h)), 'is in a removed face');
  check(!isBorder(mesh, h) || !isBorder(mesh, twin), 'has no face on either side');
}

/** @returns Its number of sides. */
function checkFace(mesh: PolygonMesh, face: number, lastFaceAt: Int32Array): number {
  const first = mesh.halfedgeOfFace(face);
  need(mesh.hasHalfedge(first) && mesh.face(first) === face, 'face', face, 'has a wrong halfedge');
  let sides = 0;
  for (let h = first; h !== NO_HALFEDGE; h = nextAlong(mesh, h, first), sides++) {
    need(lastFaceAt[mesh.origin(h)] !== face, 'face', face, 'has a vertex twice');
    lastFaceAt[mesh.origin(h)] = face;
  }
  need(sides >= 3, 'face', face, 'has fewer than three sides');
  return sides;
}

/** @returns Its number of edges. */
function checkVertex(mesh: PolygonMesh, vertex: number, lastNeighbourOf: Int32Array): number {
  const check = (holds: boolean, fault: string): void => need(holds, 'vertex', vertex, fault);
  const first = mesh.halfedgeOfVertex(vertex);
  if (first === NO_HALFEDGE) return 0;
  check(mesh.hasHalfedge(first) && mesh.origin(first) === vertex, 'has a wrong halfedge');
  let edges = 0;
  for (let h = first; h !== NO_HALFEDGE; h = nextAround(mesh, h, first), edges++) {
    check(h === first || !isBorder(mesh, h), 'has a border that it does not start at');
    check(lastNeighbourOf[target(mesh, h)] !== vertex, 'has two edges to one neighbour');
    lastNeighbourOf[target(mesh, h)] = vertex;
  }
  return edges;
}

/**
 * Checks every invariant of a `PolygonMesh`, in linear time. No edit can break one, so a failure
 * is a bug, or a position that was set to something other than a finite number.
 * @throws Error naming the first fault.
 */
export function validatePolygonMesh(mesh: PolygonMesh): void {
  const { vertices, halfedges, faces } = liveElements(mesh);
  const marks = new Int32Array(mesh.vertexSlots);
  let outside = 0;
  for (const h of halfedges as Iterable<Halfedge>) {
    checkHalfedge(mesh, h);
    if (isBorder(mesh, h)) outside++;
  }
  marks.fill(NONE);
  const inFaces = faces.reduce((sum, face) => sum + checkFace(mesh, face, marks), 0);
  if (inFaces + outside !== halfedges.length) throw new Error('a face has more than one loop');
  marks.fill(NONE);
  const inFans = vertices.reduce((sum, vertex) => sum + checkVertex(mesh, vertex, marks), 0);
  if (inFans !== halfedges.length) throw new Error('a vertex has more than one fan');
  const isCounted =
    vertices.length === mesh.vertexCount &&
    halfedges.length === 2 * mesh.edgeCount &&
    faces.length === mesh.faceCount;
  if (!isCounted) throw new Error('the counts are not those of the elements');
  const nonFinite = findNonFinite(mesh.positions);
  need(nonFinite < 0, 'vertex', nonFinite, 'has a coordinate that is not a finite number');
}
