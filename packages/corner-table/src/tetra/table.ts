import { endCorner, nextWedge, previousWedge, wedgeFrom, type Wedge } from './wedge.js';

/** A wedge takes four bits beside its tetrahedron, and must stay a positive 32-bit integer. */
export const MAX_TETRAHEDRA = 2 ** 27;

/**
 * The connectivity of tetrahedra, however it is stored. Tetrahedron `t` owns corners `4t` to
 * `4t + 3`, and a corner also stands for the face across from it.
 */
export interface TetraTable {
  readonly vertexCount: number;
  readonly tetraCount: number;
  /** The bytes of the arrays that hold the connectivity. */
  readonly byteLength: number;
  vertex(corner: number): number;
  /** The corner on the other side of this one's face, or the corner itself at a border. */
  opposite(corner: number): number;
  /** The wedge from the same vertex to the corner opposite its end. NO_WEDGE at a border. */
  oppositeWedge(wedge: Wedge): Wedge;
  /** A corner at the vertex, or -1 if no tetrahedron uses it. */
  cornerOf(vertex: number): number;
  /**
   * Where tetrahedra meet at a vertex or an edge alone, a star falls into parts.
   * This is a corner in each part but that of `cornerOf`: for most vertices, none.
   */
  strayCornersOf(vertex: number): Uint32Array;
}

export const tetraOf = (corner: number): number => corner >> 2;

/** Whether the face across from a corner has no second tetrahedron. */
export const isBorderFace = (table: TetraTable, corner: number): boolean =>
  table.opposite(corner) === corner;

/** The vertices of the face across from a corner, counter-clockwise seen from outside. */
export function faceVertices(table: TetraTable, corner: number): [number, number, number] {
  const wedge = wedgeFrom(corner);
  return [
    table.vertex(endCorner(wedge)),
    table.vertex(endCorner(previousWedge(wedge))),
    table.vertex(endCorner(nextWedge(wedge))),
  ];
}
