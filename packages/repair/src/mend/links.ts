// Most chunks have no fault but borders. The links of their vertices show that at a fraction of
// the cost of listing the edges. In a link, each triangle leads from one neighbour to another.
import { NONE, countVertices, groupIndices, type Groups, type Mesh } from '@meshpipe/core/internal';

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
const previousCorner = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

/** The links that are paths, or NONE if any is not one path or one cycle of three or more. */
function countPaths(indices: Uint32Array, { starts, members }: Groups, wholeVertices: number) {
  // For a neighbour, the place in `members` of the step from it and to it. Places ascend, so what
  // earlier links have left is below `start`.
  const stepFrom = new Int32Array(starts.length).fill(NONE);
  const stepTo = new Int32Array(starts.length).fill(NONE);
  let paths = 0;
  for (let vertex = 0; vertex < wholeVertices; vertex++) {
    const start = starts[vertex];
    const end = starts[vertex + 1];
    if (start === end) continue;
    for (let at = start; at < end; at++) {
      const from = indices[nextCorner(members[at])];
      const to = indices[previousCorner(members[at])];
      if (stepFrom[from] >= start || stepTo[to] >= start) return NONE;
      stepFrom[from] = stepTo[to] = at;
    }
    let reached = 1;
    let at = stepFrom[indices[previousCorner(members[start])]];
    for (; at > start; reached++) at = stepFrom[indices[previousCorner(members[at])]];
    const isCycle = at === start;
    if (!isCycle) {
      at = stepTo[indices[nextCorner(members[start])]];
      for (; at > start; reached++) at = stepTo[indices[nextCorner(members[at])]];
      paths++;
    }
    if (reached < end - start || (isCycle && reached < 3)) return NONE;
  }
  return paths;
}

/**
 * The vertices at a border, if the mesh is an oriented manifold of distinct triangles. Else NONE.
 * No triangle may be collapsed.
 * @param wholeVertices See `Surface`.
 */
export function countPlainBorders(mesh: Mesh, wholeVertices: number): number {
  if (mesh.cells.length !== 1 || mesh.cells[0].type !== 'triangle') return NONE;
  const { indices } = mesh.cells[0];
  return countPaths(indices, groupIndices(indices, countVertices(mesh)), wholeVertices);
}
