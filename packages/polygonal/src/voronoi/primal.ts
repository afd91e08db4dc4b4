// The triangulation that the cells are dual to.
import {
  KeyIndex,
  MeshpipeError,
  NONE,
  allRowsEqual,
  blockLength,
  createBlock,
  findBlock,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { Triangulation, planarCoordinates } from '@meshpipe/refinement/internal/kernels';
import { orientTriangles } from '../polylla/triangles.js';

export interface Primal {
  readonly source: Mesh;
  /** Counter-clockwise. */
  readonly triangles: CellBlock;
  readonly lines: CellBlock;
  /** The id of a segment is its line, or the number of lines if it has none. */
  readonly mesh: Triangulation;
}

function unfit(mesh: Triangulation, vertex: number, fault: string): MeshpipeError {
  const place = `(${mesh.x(vertex)}, ${mesh.y(vertex)})`;
  return new MeshpipeError('input', `voronoi needs a planar mesh, but at ${place} ${fault}`);
}

function markSegments({ mesh, triangles, lines }: Primal): void {
  const { vertexSlots } = mesh;
  const edgeKey = (a: number, b: number): number => Math.min(a, b) * vertexSlots + Math.max(a, b);
  const lineCount = blockLength(lines);
  const edges = new KeyIndex(lineCount);
  const lineOf = new Uint32Array(lineCount);
  for (let line = lineCount - 1; line >= 0; line--) {
    lineOf[edges.add(edgeKey(lines.indices[2 * line], lines.indices[2 * line + 1]))] = line;
  }
  const labels = triangles.cellAttributes.filter(({ blend }) => blend === 'inherit');
  const borders = new KeyIndex();
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const twin = mesh.twin(h);
    if (twin > h) continue;
    const key = edgeKey(mesh.origin(h), mesh.target(h));
    if (twin === NO_HALFEDGE) {
      // Counter-clockwise triangles that share an edge and are not twins lie on each other.
      if (borders.has(key)) throw unfit(mesh, mesh.origin(h), 'triangles overlap, seen along z');
      borders.add(key);
    }
    const edge = lineCount > 0 ? edges.find(key) : NONE;
    if (edge !== NONE) mesh.setSegment(h, lineOf[edge]);
    else if (twin === NO_HALFEDGE || !allRowsEqual(labels, faceOf(h), faceOf(twin))) {
      mesh.setSegment(h, lineCount);
    }
  }
}

/** Its segments are the lines, the boundary, and the borders between labels. */
export function readPrimal(source: Mesh): Primal {
  const { block: triangles, flat, dropped } = orientTriangles(source);
  const mesh = new Triangulation(planarCoordinates(source.positions), triangles.indices);
  if (flat.length > 0 || dropped.indices.length > 0) {
    const vertex = flat.length > 0 ? triangles.indices[3 * flat[0]] : dropped.indices[0];
    throw unfit(mesh, vertex, 'a triangle has no area');
  }
  const lines = findBlock(source, 'line') ?? createBlock('line', []);
  const primal = { source, triangles, lines, mesh };
  markSegments(primal);
  return primal;
}

/** The line cell along an edge, or NONE. */
export function lineAlong({ mesh, lines }: Primal, h: Halfedge): number {
  return mesh.isSegment(h) && mesh.segments[h] < blockLength(lines) ? mesh.segments[h] : NONE;
}
