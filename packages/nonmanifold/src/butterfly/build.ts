import { Growable, KeyIndex, NONE } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { edgeKey, isCollapsed, type Simplices } from '../simplices.js';
import { EdgeLists } from './edge-lists.js';
import { WingLists } from './wing-lists.js';

interface NumberedEdges {
  readonly ends: Int32Array;
  /** NONE in a triangle that has a vertex twice. */
  readonly edgeOfSide: Int32Array;
}

/** In the order, and with the direction, in which they are first met: triangles, then lines. */
function numberEdges({ triangles, lines }: Simplices): NumberedEdges {
  const index = new KeyIndex(triangles.length / 2 + lines.length / 2);
  const ends = new Growable(new Int32Array(triangles.length + lines.length));
  function edgeBetween(a: number, b: number): number {
    const edge = index.add(edgeKey(a, b));
    if (2 * edge === ends.length) {
      ends.push(a);
      ends.push(b);
    }
    return edge;
  }

  const edgeOfSide = new Int32Array(triangles.length).fill(NONE);
  for (let side = 0 as Halfedge; side < triangles.length; side++) {
    if (isCollapsed(triangles, side - (side % 3))) continue;
    edgeOfSide[side] = edgeBetween(triangles[side], triangles[next(side)]);
  }
  for (let at = 0; at < lines.length; at += 2) {
    if (lines[at] !== lines[at + 1]) edgeBetween(lines[at], lines[at + 1]);
  }
  return { ends: ends.view().slice(), edgeOfSide };
}

export function buildLists(
  simplices: Simplices,
  keepsSides: boolean,
): { edges: EdgeLists; wings: WingLists; faceCount: number } {
  const { triangles, vertexCount } = simplices;
  const { ends, edgeOfSide } = numberEdges(simplices);
  const counts = new Uint32Array(ends.length / 2);
  for (const edge of edgeOfSide) if (edge !== NONE) counts[edge]++;
  const faceCount = counts.reduce((sum, count) => sum + count, 0) / 3;

  const wings = new WingLists(counts, keepsSides);
  for (let side = (triangles.length - 1) as Halfedge; side >= 0; side--) {
    const edge = edgeOfSide[side];
    if (edge === NONE) continue;
    const slot = wings.start(edge) + --counts[edge];
    wings.set(slot, triangles[previous(side)], triangles[side] !== ends[2 * edge], side);
  }
  return { edges: new EdgeLists(ends, vertexCount), wings, faceCount };
}
