// What polygons take from their triangles. Halfedges are corners, as in fixed-edges.ts.
import {
  gatherRows,
  isScratch,
  mergeRows,
  type CellBlock,
  type Groups,
} from '@meshpipe/core/internal';
import { faceOf } from '@meshpipe/directed-edge';
import { normalAlong } from '@meshpipe/geometry/internal';
import { counterClockwise, type Halfedge } from '@meshpipe/halfedge';
import { FRONTIER, type Labelled } from './edge-classes.js';
import type { Polygons } from './tracer.js';

/**
 * The corners of triangles that make up each corner of the polygons. Their order follows from the
 * polygon alone, so sums over them have the same bits in any chunk.
 */
function cornerGroups({ mesh, classes }: Labelled, { offsets, sides }: Polygons): Groups {
  const starts = new Uint32Array(sides.length + 1);
  const members = new Uint32Array(3 * (sides.length - 2 * (offsets.length - 1)));
  let count = 0;
  for (let corner = 0; corner < sides.length; corner++) {
    let h = sides[corner] as Halfedge;
    members[count++] = h;
    while (!(classes[mesh.previous(h)] & FRONTIER)) {
      h = counterClockwise(mesh, h);
      members[count++] = h;
    }
    starts[corner + 1] = count;
  }
  return { starts, members };
}

/** The triangles of each polygon, each of them three times: once for each corner. */
function triangleGroups(corners: Groups, { offsets }: Polygons): Groups {
  return {
    starts: gatherRows(corners.starts, 1, offsets),
    members: corners.members.map((h) => faceOf(h as Halfedge)),
  };
}

/** Twice the area of the triangle of each corner. */
function areasAt({ mesh, positions }: Labelled, corners: Uint32Array): Float64Array {
  const areas = new Float64Array(corners.length);
  for (let i = 0; i < corners.length; i++) {
    const h = corners[i] as Halfedge;
    const b = mesh.origin(mesh.next(h));
    const c = mesh.origin(mesh.previous(h));
    areas[i] = Math.abs(normalAlong(positions, mesh.origin(h), b, c, 2));
  }
  return areas;
}

/** The polygons as cells. Labels are inherited, and other attributes are averaged by area. */
export function polygonBlock(labelled: Labelled, polygons: Polygons, source: CellBlock): CellBlock {
  const { cellAttributes } = source;
  const cornerAttributes = source.cornerAttributes.filter((attribute) => !isScratch(attribute));
  const block = { type: 'polygon', indices: polygons.indices, offsets: polygons.offsets } as const;
  if (cellAttributes.length + cornerAttributes.length === 0) {
    return { ...block, cellAttributes, cornerAttributes };
  }
  const corners = cornerGroups(labelled, polygons);
  const triangles = triangleGroups(corners, polygons);
  const weights = areasAt(labelled, corners.members);
  return {
    ...block,
    cellAttributes: cellAttributes.map((attribute) => mergeRows(attribute, triangles, weights)),
    cornerAttributes: cornerAttributes.map((attribute) => mergeRows(attribute, corners, weights)),
  };
}

/** The triangles of each polygon. One with k + 2 corners has k. */
export function trianglesOfPolygons(labelled: Labelled, polygons: Polygons): Groups {
  const firstCorners = cornerGroups(labelled, polygons).members.filter((h) => h % 3 === 0);
  return {
    starts: polygons.offsets.map((offset, polygon) => offset - 2 * polygon),
    members: firstCorners.map((h) => faceOf(h as Halfedge)),
  };
}
