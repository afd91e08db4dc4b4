import { CELL_TYPES, cellTypeOfCode } from '@meshpipe/core/internal';
import type { StoredArray } from './stored-array.js';

/** VTK's types that are not ours, and become others. */
export const EMPTY_CELL = 0;
export const POLY_VERTEX = 2;
export const POLY_LINE = 4;
export const TRIANGLE_STRIP = 6;
export const PIXEL = 8;
export const VOXEL = 11;
/** Ours, for PolyData's polygons: a triangle, a quad or a polygon, by its count of corners. */
export const ANY_FACE = -1;

/** PolyData's lists, in the order in which its cell data counts them. */
export const POLY_DATA_LISTS = [
  { keyword: 'VERTICES', element: 'verts', type: POLY_VERTEX },
  { keyword: 'LINES', element: 'lines', type: POLY_LINE },
  { keyword: 'POLYGONS', element: 'polys', type: ANY_FACE },
  { keyword: 'TRIANGLE_STRIPS', element: 'strips', type: TRIANGLE_STRIP },
] as const;

/** The corners of each code that VTK and we share, or 0 where they vary or the code is not shared. */
export const CORNERS_OF_CODE = Uint8Array.from({ length: 256 }, (_, code) => {
  const type = cellTypeOfCode(code);
  return type && type !== 'pyramid14' ? CELL_TYPES[type].corners : 0;
});

/**
 * Each polyhedron as a count of faces, then each face as a count and its vertices. A cell's part
 * ends at its value in `ends`, which is -1 or the end before for other cells.
 */
export interface FaceStream {
  readonly stream: StoredArray;
  readonly ends: StoredArray;
}

/** The faces as a list of their own, and for each cell the numbers of its faces. */
export interface FaceTable {
  readonly corners: StoredArray;
  readonly cornerEnds: StoredArray;
  readonly faces: StoredArray;
  readonly faceEnds: StoredArray;
}

/** Cells as VTK stores them. */
export interface CellList {
  readonly connectivity: StoredArray;
  /** Where each cell ends in `connectivity`. */
  readonly ends: StoredArray;
  /** The type of each cell, or of all. */
  readonly types: StoredArray | number;
  /** Without it, `connectivity` has the face stream of a polyhedron, as in legacy files. */
  readonly polyhedra?: FaceStream | FaceTable;
}
