// The relations that butterfly edges do not store. A face has no number, so it is its vertices.
import { Growable, NONE, type CellBlock } from '@meshpipe/core/internal';
import { blocksOf } from '../simplices.js';
import type { ButterflyEdges } from './butterfly-edges.js';

/** Three vertices, in the order of the winding. */
export type Face = [number, number, number];

function faceOfWing(mesh: ButterflyEdges, edge: number, wing: number): Face {
  const [start, end, tip] = [mesh.start(edge), mesh.end(edge), mesh.tip(edge, wing)];
  return mesh.isReversed(edge, wing) ? [end, start, tip] : [start, end, tip];
}

export function edgesOfVertex(mesh: ButterflyEdges, vertex: number): number[] {
  const edges: number[] = [];
  for (let edge = mesh.firstEdge(vertex); edge !== NONE; edge = mesh.nextEdge(edge, vertex)) {
    edges.push(edge);
  }
  return edges;
}

export function verticesOfVertex(mesh: ButterflyEdges, vertex: number): number[] {
  return edgesOfVertex(mesh, vertex).map((edge) => mesh.otherEnd(edge, vertex));
}

export function facesOfEdge(mesh: ButterflyEdges, edge: number): Face[] {
  return Array.from({ length: mesh.wingCount(edge) }, (_, wing) => faceOfWing(mesh, edge, wing));
}

/** Each starts at the vertex. */
export function facesOfVertex(mesh: ButterflyEdges, vertex: number): Face[] {
  return edgesOfVertex(mesh, vertex)
    .flatMap((edge) => facesOfEdge(mesh, edge))
    .filter((face) => face[0] === vertex);
}

/** The edges that share a vertex with it. */
export function edgesOfEdge(mesh: ButterflyEdges, edge: number): number[] {
  return [mesh.start(edge), mesh.end(edge)]
    .flatMap((end) => edgesOfVertex(mesh, end))
    .filter((other) => other !== edge);
}

export function edgesOfFace(mesh: ButterflyEdges, [a, b, c]: Face): number[] {
  return [mesh.findEdge(a, b), mesh.findEdge(b, c), mesh.findEdge(c, a)];
}

/** The faces that share one edge with it. */
export function facesBesideFace(mesh: ButterflyEdges, face: Face): Face[] {
  return edgesOfFace(mesh, face)
    .flatMap((edge) => facesOfEdge(mesh, edge))
    .filter((other) => !face.includes(other[2]));
}

/** A face is a wing of three edges. It belongs to the one whose ends are both below the tip. */
function addOwnFaces(mesh: ButterflyEdges, edge: number, triangles: Growable<Uint32Array>): void {
  const start = mesh.start(edge);
  const end = mesh.end(edge);
  for (let wing = 0; wing < mesh.wingCount(edge); wing++) {
    if (mesh.tip(edge, wing) < Math.max(start, end)) continue;
    const isReversed = mesh.isReversed(edge, wing);
    triangles.push(isReversed ? end : start);
    triangles.push(isReversed ? start : end);
    triangles.push(mesh.tip(edge, wing));
  }
}

/** The wires as lines and the faces as triangles, each once. */
export function cellsOf(mesh: ButterflyEdges): CellBlock[] {
  const lines = new Growable(new Uint32Array(16));
  const triangles = new Growable(new Uint32Array(3 * mesh.faceCount));
  for (let edge = 0; edge < mesh.edgeSlots; edge++) {
    if (mesh.isRemoved(edge)) continue;
    if (mesh.wingCount(edge) === 0) lines.append([mesh.start(edge), mesh.end(edge)]);
    else addOwnFaces(mesh, edge, triangles);
  }
  return blocksOf(lines.view(), triangles.view());
}

const QUEUED = 1;
const DONE = 2;

/**
 * The triangles in rings that grow from a vertex, each once. A level has those that belong to the
 * new edges at the vertices one step farther out. Other components follow, from their least vertex.
 */
export function* facesByLevel(mesh: ButterflyEdges, seed = 0): Generator<Uint32Array> {
  const states = new Uint8Array(mesh.vertexSlots);
  const queue = new Growable(new Uint32Array(mesh.vertexSlots));
  const triangles = new Growable(new Uint32Array(64));
  function enqueue(vertex: number): void {
    if (states[vertex] !== 0) return;
    states[vertex] = QUEUED;
    queue.push(vertex);
  }
  function visit(vertex: number): void {
    states[vertex] = DONE;
    for (let edge = mesh.firstEdge(vertex); edge !== NONE; edge = mesh.nextEdge(edge, vertex)) {
      const neighbour = mesh.otherEnd(edge, vertex);
      if (states[neighbour] !== DONE) addOwnFaces(mesh, edge, triangles);
      enqueue(neighbour);
    }
  }

  enqueue(seed);
  for (let visited = 0, restart = 0; visited < mesh.vertexSlots;) {
    while (visited === queue.length) enqueue(restart++);
    triangles.length = 0;
    for (const levelEnd = queue.length; visited < levelEnd;) visit(queue.values[visited++]);
    if (triangles.length > 0) yield triangles.view().slice();
  }
}
