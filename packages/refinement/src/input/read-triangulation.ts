// From triangles that lie side by side in x and y to a triangulation that knows its segments.
import {
  KeyIndex,
  LineIndex,
  MeshpipeError,
  NONE,
  allRowsEqual,
  blockLength,
  createBlock,
  findBlock,
  undirectedKey,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { planarCoordinates } from '../delaunay/triangulate-points.js';
import { Triangulation } from '../triangulation/triangulation.js';
import { notPlanar, orientTriangles, placeOf } from './orient.js';

export interface PlanarTriangles {
  readonly source: Mesh;
  /** Counter-clockwise. */
  readonly triangles: CellBlock;
  readonly lines: CellBlock;
  /** The id of a segment is its line, or the number of lines if it has none. */
  readonly mesh: Triangulation;
}

/** Among counter-clockwise triangles, two on one edge that are not twins lie on each other. */
function markBoundary({ source, mesh, lines }: PlanarTriangles): void {
  const { twins, vertexSlots } = mesh;
  const edges = new KeyIndex();
  for (let at = twins.indexOf(NO_HALFEDGE); at >= 0; at = twins.indexOf(NO_HALFEDGE, at + 1)) {
    const h = at as Halfedge;
    const known = edges.size;
    if (edges.add(undirectedKey(mesh.origin(h), mesh.target(h), vertexSlots)) < known) {
      throw notPlanar('triangles overlap', source.positions, mesh.origin(h));
    }
    mesh.setSegment(h, blockLength(lines));
  }
}

function markLabelBorders({ mesh, triangles, lines }: PlanarTriangles): void {
  const labels = triangles.cellAttributes.filter(({ blend }) => blend === 'inherit');
  if (labels.length === 0) return;
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const twin = mesh.twin(h);
    if (twin > h && !allRowsEqual(labels, faceOf(h), faceOf(twin))) {
      mesh.setSegment(h, blockLength(lines));
    }
  }
}

function markLines({ mesh, lines }: PlanarTriangles): void {
  if (blockLength(lines) === 0) return;
  const index = new LineIndex(lines, mesh.vertexSlots);
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const line = index.findLine(mesh.origin(h), mesh.target(h));
    if (line !== NONE) mesh.setSegment(h, line);
  }
}

/**
 * The segments are the boundary, the borders between labels, and the lines.
 * @throws MeshpipeError if triangles overlap at an edge, or have no area.
 */
export function readTriangulation(source: Mesh): PlanarTriangles {
  const { block: triangles, flat, dropped } = orientTriangles(source);
  if (flat.length > 0 || dropped.indices.length > 0) {
    const vertex = flat.length > 0 ? triangles.indices[3 * flat[0]] : dropped.indices[0];
    const fault = `a triangle has no area at ${placeOf(source.positions, vertex)}`;
    throw new MeshpipeError('input', `${fault}; triangulate meshes the same domain without it`);
  }
  const mesh = new Triangulation(planarCoordinates(source.positions), triangles.indices);
  const lines = findBlock(source, 'line') ?? createBlock('line', []);
  const planar = { source, triangles, lines, mesh };
  markBoundary(planar);
  markLabelBorders(planar);
  markLines(planar);
  return planar;
}
