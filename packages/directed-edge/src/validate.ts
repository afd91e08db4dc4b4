import { NO_HALFEDGE, type Halfedge } from './halfedge.js';
import type { DirectedEdges } from './topology.js';

function need(holds: boolean, fault: string): void {
  if (!holds) throw new Error(`broken directed edges: ${fault}`);
}

function checkHalfedge(mesh: DirectedEdges, h: Halfedge): void {
  const origin = mesh.origin(h);
  need(origin >= 0 && origin < mesh.vertexSlots, `halfedge ${h} starts at no vertex`);
  need(origin !== mesh.target(h), `halfedge ${h} is a loop`);
  const twin = mesh.twin(h);
  if (twin === NO_HALFEDGE) return;
  need(mesh.twin(twin) === h, `halfedge ${h} is not its twin's twin`);
  need(mesh.target(twin) === origin, `halfedge ${h} and its twin have different ends`);
}

function checkFan(mesh: DirectedEdges, vertex: number, faceCount: number): void {
  const first = mesh.firstOutgoing(vertex);
  need((first === NO_HALFEDGE) === (faceCount === 0), `vertex ${vertex} has the wrong fan`);
  const neighbours = new Set<number>();
  let last = first;
  for (let h = first; h !== NO_HALFEDGE; h = mesh.nextOutgoing(h, first)) {
    need(mesh.origin(h) === vertex, `the fan of vertex ${vertex} leaves it`);
    need(!neighbours.has(mesh.target(h)), `vertex ${vertex} has an edge twice`);
    neighbours.add(mesh.target(h));
    last = h;
  }
  if (faceCount === 0) return;
  const isClosed = mesh.nextOutgoing(last, NO_HALFEDGE) === first;
  need(isClosed || mesh.isOnBorder(vertex), `the fan of vertex ${vertex} starts off its border`);
  if (mesh.isPinned(vertex)) return;
  need(neighbours.size === faceCount, `vertex ${vertex} has several fans`);
  need(isClosed || !neighbours.has(mesh.apex(last)), `vertex ${vertex} has an edge twice`);
}

/**
 * Checks every invariant of `DirectedEdges`. For tests, and for code that makes its own edits.
 * @throws Error naming the first fault.
 */
export function validateDirectedEdges(mesh: DirectedEdges): void {
  const facesAt = new Uint32Array(mesh.vertexSlots);
  let corners = 0;
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (mesh.isRemoved(h)) continue;
    checkHalfedge(mesh, h);
    facesAt[mesh.origin(h)]++;
    corners++;
  }
  need(corners === 3 * mesh.faceCount, `it counts ${mesh.faceCount} faces and has ${corners / 3}`);
  facesAt.forEach((faceCount, vertex) => checkFan(mesh, vertex, faceCount));
}
