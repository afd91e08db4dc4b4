import { withAttributes } from './attributes.js';
import { findBlock, type Mesh, type Vertices } from './mesh.js';
import { unusedVertices } from './submesh.js';
import { concatVertices, selectVertices } from './vertices.js';

/**
 * The points of a mesh that has no cells but `vertex` cells. Each such cell is a point with the
 * cell's attributes too; one whose name is taken gets `cell_` or `corner_` before it.
 */
export function cloudOf(mesh: Mesh): Vertices {
  const vertices = { positions: mesh.positions, vertexAttributes: mesh.vertexAttributes };
  const block = findBlock(mesh, 'vertex');
  if (!block) return vertices;
  const marked = selectVertices(vertices, block.indices);
  const withCells = withAttributes(marked.vertexAttributes, block.cellAttributes, 'cell_');
  const vertexAttributes = withAttributes(withCells, block.cornerAttributes, 'corner_');
  const loose = selectVertices(vertices, unusedVertices(mesh));
  return concatVertices([{ ...marked, vertexAttributes }, loose]);
}
