import { findAttribute } from './attributes.js';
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
  const vertexAttributes = [...marked.vertexAttributes];
  const added = { cell: block.cellAttributes, corner: block.cornerAttributes };
  for (const [domain, attributes] of Object.entries(added)) {
    for (const attribute of attributes) {
      let { name } = attribute;
      while (findAttribute(vertexAttributes, name)) name = `${domain}_${name}`;
      vertexAttributes.push({ ...attribute, name });
    }
  }
  const loose = selectVertices(vertices, unusedVertices(mesh));
  return concatVertices([{ ...marked, vertexAttributes }, loose]);
}
