// A polygon gets its number only when its place in the output is known. Until then it lists the
// numbers of its k triangles on the first k of its k + 2 corners, and so takes them wherever it goes.
import {
  MeshpipeError,
  NONE,
  blockLength,
  cornerOffsets,
  createAttribute,
  findAttribute,
  type CellBlock,
} from '@meshpipe/core/internal';
import { faceOf } from '@meshpipe/directed-edge';
import type { Halfedge } from '@meshpipe/halfedge';
import { cornerGroups } from './blend.js';
import type { Labelled } from './edge-classes.js';
import type { Polygons } from './tracer.js';

/** No file can give an attribute this name. */
const TRIANGLES = 'triangles\0';

export function nothingToMap(): MeshpipeError {
  const fault = "--map numbers the input's triangles, so it must have those and no other faces";
  return new MeshpipeError('input', `${fault}; run triangulate first`);
}

/** @param numbers The number of each triangle. */
export function listTriangles(
  block: CellBlock,
  labelled: Labelled,
  polygons: Polygons,
  numbers: Float64Array,
): CellBlock {
  const { starts, members } = cornerGroups(labelled, polygons);
  const { offsets } = polygons;
  const listed = new Float64Array(block.indices.length);
  for (let polygon = 0; polygon + 1 < offsets.length; polygon++) {
    let corner = offsets[polygon];
    for (let at = starts[corner]; at < starts[offsets[polygon + 1]]; at++) {
      if (members[at] % 3 === 0) listed[corner++] = numbers[faceOf(members[at] as Halfedge)];
    }
  }
  const list = createAttribute(TRIANGLES, 1, listed, 'inherit');
  return { ...block, cornerAttributes: [...block.cornerAttributes, list] };
}

/** Pairs of a triangle and its polygon. @param first The number of the block's first polygon. */
export function listedPairs(block: CellBlock, first: number): Float64Array {
  const listed = findAttribute(block.cornerAttributes, TRIANGLES)?.values;
  if (!listed) throw new Error('the polygons do not list their triangles');
  const offsets = cornerOffsets(block);
  const pairs = new Float64Array(2 * (listed.length - 2 * blockLength(block)));
  for (let polygon = 0, at = 0; at < pairs.length; polygon++) {
    for (let corner = offsets[polygon]; corner < offsets[polygon + 1] - 2; corner++) {
      pairs[at++] = listed[corner];
      pairs[at++] = first + polygon;
    }
  }
  return pairs;
}

/** Like `listedPairs`, for triangles that are in no polygon. */
export function droppedPairs(triangles: Float64Array): Float64Array {
  return new Float64Array(2 * triangles.length).map((_, i) => (i % 2 ? NONE : triangles[i >> 1]));
}

export function withoutList(block: CellBlock): CellBlock {
  const cornerAttributes = block.cornerAttributes.filter(({ name }) => name !== TRIANGLES);
  return { ...block, cornerAttributes };
}
