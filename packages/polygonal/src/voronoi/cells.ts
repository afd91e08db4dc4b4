// The traced cells as a mesh, with their attributes and the marked segments.
import {
  Growable,
  NONE,
  convertArray,
  createAttribute,
  createBlock,
  gatherAttributes,
  gatherRows,
  joinBlocks,
  keepVertices,
  usedVertexFlags,
  withAttributes,
  type CellBlock,
  type Submesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { clipToBox, type Box, type Polygons } from './box.js';
import type { Diagram } from './diagram.js';
import { lineAlong, type Primal } from './primal.js';
import { CellTracer } from './tracer.js';

export interface CellSettings {
  /** The z of the cells. */
  readonly height: number;
  readonly box?: Box;
}

/** `sources` are the nodes of the diagram; those beyond its last are on the box. */
export interface Cells extends Submesh {
  readonly tracedCorners: Uint8Array;
}

function areasOf({ xy: { values: xy }, corners, offsets }: Polygons): Float64Array {
  const areas = new Float64Array(offsets.length - 1);
  for (let cell = 0; cell < areas.length; cell++) {
    const o = 2 * corners[offsets[cell]];
    for (let at = offsets[cell] + 2; at < offsets[cell + 1]; at++) {
      const a = 2 * corners[at - 1];
      const b = 2 * corners[at];
      const forward = (xy[a] - xy[o]) * (xy[b + 1] - xy[o + 1]);
      areas[cell] += (forward - (xy[a + 1] - xy[o + 1]) * (xy[b] - xy[o])) / 2;
    }
  }
  return areas;
}

function polygonBlock({ source, triangles, mesh }: Primal, polygons: Polygons): CellBlock {
  const sites = new Uint32Array(gatherRows(mesh.origins, 1, polygons.starts));
  const faces = polygons.starts.map((h) => faceOf(h as Halfedge));
  const own = [
    createAttribute('site', 3, convertArray(gatherRows(source.positions, 3, sites), 'float64')),
    createAttribute('area', 1, areasOf(polygons)),
  ];
  const ofRegion = withAttributes(
    own,
    gatherAttributes(triangles.cellAttributes, faces),
    'region_',
  );
  return {
    ...createBlock('polygon', polygons.corners, polygons.offsets),
    cellAttributes: withAttributes(
      ofRegion,
      gatherAttributes(source.vertexAttributes, sites),
      'site_',
    ),
  };
}

/**
 * Each line in pieces, from corner to corner. It goes with the face on its left, if there is one.
 */
function lineBlock(primal: Primal, tracer: CellTracer, isOwned: Uint8Array): CellBlock {
  const { mesh, lines } = primal;
  const indices = new Growable(new Uint32Array(16));
  const sources = new Growable(new Uint32Array(16));
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const line = lineAlong(primal, h);
    if (line === NONE || !isOwned[faceOf(h)]) continue;
    const from = lines.indices[2 * line];
    if (from !== mesh.origin(h) && mesh.twin(h) !== NO_HALFEDGE) continue;
    const corners = tracer.along(h, from, lines.indices[2 * line + 1]);
    for (let at = 1; at < corners.length; at++) {
      indices.push(corners[at - 1]);
      indices.push(corners[at]);
      sources.push(line);
    }
  }
  const cellAttributes = gatherAttributes(lines.cellAttributes, sources.view());
  return { ...createBlock('line', indices.view()), cellAttributes };
}

function inPlane(xy: Float64Array, height: number): Float64Array {
  const positions = new Float64Array((3 * xy.length) / 2).fill(height);
  for (let from = 0, to = 0; from < xy.length; from += 2, to += 3) {
    // Adding 0 turns -0 into 0, so equal corners have equal bits.
    positions[to] = xy[from] + 0;
    positions[to + 1] = xy[from + 1] + 0;
  }
  return positions;
}

/** The cells and the lines that go with the flagged faces. */
export function traceCells(
  primal: Primal,
  diagram: Diagram,
  isOwned: Uint8Array,
  { height, box }: CellSettings,
): Cells {
  const tracer = new CellTracer(diagram);
  tracer.traceAll(isOwned);
  const traced = {
    xy: diagram.nodes.xy,
    corners: tracer.corners.view(),
    offsets: tracer.offsets.view(),
    starts: tracer.starts.view(),
  };
  const polygons = box ? clipToBox(traced, box) : traced;
  const mesh = {
    positions: inPlane(polygons.xy.view(), height),
    vertexAttributes: [],
    cells: joinBlocks([lineBlock(primal, tracer, isOwned), polygonBlock(primal, polygons)]),
  };
  return { ...keepVertices(mesh, usedVertexFlags(mesh)), tracedCorners: tracer.tracedCorners };
}
