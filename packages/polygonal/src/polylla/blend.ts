// What polygons take from their triangles. Halfedges are corners, as in fixed-edges.ts.
import {
  allocateLike,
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

/** The weighted mean of one component over a group. Where all agree, it is exactly their value. */
// prettier-ignore
function meanOf(
  { values, size }: Attribute, component: number,
  { starts, members }: Groups, group: number, weights: Float64Array,
): number {
  const first = values[size * members[starts[group]] + component];
  let sum = 0;
  let total = 0;
  for (let at = starts[group]; at < starts[group + 1]; at++) {
    const value = values[size * members[at] + component];
    if (value !== first) sum += weights[at] * (value - first);
    total += weights[at];
  }
  return total > 0 ? first + sum / total : first;
}

function normalize(row: Float64Array): void {
  let squared = 0;
  for (let k = 0; k < row.length; k++) squared += row[k] * row[k];
  if (squared > 0) for (let k = 0; k < row.length; k++) row[k] /= Math.sqrt(squared);
}

/** One row for each group of rows. */
function blendRows(attribute: Attribute, groups: Groups, weights: Float64Array): Attribute {
  const { values, size, blend } = attribute;
  const groupCount = groups.starts.length - 1;
  if (blend === 'inherit') {
    const firsts = gatherRows(groups.members, 1, groups.starts.subarray(0, groupCount));
    return { ...attribute, values: gatherRows(values, size, firsts) };
  }
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  const blended = allocateLike(values, size * groupCount);
  const row = new Float64Array(size);
  for (let group = 0; group < groupCount; group++) {
    for (let k = 0; k < size; k++) row[k] = meanOf(attribute, k, groups, group, weights);
    if (blend === 'normalize' && isFloat) normalize(row);
    for (let k = 0; k < size; k++)
      blended[size * group + k] = isFloat ? row[k] : Math.round(row[k]);
  }
  return { ...attribute, values: blended };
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
    cellAttributes: cellAttributes.map((attribute) => blendRows(attribute, triangles, weights)),
    cornerAttributes: cornerAttributes.map((attribute) => blendRows(attribute, corners, weights)),
  };
}
