// From a triangulation to a draft. What it finds of a triangle depends on its neighbours alone.
import { allRowsEqual, findBlock, type Mesh } from '@meshpipe/core/internal';
import { NO_HALFEDGE, next, type Halfedge } from '@meshpipe/directed-edge';
import { readTriangulation, type PlanarTriangles } from '../input/read-triangulation.js';
import { BOUNDARY, DOUBTFUL, POOR, SEGMENT, stateOf, withBlock, withState } from './draft.js';

function markEdges({ mesh, triangles: { cornerAttributes } }: PlanarTriangles): Uint8Array {
  const isSeam = (h: Halfedge, twin: Halfedge): boolean =>
    !allRowsEqual(cornerAttributes, h, next(twin)) ||
    !allRowsEqual(cornerAttributes, next(h), twin);

  const marks = new Uint8Array(mesh.twins.length);
  for (let h = 0 as Halfedge; h < marks.length; h++) {
    const twin = mesh.twin(h);
    if (twin === NO_HALFEDGE) marks[h] = SEGMENT | BOUNDARY;
    else if (twin < h) marks[h] = marks[twin];
    else if (mesh.isSegment(h) || isSeam(h, twin)) marks[h] = SEGMENT;
    else if (mesh.needsFlip(h)) marks[h] = DOUBTFUL;
  }
  return marks;
}

/**
 * Turns the triangles counter-clockwise, and marks the segments: lines, the boundary, borders
 * between labels, and seams of corner attributes.
 * @throws MeshpipeError if the triangles do not lie side by side in x and y.
 */
export function prepareDraft(mesh: Mesh): Mesh {
  const given = findBlock(mesh, 'triangle');
  if (!given) return mesh;
  // The marks of an earlier run would pass for labels.
  const cellAttributes = given.cellAttributes.filter(({ name }) => name !== POOR);
  const planar = readTriangulation(withBlock(mesh, { ...given, cellAttributes }));
  return withBlock(mesh, withState(planar.triangles, 'marks', markEdges(planar)));
}

export function isDelaunay(draft: Mesh): boolean {
  const triangles = findBlock(draft, 'triangle');
  return !triangles || !stateOf(triangles, 'marks').includes(DOUBTFUL);
}
