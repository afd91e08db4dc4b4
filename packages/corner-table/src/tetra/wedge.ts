// A wedge is a directed edge within one tetrahedron. Seen from its start vertex, the star is a
// triangle mesh and the wedges are its corners, which is where next, left and right come from.
//
//          start                 mirror    end -> start
//          / | \                 next      start -> the next of the three other corners
//     w   /  |  \  next(w)       cross     the edge that touches neither end
//        v   |   v               opposite  start -> the tip beyond the face across from the end
//      end --|-- .
//         \  v  /
//        previous(w)
//
// Every operator passes NO_WEDGE on, so a chain of them needs one test, at its end.
import type { TetraTable } from './table.js';

/** Four times the start corner, plus the place (0 to 3) of the end corner in its tetrahedron. */
export type Wedge = number & { readonly brand: 'Wedge' };

export const NO_WEDGE = -1 as Wedge;

/** @param start, end Different corners of one tetrahedron. */
export const wedgeBetween = (start: number, end: number): Wedge =>
  ((start << 2) | (end & 3)) as Wedge;

/** One of the three wedges that start at a corner. */
export const wedgeFrom = (corner: number): Wedge => wedgeBetween(corner, corner + 1);

export const startCorner = (wedge: Wedge): number => wedge >> 2;

export const endCorner = (wedge: Wedge): number => ((wedge >> 2) & ~3) | (wedge & 3);

/**
 * The low four bits of the next wedge. Even corners see the other three turn one way and odd corners
 * the other. No wedge ends where it starts, so 15 is free to keep NO_WEDGE as it is.
 */
// prettier-ignore
const NEXT = Uint8Array.of(
   0,  3,  1,  2,
   6,  5,  7,  4,
  11,  8, 10,  9,
  13, 14, 12, 15,
);

export const mirrorWedge = (wedge: Wedge): Wedge =>
  ((wedge & ~15) | ((wedge & 3) << 2) | ((wedge >> 2) & 3)) as Wedge;

/** In a right-handed tetrahedron, the ends of next wedges run counter-clockwise seen from the start. */
export const nextWedge = (wedge: Wedge): Wedge => ((wedge & ~15) | NEXT[wedge & 15]) as Wedge;

export const previousWedge = (wedge: Wedge): Wedge => nextWedge(nextWedge(wedge));

export const crossWedge = (wedge: Wedge): Wedge => nextWedge(mirrorWedge(previousWedge(wedge)));

export const leftWedge = (table: TetraTable, wedge: Wedge): Wedge =>
  table.oppositeWedge(nextWedge(wedge));

export const rightWedge = (table: TetraTable, wedge: Wedge): Wedge =>
  table.oppositeWedge(previousWedge(wedge));

/** Carries on from the end of a wedge into the tetrahedron beyond. */
export const forwardWedge = (table: TetraTable, wedge: Wedge): Wedge =>
  table.oppositeWedge(mirrorWedge(wedge));

/** The same edge in the next tetrahedron around it, across the face of `nextWedge`'s end. */
export const swingLeft = (table: TetraTable, wedge: Wedge): Wedge =>
  nextWedge(leftWedge(table, wedge));

/** Undoes `swingLeft`. */
export const swingRight = (table: TetraTable, wedge: Wedge): Wedge =>
  previousWedge(rightWedge(table, wedge));
