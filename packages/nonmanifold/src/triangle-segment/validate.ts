import { ensure } from '../simplices.js';
import { PARTS, TriangleSegments } from './triangle-segments.js';

/** A vertex's fans, wires and radial cycles, as text in which `nameOf` names the elements. */
function spellVertex(
  mesh: TriangleSegments,
  vertex: number,
  nameOf: (vertex: number) => number,
): string {
  const spell = (triangle: number) => mesh.verticesOfTriangle(triangle).map(nameOf).join();
  const cyclesAt = (triangle: number) =>
    mesh
      .verticesOfTriangle(triangle)
      .map((end) => mesh.trianglesOfEdge(triangle, vertex, end).map(spell));
  const fans = mesh.fansOfVertex(vertex).map((fan) => fan.map(cyclesAt).map(String).sort());
  const wires = mesh.wiresOfVertex(vertex).map(nameOf);
  return JSON.stringify([fans.sort(), wires.sort(), mesh.isManifoldVertex(vertex)]);
}

/**
 * Checks that no simplex is collapsed or repeated, and that the adjacency is that of a structure
 * built anew from them.
 * @throws Error naming the first fault.
 */
export function validateTriangleSegments(mesh: TriangleSegments): void {
  const vertices = [...mesh.vertices()];
  const rankOf = (place: number) => mesh[PARTS].rankOf(vertices[place]);
  const fresh = new TriangleSegments(mesh.toMesh(), { rankOf });
  if (Object.values(fresh.dropped).some((count) => count !== 0)) {
    throw new Error('a triangle or a wire is collapsed or repeated');
  }
  vertices.forEach((vertex, place) => {
    const expected = spellVertex(fresh, place, (other) => vertices[other]);
    const isSame = spellVertex(mesh, vertex, (other) => other) === expected;
    ensure(isSame, 'vertex', vertex, 'has stale fans, wires or radial cycles');
  });
}
