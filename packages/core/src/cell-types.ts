/**
 * Corners are in VTK's order, and `code` is VTK's number where it has one.
 * `corners` is 0 where it varies. `linear` is the type that the leading corners form.
 */
export const CELL_TYPES = {
  vertex: { code: 1, dimension: 0, corners: 1, linear: 'vertex' },
  line: { code: 3, dimension: 1, corners: 2, linear: 'line' },
  triangle: { code: 5, dimension: 2, corners: 3, linear: 'triangle' },
  polygon: { code: 7, dimension: 2, corners: 0, linear: 'polygon' },
  quad: { code: 9, dimension: 2, corners: 4, linear: 'quad' },
  tetra: { code: 10, dimension: 3, corners: 4, linear: 'tetra' },
  hexahedron: { code: 12, dimension: 3, corners: 8, linear: 'hexahedron' },
  wedge: { code: 13, dimension: 3, corners: 6, linear: 'wedge' },
  pyramid: { code: 14, dimension: 3, corners: 5, linear: 'pyramid' },
  pentagonalPrism: { code: 15, dimension: 3, corners: 10, linear: 'pentagonalPrism' },
  hexagonalPrism: { code: 16, dimension: 3, corners: 12, linear: 'hexagonalPrism' },
  line3: { code: 21, dimension: 1, corners: 3, linear: 'line' },
  triangle6: { code: 22, dimension: 2, corners: 6, linear: 'triangle' },
  quad8: { code: 23, dimension: 2, corners: 8, linear: 'quad' },
  tetra10: { code: 24, dimension: 3, corners: 10, linear: 'tetra' },
  hexahedron20: { code: 25, dimension: 3, corners: 20, linear: 'hexahedron' },
  wedge15: { code: 26, dimension: 3, corners: 15, linear: 'wedge' },
  pyramid13: { code: 27, dimension: 3, corners: 13, linear: 'pyramid' },
  quad9: { code: 28, dimension: 2, corners: 9, linear: 'quad' },
  hexahedron27: { code: 29, dimension: 3, corners: 27, linear: 'hexahedron' },
  wedge18: { code: 32, dimension: 3, corners: 18, linear: 'wedge' },
  polyhedron: { code: 42, dimension: 3, corners: 0, linear: 'polyhedron' },
  pyramid14: { code: 200, dimension: 3, corners: 14, linear: 'pyramid' },
} as const;

export type CellType = keyof typeof CELL_TYPES;

/** In the order of their codes, which is the order of a mesh's blocks. */
export const CELL_TYPE_NAMES = Object.keys(CELL_TYPES) as readonly CellType[];

const TYPE_OF_CODE = new Map<number, CellType>(
  CELL_TYPE_NAMES.map((type) => [CELL_TYPES[type].code, type]),
);

export function cellTypeOfCode(code: number): CellType | undefined {
  return TYPE_OF_CODE.get(code);
}

export function isCellType(name: unknown): name is CellType {
  return CELL_TYPE_NAMES.includes(name as CellType);
}

/** The code of a face with this many corners; one corner is a vertex and two are a line. */
export function faceCode(corners: number): number {
  if (corners === 3) return CELL_TYPES.triangle.code;
  if (corners === 4) return CELL_TYPES.quad.code;
  if (corners > 4) return CELL_TYPES.polygon.code;
  return corners === 2 ? CELL_TYPES.line.code : CELL_TYPES.vertex.code;
}

/** The corners of each face of a solid, counter-clockwise seen from outside a right-handed one. */
// prettier-ignore
export const SOLID_FACES = {
  tetra: [[0, 1, 3], [1, 2, 3], [2, 0, 3], [0, 2, 1]],
  hexahedron: [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]],
  wedge: [[0, 1, 2], [3, 5, 4], [0, 3, 4, 1], [1, 4, 5, 2], [2, 5, 3, 0]],
  pyramid: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  pentagonalPrism: [
    [0, 4, 3, 2, 1], [5, 6, 7, 8, 9],
    [0, 1, 6, 5], [1, 2, 7, 6], [2, 3, 8, 7], [3, 4, 9, 8], [4, 0, 5, 9],
  ],
  hexagonalPrism: [
    [0, 5, 4, 3, 2, 1], [6, 7, 8, 9, 10, 11],
    [0, 1, 7, 6], [1, 2, 8, 7], [2, 3, 9, 8], [3, 4, 10, 9], [4, 5, 11, 10], [5, 0, 6, 11],
  ],
} as const;

export const dimensionOf = (type: CellType): number => CELL_TYPES[type].dimension;
