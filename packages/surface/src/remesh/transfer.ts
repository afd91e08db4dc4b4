// From a workpiece back to a mesh, with the attributes that the source has where it now lies.
import {
  NONE,
  countVertices,
  gatherAttributes,
  gatherRows,
  indicesWhere,
  invertOrder,
  renameVertices,
  type Attribute,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE } from '@meshpipe/directed-edge';
import {
  FIXED,
  ON_LINE,
  PENDING,
  STRAY,
  marksOf,
  trianglesOf,
  withMarks,
  withTriangles,
  withoutMarks,
  type Marks,
} from './marks.js';
import { Resampler, weighCorners } from './sample.js';
import { Vector } from './vectors.js';
import { HELD, MOVED, type Workpiece } from './workpiece.js';

class Transfer {
  private readonly work: Workpiece;
  private readonly point = new Vector();
  private readonly vertices = new Int32Array(3);
  private readonly corners = new Int32Array(3);
  private readonly weights = new Float64Array(3);

  constructor(work: Workpiece) {
    this.work = work;
  }

  toVertices(attributes: readonly Attribute[], kept: Uint32Array): Attribute[] {
    if (attributes.length === 0) return [];
    const { topology, states, anchors, source } = this.work;
    const rows = new Resampler(attributes, source.positions.length / 3, kept.length);
    kept.forEach((vertex, row) => {
      if (!(states[vertex] & MOVED)) return rows.copy(vertex, row);
      this.locate(vertex, anchors[topology.firstOutgoing(vertex)]);
      rows.blend(this.vertices, this.weights, row);
    });
    return rows.attributes();
  }

  toCorners(attributes: readonly Attribute[], faces: Uint32Array): Attribute[] {
    if (attributes.length === 0) return [];
    const { topology, states, anchors, source } = this.work;
    const rows = new Resampler(attributes, source.origins.length, 3 * faces.length);
    for (let row = 0; row < 3 * faces.length; row++) {
      const h = 3 * faces[Math.floor(row / 3)] + (row % 3);
      const vertex = topology.origins[h];
      this.locate(vertex, anchors[h]);
      const own = states[vertex] & MOVED ? NONE : this.vertices.indexOf(vertex);
      if (own === NONE) rows.blend(this.corners, this.weights, row);
      else rows.copy(this.corners[own], row);
    }
    return rows.attributes();
  }

  /** A face takes the values of the one under its centre. */
  toFaces(attributes: readonly Attribute[], faces: Uint32Array): Attribute[] {
    if (attributes.length === 0) return [];
    const { point } = this;
    const { topology, positions, anchors, source } = this.work;
    const under = faces.map((face) => {
      point.set(0, 0, 0);
      for (let k = 0; k < 3; k++) point.addVertex(positions, topology.origins[3 * face + k], 1 / 3);
      return source.project(point, anchors[3 * face]);
    });
    return gatherAttributes(attributes, under);
  }

  private locate(vertex: number, face: number): void {
    const { source, positions } = this.work;
    for (let k = 0; k < 3; k++) {
      this.corners[k] = 3 * face + k;
      this.vertices[k] = source.origins[3 * face + k];
    }
    this.point.setToVertex(positions, vertex);
    weighCorners(source.positions, this.vertices, this.point, this.weights);
  }
}

/** Those in use, and those that the input did not use either. */
function keptVertices({ topology, states, source }: Workpiece): Uint32Array {
  const isKept = new Uint8Array(topology.vertexSlots).fill(1, 0, source.positions.length / 3);
  for (const vertex of source.origins) if (vertex !== NONE) isKept[vertex] = 0;
  for (let vertex = 0; vertex < isKept.length; vertex++) {
    if (topology.firstOutgoing(vertex) !== NO_HALFEDGE || states[vertex] & HELD) isKept[vertex] = 1;
  }
  return indicesWhere(isKept);
}

/** @param isOnInput Whether the source is the input itself, or else moved vertices are stray. */
function marksAfter(
  work: Workpiece,
  before: Marks,
  kept: Uint32Array,
  faces: Uint32Array,
  isOnInput: boolean,
): Marks {
  const states = new Uint8Array(kept.length);
  const facings = new Int8Array(3 * kept.length);
  const normal = new Vector();
  kept.forEach((vertex, row) => {
    states[row] = work.states[vertex] & (ON_LINE | FIXED | PENDING | STRAY);
    if (work.states[vertex] & MOVED && !isOnInput) {
      states[row] |= STRAY;
      work.normalAt(vertex, normal).scale(127 / normal.length());
      facings[3 * row] = normal.x;
      facings[3 * row + 1] = normal.y;
      facings[3 * row + 2] = normal.z;
    } else if (states[row] & STRAY) {
      for (let k = 0; k < 3; k++) facings[3 * row + k] = before.facings[3 * vertex + k];
    }
  });
  const lines = gatherRows(work.lines, 3, faces);
  const features = new Uint8Array(lines.length);
  for (let h = 0; h < lines.length; h++)
    if (lines[h] !== NONE) features[h] = before.features[lines[h]];
  return { features, states, facings, sizes: gatherRows(work.sizes, 1, kept) };
}

export interface Remeshed {
  /** With its marks. */
  readonly mesh: Mesh;
  /** For each vertex, the one that it was before the edits, or NONE. */
  readonly sources: Int32Array;
}

export function toMesh(work: Workpiece, marked: Mesh, isOnInput: boolean): Remeshed {
  const before = withoutMarks(marked);
  const { cellAttributes, cornerAttributes } = trianglesOf(before);
  const transfer = new Transfer(work);
  const faces = work.topology.liveFaces();
  const kept = keptVertices(work);
  const triangles: CellBlock = {
    type: 'triangle',
    indices: new Uint32Array(gatherRows(work.topology.origins, 3, faces)),
    cellAttributes: transfer.toFaces(cellAttributes, faces),
    cornerAttributes: transfer.toCorners(cornerAttributes, faces),
  };
  const renamed = invertOrder(kept, work.topology.vertexSlots);
  const positions = gatherRows(work.positions, 3, kept);
  const mesh = {
    positions: before.positions instanceof Float32Array ? new Float32Array(positions) : positions,
    vertexAttributes: transfer.toVertices(before.vertexAttributes, kept),
    cells: withTriangles(before, triangles).cells.map((block) => renameVertices(block, renamed)),
    metadata: before.metadata,
  };
  const count = countVertices(before);
  return {
    mesh: withMarks(mesh, marksAfter(work, marksOf(marked), kept, faces, isOnInput)),
    sources: new Int32Array(kept).map((vertex) => (vertex < count ? vertex : NONE)),
  };
}
