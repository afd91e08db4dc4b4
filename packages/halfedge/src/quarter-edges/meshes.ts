// Either of the two meshes that quarter edges hold, as a `Mesh`.
import {
  MeshpipeError,
  createMesh,
  gatherRows,
  type CellBlock,
  type Mesh,
  type Point,
} from '@meshpipe/core/internal';
import { blocksOf } from '../surface/faces.js';
import { isConvex, meanOf, poleOf } from './geometry.js';
import type { QuarterEdges } from './quarter-edges.js';

export interface PolarOptions {
  /**
   * Where a face's vertex goes: to the pole of its plane, or to the mean of its corners.
   * Default: `polar` for a convex solid, and otherwise `centroid`.
   */
  readonly placement?: 'polar' | 'centroid';
  /** Of the unit sphere that defines the poles. Default: the mean of the vertices. */
  readonly center?: Point;
}

/** @param elements Those that become vertices, in order. */
function cellsOver(elements: readonly number[], outlines: readonly number[][]): CellBlock[] {
  const places = new Uint32Array((elements.at(-1) ?? 0) + 1);
  elements.forEach((element, place) => (places[element] = place));
  const offsets = new Uint32Array(outlines.length + 1);
  outlines.forEach((outline, face) => (offsets[face + 1] = offsets[face] + outline.length));
  const indices = Uint32Array.from(outlines.flat(), (element) => places[element]);
  return blocksOf({ indices, offsets, cellAttributes: [], cornerAttributes: [] });
}

const solidFaces = (mesh: QuarterEdges) => mesh.faces().filter((face) => !mesh.isHole(face));

/** Without the holes, and without the vertices that have no edge. */
export function primalMesh(mesh: QuarterEdges): Mesh {
  const vertices = mesh.vertices();
  const outlines = solidFaces(mesh).map((face) => mesh.verticesOfFace(face));
  const positions = gatherRows(mesh.positions, 3, Uint32Array.from(vertices));
  return createMesh(positions, cellsOver(vertices, outlines));
}

/**
 * A vertex for each face, and a face for each vertex that has three faces or more and no hole.
 * @throws MeshpipeError if a pole is asked for and lies at infinity.
 */
export function dualMesh(mesh: QuarterEdges, options: PolarOptions = {}): Mesh {
  const { center = meanOf(mesh, mesh.vertices()) } = options;
  const { placement = isConvex(mesh, center) ? 'polar' : 'centroid' } = options;
  if (placement !== 'polar' && placement !== 'centroid') {
    throw new MeshpipeError('usage', `placement must be polar or centroid, not "${placement}"`);
  }
  const faces = solidFaces(mesh);
  const points = faces.map((face) =>
    placement === 'polar' ? poleOf(mesh, face, center) : meanOf(mesh, mesh.verticesOfFace(face)),
  );
  const outlines = mesh
    .vertices()
    .map((vertex) => mesh.facesOfVertex(vertex))
    .filter((ring) => ring.length >= 3 && !ring.some((face) => mesh.isHole(face)));
  return createMesh(points.flat(), cellsOver(faces, outlines));
}
