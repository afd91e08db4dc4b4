// The side of a second-order cell is of second order too. In VTK's order the corners are followed
// by a node for each edge, and then by one for each quadrilateral face.
import {
  CELL_TYPES,
  Growable,
  dimensionOf,
  faceCode,
  type CellType,
} from '@meshpipe/core/internal';
import { cornerLists } from '../tables/reference-cells.js';
import type { Sides } from './sides.js';

export interface TypedSides extends Sides {
  readonly typeCodes: Uint8Array;
}

/** By their corners. */
const CURVED_TYPES: Partial<Record<number, CellType>> = {
  3: 'line3',
  6: 'triangle6',
  8: 'quad8',
  9: 'quad9',
};

/** For each side of a second-order face or solid, its corners and then its further nodes. */
function curvedSides(type: CellType): number[][] {
  const { corners: nodeCount, linear } = CELL_TYPES[type];
  const edges = cornerLists(type, 1) ?? [];
  const firstMiddle = CELL_TYPES[linear].corners;
  const middle = (a: number, b: number): number =>
    firstMiddle + edges.findIndex((edge) => edge.includes(a) && edge.includes(b));
  let center = firstMiddle + edges.length;
  return (cornerLists(type, dimensionOf(type) - 1) ?? []).map((side) => {
    if (side.length === 2) return [...side, middle(side[0], side[1])];
    const middles = side.map((corner, i) => middle(corner, side[(i + 1) % side.length]));
    return [...side, ...middles, ...(side.length === 4 && center < nodeCount ? [center++] : [])];
  });
}

/** Gives each side its type, and the nodes that go with it. One that lost a corner stays linear. */
export function withTypes(sides: Sides, type: CellType): TypedSides {
  const { cells, places } = sides;
  const typeCodes = new Uint8Array(cells.length);
  for (let side = 0; side < cells.length; side++) {
    typeCodes[side] = faceCode(sides.offsets[side + 1] - sides.offsets[side]);
  }
  const { linear, dimension, corners: nodeCount } = CELL_TYPES[type];
  if (linear === type || dimension < 2) return { ...sides, typeCodes };

  const nodesOf = curvedSides(type);
  const offsets = new Uint32Array(cells.length + 1);
  const corners = new Growable(new Uint32Array(64));
  for (let side = 0; side < cells.length; side++) {
    const nodes = nodesOf[places[side]];
    const curved = CELL_TYPES[CURVED_TYPES[nodes.length] ?? 'polygon'];
    if (CELL_TYPES[curved.linear].code === typeCodes[side]) {
      typeCodes[side] = curved.code;
      for (const node of nodes) corners.push(nodeCount * cells[side] + node);
    } else {
      corners.append(sides.corners.subarray(sides.offsets[side], sides.offsets[side + 1]));
    }
    offsets[side + 1] = corners.length;
  }
  return { cells, places, offsets, corners: corners.view(), typeCodes };
}
