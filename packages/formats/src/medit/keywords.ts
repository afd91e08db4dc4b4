import { CELL_TYPES, type CellType } from '@meshpipe/core/internal';
import { sameOrder } from '../number-table.js';

/** The section that lists each type. */
export const KEYWORDS: ReadonlyMap<CellType, string> = new Map([
  ['line', 'Edges'],
  ['triangle', 'Triangles'],
  ['quad', 'Quadrilaterals'],
  ['tetra', 'Tetrahedra'],
  ['wedge', 'Prisms'],
  ['pyramid', 'Pyramids'],
  ['hexahedron', 'Hexahedra'],
  ['line3', 'EdgesP2'],
  ['triangle6', 'TrianglesP2'],
  ['quad9', 'QuadrilateralsQ2'],
  ['tetra10', 'TetrahedraP2'],
]);

/** By keyword in lower case, with the spellings of older programs. */
export const TYPE_OF_KEYWORD: ReadonlyMap<string, CellType> = new Map([
  ...Array.from(KEYWORDS, ([type, keyword]) => [keyword.toLowerCase(), type] as const),
  ['quadrangles', 'quad'],
  ['pentahedra', 'wedge'],
  ['hexaedra', 'hexahedron'],
]);

/** A prism's first triangle faces inwards, and a wedge's outwards. */
export function orderOf(type: CellType): number[] {
  return type === 'wedge' ? [0, 2, 1, 3, 5, 4] : sameOrder(CELL_TYPES[type].corners);
}
