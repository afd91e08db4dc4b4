// The vertices, edges and faces of each type of cell, as lists of its corners.
import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  MeshpipeError,
  SOLID_FACES,
  dimensionOf,
  type CellType,
} from '@meshpipe/core/internal';

/**
 * `native` keeps each cell's corners, and lists its edges in VTK's order and its faces outwards.
 * `ufc` sorts a simplex's corners by number, and lists its entities by the corners that they lack.
 */
export type Ordering = 'native' | 'ufc';

export type CornerLists = readonly (readonly number[])[];

/** The entities of each dimension up to the cell's own. */
type ReferenceCell = readonly CornerLists[];

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const ring = (sides: number, first = 0): CornerLists =>
  upTo(sides).map((i) => [first + i, first + ((i + 1) % sides)]);
const cone = (sides: number): CornerLists => [
  ...ring(sides),
  ...upTo(sides).map((i) => [i, sides]),
];
const prism = (sides: number): CornerLists => [
  ...ring(sides),
  ...ring(sides, sides),
  ...upTo(sides).map((i) => [i, i + sides]),
];

function reference(corners: number, ...between: CornerLists[]): ReferenceCell {
  return [upTo(corners).map((corner) => [corner]), ...between, [upTo(corners)]];
}

// prettier-ignore
const REFERENCE_CELLS: Record<Ordering, Partial<Record<CellType, ReferenceCell>>> = {
  native: {
    vertex: [[[0]]],
    line: reference(2),
    triangle: reference(3, ring(3)),
    quad: reference(4, ring(4)),
    tetra: reference(4, cone(3), SOLID_FACES.tetra),
    pyramid: reference(5, cone(4), SOLID_FACES.pyramid),
    wedge: reference(6, prism(3), SOLID_FACES.wedge),
    hexahedron: reference(8, prism(4), SOLID_FACES.hexahedron),
    pentagonalPrism: reference(10, prism(5), SOLID_FACES.pentagonalPrism),
    hexagonalPrism: reference(12, prism(6), SOLID_FACES.hexagonalPrism),
  },
  ufc: {
    vertex: [[[0]]],
    line: reference(2),
    triangle: reference(3, [[1, 2], [0, 2], [0, 1]]),
    tetra: reference(
      4,
      [[2, 3], [1, 3], [1, 2], [0, 3], [0, 2], [0, 1]],
      [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]],
    ),
  },
};

/** The dimension of each type, by its code. */
export const DIMENSION_OF_CODE = new Uint8Array(256);
for (const type of CELL_TYPE_NAMES) DIMENSION_OF_CODE[CELL_TYPES[type].code] = dimensionOf(type);

export function topDimension(types: readonly CellType[]): number {
  return Math.max(0, ...types.map(dimensionOf));
}

/** Undefined for polygons and polyhedra. A second-order cell has those of its linear form. */
export function cornerLists(
  type: CellType,
  dimension: number,
  ordering: Ordering = 'native',
): CornerLists | undefined {
  return REFERENCE_CELLS[ordering][CELL_TYPES[type].linear]?.[dimension];
}

/** Checks the option, and that it is defined for cells of these types. */
export function checkOrdering(ordering: Ordering, types: readonly CellType[] = []): void {
  if (ordering !== 'native' && ordering !== 'ufc') {
    throw new MeshpipeError('usage', `--ordering must be native or ufc, not "${String(ordering)}"`);
  }
  const misfit = ordering === 'ufc' && types.find((type) => !cornerLists(type, 0, 'ufc'));
  if (!misfit) return;
  const fault = `the UFC ordering is for lines, triangles and tetrahedra, not ${misfit} cells`;
  throw new MeshpipeError('input', `${fault}; use the native one`);
}
