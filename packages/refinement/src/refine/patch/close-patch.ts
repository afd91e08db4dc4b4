import {
  countVertices,
  findAttribute,
  findBlock,
  gatherAttributes,
  withoutNumbers,
  type Attribute,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { withBlock, withState, withoutState } from '../draft.js';
import { marksOf } from './marked-edges.js';
import type { Patch } from './patch.js';
import { TracedTriangulation } from './traced-triangulation.js';

function positionsOf({ mesh, draft }: Patch): Float64Array {
  const heights = Float64Array.from(
    { length: mesh instanceof TracedTriangulation ? countVertices(draft) : 0 },
    (_, vertex) => draft.positions[3 * vertex + 2],
  );
  const z: Attribute = { name: 'z', size: 1, blend: 'interpolate', values: heights };
  const traced = mesh instanceof TracedTriangulation && mesh.vertexLineage.extend(z).values;
  const level = draft.positions[2];
  const positions = new Float64Array(3 * mesh.vertexSlots);
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    positions[3 * vertex] = mesh.x(vertex);
    positions[3 * vertex + 1] = mesh.y(vertex);
    positions[3 * vertex + 2] = traced ? traced[vertex] : level;
  }
  return positions;
}

function allMarks(mesh: Triangulation): Uint8Array {
  const marks = new Uint8Array(3 * mesh.faceSlots);
  for (let h = 0 as Halfedge; h < marks.length; h++) marks[h] = marksOf(mesh, h);
  return marks;
}

function cornerAttributesOf(mesh: Triangulation, given: readonly Attribute[]): Attribute[] {
  if (!(mesh instanceof TracedTriangulation && mesh.cornerRows)) return [];
  const extended = given.map((attribute) => mesh.cornerLineage.extend(attribute));
  return gatherAttributes(extended, mesh.cornerRows.subarray(0, 3 * mesh.faceSlots));
}

function trianglesOf({ mesh, triangles, efforts }: Patch, flaws: Uint8Array): CellBlock {
  const { cellAttributes, cornerAttributes } = withoutState(triangles);
  const sources = new Uint32Array(mesh.sources.buffer, 0, mesh.faceSlots);
  const block: CellBlock = {
    type: 'triangle',
    indices: new Uint32Array(mesh.origins.buffer, 0, 3 * mesh.faceSlots),
    cellAttributes: gatherAttributes(cellAttributes, sources),
    cornerAttributes: cornerAttributesOf(mesh, cornerAttributes),
  };
  const judged = withState(withState(block, 'marks', allMarks(mesh)), 'flaw', flaws);
  return withState(judged, 'effort', efforts.subarray(0, mesh.faceSlots));
}

/** As in Triangle: a new vertex has the marker of its line, or 0 if it is on none. */
function markNewVertices(mesh: Mesh, firstNew: number): void {
  const markers = findAttribute(mesh.vertexAttributes, 'label');
  if (markers?.size !== 1) return;
  const inherited = markers.values.slice();
  markers.values.fill(0, firstNew);
  const lines = findBlock(mesh, 'line');
  const ofLine = lines && findAttribute(lines.cellAttributes, 'label');
  lines?.indices.forEach((vertex, at) => {
    if (vertex < firstNew) return;
    markers.values[vertex] = ofLine ? ofLine.values[(at >> 1) * ofLine.size] : inherited[vertex];
  });
}

/** The patch as a draft again. The vertices that it had keep their indices. */
export function closePatch(patch: Patch, flaws: Uint8Array): Mesh {
  const { mesh, draft } = patch;
  const vertexAttributes =
    mesh instanceof TracedTriangulation
      ? draft.vertexAttributes.map((attribute) => mesh.vertexLineage.extend(attribute))
      : [];
  const vertices = { ...withoutNumbers(draft), positions: positionsOf(patch), vertexAttributes };
  let closed = withBlock(vertices, trianglesOf(patch, flaws));
  const lines = findBlock(closed, 'line');
  if (lines) closed = withBlock(closed, patch.splits.splitLines(lines, mesh));
  if (patch.settings.hasLines) markNewVertices(closed, countVertices(draft));
  return closed;
}
