/** Face f owns halfedges 3f, 3f + 1 and 3f + 2. A halfedge also names the corner it starts at. */
export type Halfedge = number & { readonly brand: 'Halfedge' };

/** No halfedge: the twin of a border, or the fan of an isolated vertex. */
export const NO_HALFEDGE = -1 as Halfedge;

// A branch on the corner would be mispredicted a third of the time, so these have none.
export function next(h: Halfedge): Halfedge {
  return (h + 1 - 3 * (((h >>> 0) % 3) >> 1)) as Halfedge;
}

export function previous(h: Halfedge): Halfedge {
  return (h - 1 + (3 & ((((h >>> 0) % 3) - 1) >> 31))) as Halfedge;
}

export const faceOf = (h: Halfedge): number => (h / 3) | 0;
export const firstHalfedge = (face: number): Halfedge => (3 * face) as Halfedge;
