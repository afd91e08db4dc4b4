import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  concatArrays,
  cornerOffsets,
  gatherAttributes,
  gatherRows,
  narrowType,
  typeCodesOf,
  type CellBatch,
  type CellType,
} from '@meshpipe/core/internal';
import { blendEnds } from '../midpoints.js';
import type { LocalEntities } from '../tables/local-entities.js';

/** The type with a node on each edge. Those nodes follow the corners, in the order of the edges. */
export const QUADRATIC_TYPES: Readonly<Partial<Record<CellType, CellType>>> = {
  vertex: 'vertex',
  line: 'line3',
  triangle: 'triangle6',
  quad: 'quad8',
  tetra: 'tetra10',
  hexahedron: 'hexahedron20',
  wedge: 'wedge15',
  pyramid: 'pyramid13',
};

const QUADRATIC_CODES = new Uint8Array(256);
for (const type of CELL_TYPE_NAMES) {
  QUADRATIC_CODES[CELL_TYPES[type].code] = CELL_TYPES[QUADRATIC_TYPES[type] ?? type].code;
}

/** @param middles The vertex on each of the cells' `edges`. */
export function withEdgeNodes(
  cells: CellBatch,
  edges: LocalEntities,
  middles: Uint32Array | Float64Array,
): CellBatch {
  const { starts } = edges;
  const corners = cornerOffsets(cells);
  const cornerCount = cells.indices.length;
  // Places among the old corners and then the edges.
  const nodes = new Uint32Array(cornerCount + middles.length);
  for (let cell = 0, at = 0; at < nodes.length; cell++) {
    for (let corner = corners[cell]; corner < corners[cell + 1]; corner++) nodes[at++] = corner;
    for (let slot = starts[cell]; slot < starts[cell + 1]; slot++) nodes[at++] = cornerCount + slot;
  }
  const nodeAttributes = cells.cornerAttributes.map((attribute) => ({
    ...attribute,
    values: concatArrays([attribute.values, blendEnds(attribute, edges.corners).values]),
  }));
  return narrowType({
    ...cells,
    type: 'mixed',
    typeCodes: typeCodesOf(cells).map((code) => QUADRATIC_CODES[code]),
    offsets: corners.map((corner, cell) => corner + starts[cell]),
    indices: gatherRows(concatArrays([cells.indices, middles]), 1, nodes),
    cornerAttributes: gatherAttributes(nodeAttributes, nodes),
  });
}
