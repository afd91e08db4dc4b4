import { CELL_TYPES, type CellType } from '@meshpipe/core/internal';
import { sameOrder } from '../number-table.js';

export interface ElementType {
  /** Gmsh's number for it. */
  readonly number: number;
  readonly type: CellType;
  readonly code: number;
  readonly dimension: number;
  /** Corner `k` of the cell is node `order[k]` of the element. */
  readonly order: Uint8Array;
}

// prettier-ignore
const HEXAHEDRON = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26,
];
/** A prism's first triangle faces inwards, and a wedge's outwards. */
const WEDGE = [0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10, 16, 17, 15];
const PYRAMID = [0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12, 13];
const TETRA = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8];

/** By the linear type. A cell with fewer nodes takes the start of the list. */
const ORDERS: Partial<Record<CellType, number[]>> = {
  tetra: TETRA,
  hexahedron: HEXAHEDRON,
  wedge: WEDGE,
  pyramid: PYRAMID,
};

/** In the order of Gmsh's numbers, from 1. */
// prettier-ignore
export const HELD_TYPES: readonly CellType[] = [
  'line', 'triangle', 'quad', 'tetra', 'hexahedron', 'wedge', 'pyramid',
  'line3', 'triangle6', 'quad9', 'tetra10', 'hexahedron27', 'wedge18', 'pyramid14',
  'vertex', 'quad8', 'hexahedron20', 'wedge15', 'pyramid13',
];

const ELEMENT_TYPES = HELD_TYPES.map((type, index): ElementType => {
  const { code, dimension, corners, linear } = CELL_TYPES[type];
  const order = Uint8Array.from(ORDERS[linear]?.slice(0, corners) ?? sameOrder(corners));
  return { number: index + 1, type, code, dimension, order };
});

/** Has holes for the cells that Gmsh lacks. */
export const TYPE_OF_CODE: ElementType[] = [];
for (const type of ELEMENT_TYPES) TYPE_OF_CODE[type.code] = type;

export function elementTypeNumbered(number: number): ElementType | undefined {
  return ELEMENT_TYPES[number - 1];
}

export function unknownType(number: number): string {
  return `element type ${number} is not one of first or second order; mesh with -order 1 or 2`;
}
