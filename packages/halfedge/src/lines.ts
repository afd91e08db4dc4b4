// Constraints and marked edges are line cells in a `Mesh`, and edge attributes in a `PolygonMesh`.
import {
  createBlock,
  findBlock,
  gatherAttributes,
  range,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, target } from './halfedge-mesh.js';
import { STORAGE, type PolygonMesh } from './polygon-mesh.js';

/** The edge attribute that is 1 where a line runs with `halfedgeOfEdge`, and -1 where against it. */
const LINE = 'line';

/** @returns How many lines are edges of faces. The others are left out. */
export function adoptLines(mesh: PolygonMesh, source: Mesh): number {
  const lines = findBlock(source, 'line');
  if (!lines) return 0;
  const { indices, cellAttributes } = lines;
  const halfedgeOf = (line: number) => mesh.findHalfedge(indices[2 * line], indices[2 * line + 1]);
  const found = range(0, indices.length / 2).filter((line) => halfedgeOf(line) !== NO_HALFEDGE);
  const edges = found.map((line) => mesh.edge(halfedgeOf(line)));
  const directions = mesh.edgeAttributes.add(LINE, { type: 'int8' }).values;
  edges.forEach((edge, i) => {
    directions[edge] = halfedgeOf(found[i]) === mesh.halfedgeOfEdge(edge) ? 1 : -1;
  });
  mesh[STORAGE].onEdges.adopt(gatherAttributes(cellAttributes, found), edges);
  return found.length;
}

/** @param places The vertex of the result for each vertex. */
export function linesOf(mesh: PolygonMesh, places: Int32Array): CellBlock[] {
  const marks = mesh.edgeAttributes.get(LINE);
  if (!marks) return [];
  const halfedges = [...mesh.edges()]
    .filter((h) => marks.values[mesh.edge(h)] !== 0)
    .map((h) => (marks.values[mesh.edge(h)] > 0 ? h : mesh.twin(h)));
  if (halfedges.length === 0) return [];
  const indices = halfedges.flatMap((h) => [places[mesh.origin(h)], places[target(mesh, h)]]);
  const cellAttributes = gatherAttributes(
    mesh.edgeAttributes.all.filter((attribute) => attribute !== marks),
    Uint32Array.from(halfedges, (h) => mesh.edge(h)),
  );
  return [{ ...createBlock('line', indices), cellAttributes }];
}
