import { NONE } from '@meshpipe/core/internal';
import { ensure } from '../simplices.js';
import type { ButterflyEdges } from './butterfly-edges.js';
import { facesOfEdge, type Face } from './queries.js';

/** How many wings of the face's first side are this face, with this winding. */
function countWings(mesh: ButterflyEdges, [a, b, c]: Face): number {
  const edge = mesh.findEdge(a, b);
  if (edge === NONE) return 0;
  return facesOfEdge(mesh, edge).filter((face) => face[0] === a && face[2] === c).length;
}

/** @returns The length of the vertex's list. */
function checkList(mesh: ButterflyEdges, vertex: number): number {
  const neighbours = new Set([vertex]);
  for (let edge = mesh.firstEdge(vertex); edge !== NONE; edge = mesh.nextEdge(edge, vertex)) {
    const isHere = mesh.start(edge) === vertex || mesh.end(edge) === vertex;
    ensure(isHere, 'vertex', vertex, 'lists an edge that does not end there');
    const neighbour = mesh.otherEnd(edge, vertex);
    ensure(!neighbours.has(neighbour), 'vertex', vertex, 'has a loop or a double edge');
    neighbours.add(neighbour);
  }
  return neighbours.size - 1;
}

/**
 * Checks that the vertices list exactly their edges, and that each face is a wing of all three of
 * its edges, with one winding.
 * @throws Error naming the first fault.
 */
export function validateButterflyEdges(mesh: ButterflyEdges): void {
  let unlistedEnds = 0;
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) unlistedEnds -= checkList(mesh, vertex);
  let wings = 0;
  for (let edge = 0; edge < mesh.edgeSlots; edge++) {
    if (mesh.isRemoved(edge)) continue;
    unlistedEnds += 2;
    wings += mesh.wingCount(edge);
    for (const [a, b, c] of facesOfEdge(mesh, edge)) {
      const agrees = countWings(mesh, [a, b, c]) === countWings(mesh, [b, c, a]);
      ensure(agrees, 'edge', edge, 'has a wing that the next side of its face lacks');
    }
  }
  if (unlistedEnds !== 0) throw new Error('an edge is missing from the list of one of its ends');
  if (wings !== 3 * mesh.faceCount) throw new Error('the wings are not three for each face');
}
