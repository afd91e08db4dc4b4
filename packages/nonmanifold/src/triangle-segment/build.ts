import { Growable, KeyIndex, groupIndices } from '@meshpipe/core/internal';
import { MOST_VERTICES, edgeKey, isCollapsed, isFirstOf, type Simplices } from '../simplices.js';
import type { Linker } from './linker.js';

/** The cells of the input that a simplicial complex has no place for. */
export interface Dropped {
  /** Those with a vertex twice. */
  readonly collapsedTriangles: number;
  /** Those on the vertices of an earlier one, in either winding. */
  readonly repeatedTriangles: number;
  /** Those of one vertex, or along an earlier line or an edge of a triangle. */
  readonly redundantLines: number;
}

function distinctTriangles(triangles: Uint32Array, edges: KeyIndex) {
  const seen = new KeyIndex(triangles.length / 3);
  const kept = new Growable(new Uint32Array(triangles.length));
  let collapsedTriangles = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    if (isCollapsed(triangles, first)) {
      collapsedTriangles++;
      continue;
    }
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const middle = a + b + c - low - high;
    if (!isFirstOf(seen, edges.add(edgeKey(low, high)) * MOST_VERTICES + middle)) continue;
    edges.add(edgeKey(low, middle));
    edges.add(edgeKey(middle, high));
    for (let k = 0; k < 3; k++) kept.push(triangles[first + k]);
  }
  return { triangles: kept.view(), collapsedTriangles };
}

/** The simplices each once, with only those lines that are wires. */
export function complexOf(given: Simplices): { complex: Simplices; dropped: Dropped } {
  const edges = new KeyIndex(given.triangles.length / 2);
  const { triangles, collapsedTriangles } = distinctTriangles(given.triangles, edges);
  const wires = new Growable(new Uint32Array(given.lines.length));
  for (let at = 0; at < given.lines.length; at += 2) {
    const a = given.lines[at];
    const b = given.lines[at + 1];
    if (a === b || !isFirstOf(edges, edgeKey(a, b))) continue;
    wires.push(a);
    wires.push(b);
  }
  return {
    complex: { vertexCount: given.vertexCount, triangles, lines: wires.view() },
    dropped: {
      collapsedTriangles,
      repeatedTriangles: (given.triangles.length - triangles.length) / 3 - collapsedTriangles,
      redundantLines: (given.lines.length - wires.length) / 2,
    },
  };
}

export function linkAll(linker: Linker, { vertexCount, triangles, lines }: Simplices): void {
  const corners = groupIndices(triangles, vertexCount);
  const ends = groupIndices(lines, vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let i = corners.starts[vertex]; i < corners.starts[vertex + 1]; i++) {
      linker.corners.push(corners.members[i]);
    }
    for (let i = ends.starts[vertex]; i < ends.starts[vertex + 1]; i++) {
      linker.wires.push(lines[ends.members[i] ^ 1]);
    }
    linker.link(vertex);
  }
}
