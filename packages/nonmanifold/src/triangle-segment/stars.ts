// Edits swap whole stars, and derive the adjacency anew at their vertices and on their links.
import { MeshpipeError } from '@meshpipe/core/internal';
import { PARTS, type TriangleSegments } from './triangle-segments.js';

/** A triangle at a vertex, by its other two vertices, of which `low` has the lower rank. */
export interface Wedge {
  readonly low: number;
  readonly high: number;
  /** Whether it is wound vertex, high, low. */
  readonly isReversed: boolean;
}

/** All that a vertex is part of. Both lists are in the order of the ranks. */
export interface Star {
  readonly neighbours: readonly number[];
  readonly wedges: readonly Wedge[];
}

/** The simplices at some vertices. An edge that none of the triangles has is a wire. */
export interface Patch {
  readonly edges: readonly (readonly [number, number])[];
  readonly triangles: readonly (readonly number[])[];
}

export function byRank(mesh: TriangleSegments): (a: number, b: number) => number {
  const { rankOf } = mesh[PARTS];
  return (a, b) => rankOf(a) - rankOf(b);
}

export function byRanks(mesh: TriangleSegments): (a: Wedge, b: Wedge) => number {
  const compare = byRank(mesh);
  return (a, b) => compare(a.low, b.low) || compare(a.high, b.high);
}

/** @throws MeshpipeError if there is no such vertex. */
export function starOf(mesh: TriangleSegments, vertex: number): Star {
  if (!mesh[PARTS].tables.hasVertex(vertex)) {
    throw new MeshpipeError('usage', `the mesh has no vertex ${vertex}`);
  }
  const compare = byRank(mesh);
  const wedges = mesh.trianglesOfVertex(vertex).map((triangle) => {
    const vertices = mesh.verticesOfTriangle(triangle);
    const corner = vertices.indexOf(vertex);
    const [ahead, behind] = [vertices[(corner + 1) % 3], vertices[(corner + 2) % 3]];
    const isReversed = compare(ahead, behind) > 0;
    return { low: isReversed ? behind : ahead, high: isReversed ? ahead : behind, isReversed };
  });
  const neighbours = mesh.verticesOfVertex(vertex).sort(compare);
  return { neighbours, wedges: wedges.sort(byRanks(mesh)) };
}

export function triangleOf(vertex: number, { low, high, isReversed }: Wedge): number[] {
  return isReversed ? [vertex, high, low] : [vertex, low, high];
}

/** What a vertex will have once the edit is made. */
interface Incidence {
  readonly triangles: number[];
  readonly wires: Set<number>;
}

function relink(mesh: TriangleSegments, vertex: number, { triangles, wires }: Incidence): void {
  const { linker } = mesh[PARTS];
  for (const triangle of triangles) {
    const vertices = mesh.verticesOfTriangle(triangle);
    linker.corners.push(3 * triangle + vertices.indexOf(vertex));
    for (const neighbour of vertices) wires.delete(neighbour);
  }
  linker.wires.append([...wires]);
  linker.link(vertex);
}

/** Replaces all that the two vertices are part of. The patch must reach all their neighbours. */
export function replaceStars(mesh: TriangleSegments, pair: readonly number[], patch: Patch): void {
  const { tables } = mesh[PARTS];
  const removed = new Set(pair.flatMap((vertex) => mesh.trianglesOfVertex(vertex)));
  const touched = new Map<number, Incidence>();
  for (const vertex of pair) touched.set(vertex, { triangles: [], wires: new Set() });
  for (const vertex of patch.edges.flat()) {
    if (touched.has(vertex)) continue;
    touched.set(vertex, {
      triangles: mesh.trianglesOfVertex(vertex).filter((triangle) => !removed.has(triangle)),
      wires: new Set(mesh.wiresOfVertex(vertex).filter((end) => !pair.includes(end))),
    });
  }

  for (const triangle of removed) tables.removeTriangle(triangle);
  for (const vertices of patch.triangles) {
    const triangle = tables.addTriangle(vertices);
    for (const vertex of vertices) touched.get(vertex)?.triangles.push(triangle);
  }
  for (const [a, b] of patch.edges) {
    touched.get(a)?.wires.add(b);
    touched.get(b)?.wires.add(a);
  }
  for (const [vertex, incidence] of touched) relink(mesh, vertex, incidence);
}
