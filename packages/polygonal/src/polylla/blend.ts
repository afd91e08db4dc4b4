// What polygons take from their triangles. Halfedges are corners, as in fixed-edges.ts.
import {
  blendRows,
  gatherRows,
  isScratch,
  type Attribute,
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
export function cornerGroups({ mesh, classes }: Labelled, { offsets, sides }: Polygons): Groups {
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

/** Scales the weights of each group to a sum of 1, unless all are 0. */
function sharesOf(weights: Float64Array, starts: Uint32Array): Float64Array {
  const shares = new Float64Array(weights.length);
  for (let group = 0; group + 1 < starts.length; group++) {
    const end = starts[group + 1];
    let total = 0;
    for (let at = starts[group]; at < end; at++) total += weights[at];
    for (let at = starts[group]; at < end && total > 0; at++) shares[at] = weights[at] / total;
  }
  return shares;
}

/** One row for each group of rows. A label is that of the first. */
function mergeRows(
  attribute: Attribute,
  { starts, members }: Groups,
  weights: Float64Array,
): Attribute {
  const firsts = gatherRows(members, 1, starts.subarray(0, -1));
  const merged = { ...attribute, values: attribute.values.slice() };
  if (attribute.blend !== 'inherit') {
    const rows = new Int32Array(members);
    const shares = sharesOf(weights, starts);
    firsts.forEach((first, group) => {
      const start = starts[group];
      const end = starts[group + 1];
      blendRows(merged, rows.subarray(start, end), shares.subarray(start, end), first);
    });
  }
  return { ...attribute, values: gatherRows(merged.values, attribute.size, firsts) };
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
