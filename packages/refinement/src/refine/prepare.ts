// From a triangulation to a draft. What it finds of a triangle depends on its neighbours alone.
import {
  KeyIndex,
  MeshpipeError,
  allRowsEqual,
  findBlock,
  gatherAttributes,
  gatherRows,
  range,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, next, type Halfedge } from '@meshpipe/directed-edge';
import { orient2d } from '@meshpipe/geometry';
import { planarCoordinates } from '../delaunay/triangulate-points.js';
import { Triangulation } from '../triangulation/triangulation.js';
import {
  BOUNDARY,
  DOUBTFUL,
  POOR,
  SEGMENT,
  stateOf,
  edgeKey,
  withBlock,
  withState,
} from './draft.js';

function refuse(xy: Float64Array, vertex: number, fault: string): never {
  const place = `(${xy[2 * vertex]}, ${xy[2 * vertex + 1]})`;
  throw new MeshpipeError('input', `refine needs a planar triangulation, but at ${place} ${fault}`);
}

function counterClockwise(triangles: CellBlock, xy: Float64Array): CellBlock {
  const { indices } = triangles;
  const corners = range(0, indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const a = 2 * indices[at];
    const b = 2 * indices[at + 1];
    const c = 2 * indices[at + 2];
    const turn = orient2d(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1]);
    if (turn === 0) refuse(xy, indices[at], 'a triangle has no area in x and y');
    if (turn > 0) continue;
    corners[at + 1] = at + 2;
    corners[at + 2] = at + 1;
  }
  return {
    ...triangles,
    indices: gatherRows(indices, 1, corners),
    cornerAttributes: gatherAttributes(triangles.cornerAttributes, corners),
  };
}

/** Among counter-clockwise triangles, two on one edge that are not twins lie on each other. */
function checkManifold(mesh: Triangulation): void {
  const lone = new KeyIndex();
  let overlap = NO_HALFEDGE;
  const counts: number[] = [];
  for (let h = 0 as Halfedge; h < mesh.twins.length; h++) {
    if (mesh.twin(h) !== NO_HALFEDGE) continue;
    const edge = lone.add(edgeKey(mesh.origin(h), mesh.target(h)));
    counts[edge] = (counts[edge] ?? 0) + 1;
    if (counts[edge] === 3) refuse(mesh.xy, mesh.origin(h), 'an edge has more than two triangles');
    if (counts[edge] === 2) overlap = h;
  }
  if (overlap === NO_HALFEDGE) return;
  refuse(mesh.xy, mesh.origin(overlap), 'the surface folds over itself, seen along z');
}

function edgesOfLines(mesh: Mesh): KeyIndex {
  const ends = findBlock(mesh, 'line')?.indices ?? [];
  const edges = new KeyIndex(ends.length);
  for (let at = 0; at < ends.length; at += 2) edges.add(edgeKey(ends[at], ends[at + 1]));
  return edges;
}

function markEdges(mesh: Triangulation, triangles: CellBlock, lines: KeyIndex): Uint8Array {
  const labels = triangles.cellAttributes.filter(({ blend }) => blend === 'inherit');
  const { cornerAttributes } = triangles;
  const isSegment = (h: Halfedge, twin: Halfedge): boolean =>
    (lines.size > 0 && lines.has(edgeKey(mesh.origin(h), mesh.target(h)))) ||
    !allRowsEqual(labels, faceOf(h), faceOf(twin)) ||
    !allRowsEqual(cornerAttributes, h, next(twin)) ||
    !allRowsEqual(cornerAttributes, next(h), twin);

  const marks = new Uint8Array(mesh.twins.length);
  for (let h = 0 as Halfedge; h < marks.length; h++) {
    const twin = mesh.twin(h);
    if (twin === NO_HALFEDGE) marks[h] = SEGMENT | BOUNDARY;
    else if (twin < h) marks[h] = marks[twin];
    else if (isSegment(h, twin)) marks[h] = SEGMENT;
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
  const xy = planarCoordinates(mesh.positions);
  // The marks of an earlier run would pass for labels.
  const cellAttributes = given.cellAttributes.filter(({ name }) => name !== POOR);
  const triangles = counterClockwise({ ...given, cellAttributes }, xy);
  const triangulation = new Triangulation(xy, triangles.indices);
  checkManifold(triangulation);
  const marks = markEdges(triangulation, triangles, edgesOfLines(mesh));
  return withBlock(mesh, withState(triangles, 'marks', marks));
}

export function isDelaunay(draft: Mesh): boolean {
  const triangles = findBlock(draft, 'triangle');
  return !triangles || !stateOf(triangles, 'marks').includes(DOUBTFUL);
}
