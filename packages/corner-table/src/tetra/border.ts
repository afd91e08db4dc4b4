// Walks the skin as a triangle mesh. A border wedge starts at a corner whose face is a border, and
// its end is a corner of that triangle; `nextWedge` and `previousWedge` go round the triangle.
import type { TetraTable } from './table.js';
import {
  NO_WEDGE,
  crossWedge,
  mirrorWedge,
  nextWedge,
  previousWedge,
  swingRight,
  type Wedge,
} from './wedge.js';

/** Swings through the volume around a border edge, to the tip of the border face at the far side. */
function tipBeyond(table: TetraTable, edge: Wedge): Wedge {
  let last = edge;
  for (let at = edge; at !== NO_WEDGE; at = swingRight(table, at)) last = at;
  return crossWedge(last);
}

/** The border wedge that faces this one across the far edge of its triangle. */
export const borderOpposite = (table: TetraTable, wedge: Wedge): Wedge =>
  tipBeyond(table, mirrorWedge(crossWedge(wedge)));

export const borderLeft = (table: TetraTable, wedge: Wedge): Wedge =>
  borderOpposite(table, nextWedge(wedge));

export const borderRight = (table: TetraTable, wedge: Wedge): Wedge =>
  borderOpposite(table, previousWedge(wedge));
