import {
  CELL_TYPES,
  blockLength,
  setFlags,
  usedVertexFlags,
  type Mesh,
} from '@meshpipe/core/internal';

/**
 * Whether a mesh describes a domain instead of filling it: it has polygons, or lines or points off
 * the corners of its faces. Other meshes keep their edges, and need not be gathered.
 * @param shared Vertices that may have faces in another chunk.
 */
export function isOutline(mesh: Mesh, shared: Uint32Array = new Uint32Array(0)): boolean {
  const filled = mesh.cells.filter((block) => blockLength(block) > 0);
  if (filled.some(({ type }) => type === 'polygon')) return true;
  const marks = filled.filter(({ type }) => CELL_TYPES[type].dimension < 2);
  if (marks.length === 0) return false;
  const faces = filled.filter((block) => !marks.includes(block));
  const isCorner = setFlags(usedVertexFlags({ ...mesh, cells: faces }), shared);
  return marks.some(({ indices }) => indices.some((vertex) => !isCorner[vertex]));
}
