import { NONE } from '@meshpipe/core/internal';

/**
 * The connectivity of triangles or of quads, however it is stored. A corner also stands for the
 * edge from its vertex to the next. Vertices keep the mesh's numbers, and -1 means none.
 */
export interface CornerTable {
  readonly vertexCount: number;
  readonly faceCount: number;
  /** Faces are numbered below this. A sorted table leaves gaps: see `hasFace` and `eachFace`. */
  readonly faceLimit: number;
  readonly cornersPerFace: 3 | 4;
  /** The bytes of the arrays that hold the connectivity. */
  readonly byteLength: number;
  hasFace(face: number): boolean;
  vertex(corner: number): number;
  face(corner: number): number;
  next(corner: number): number;
  previous(corner: number): number;
  /** The vertex's next corner counter-clockwise, over the edge that arrives. -1 at a border. */
  swing(corner: number): number;
  /** The other corners of the face follow it, with consecutive numbers. */
  firstCorner(face: number): number;
  /** A corner at the vertex, or -1 if no face uses it. */
  cornerOf(vertex: number): number;
  /** One corner in each fan of the vertex. Only a pinched vertex has several. */
  fanCornersOf(vertex: number): number[];
}

export const nextOf = (corner: number, sides: number): number =>
  corner % sides === sides - 1 ? corner - sides + 1 : corner + 1;

export const previousOf = (corner: number, sides: number): number =>
  corner % sides === 0 ? corner + sides - 1 : corner - 1;

/** The corner that runs the same edge the other way, or -1 at a border. */
export const twinCorner = (table: CornerTable, corner: number): number =>
  table.swing(table.next(corner));

/** Undoes `swing`. -1 at a border. */
export function unswingCorner(table: CornerTable, corner: number): number {
  const twin = twinCorner(table, corner);
  return twin === NONE ? NONE : table.next(twin);
}

/** The tip of the triangle to the left, as seen from the corner's far edge. -1 at a border. */
export function leftCorner(table: CornerTable, corner: number): number {
  const swung = table.swing(corner);
  return swung === NONE ? NONE : table.previous(swung);
}

/** The tip of the triangle to the right. -1 at a border. */
export const rightCorner = (table: CornerTable, corner: number): number =>
  leftCorner(table, table.next(corner));

/** The tip of the triangle beyond the corner's far edge. -1 at a border. */
export const oppositeCorner = (table: CornerTable, corner: number): number =>
  leftCorner(table, table.previous(corner));

export function* eachFace(table: CornerTable): Generator<number> {
  for (let face = 0; face < table.faceLimit; face++) if (table.hasFace(face)) yield face;
}

export function* eachCorner(table: CornerTable): Generator<number> {
  for (const face of eachFace(table)) {
    for (let i = 0; i < table.cornersPerFace; i++) yield table.firstCorner(face) + i;
  }
}
