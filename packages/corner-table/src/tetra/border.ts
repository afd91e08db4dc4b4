// Walks the skin as a triangle mesh. A border wedge starts at a corner whose face is a border, and
// its end is a corner of that triangle; `nextWedge` and `previousWedge` go round the triangle.
import { Growable } from '@meshpipe/core/internal';
import { isBorderFace, type TetraTable } from './table.js';
import {
  NO_WEDGE,
  crossWedge,
  mirrorWedge,
  nextWedge,
  previousWedge,
  startCorner,
  swingRight,
  wedgeBetween,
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

/**
 * The closed surfaces that bound the volume, each as the corners across from its faces.
 * Those that touch at a vertex stay apart. Seen from `faceVertices`, a cavity has a negative volume.
 */
export function borderShells(table: TetraTable): Uint32Array[] {
  const shells: Uint32Array[] = [];
  const isSeen = new Uint8Array(4 * table.tetraCount);
  const shell = new Growable(new Uint32Array(64));
  for (let seed = 0; seed < isSeen.length; seed++) {
    if (isSeen[seed] || !isBorderFace(table, seed)) continue;
    isSeen[seed] = 1;
    shell.length = 0;
    shell.push(seed);
    for (let i = 0; i < shell.length; i++) {
      const face = shell.values[i];
      for (let flip = 1; flip < 4; flip++) {
        const beside = startCorner(borderOpposite(table, wedgeBetween(face, face ^ flip)));
        if (!isSeen[beside]) shell.push(beside);
        isSeen[beside] = 1;
      }
    }
    shells.push(shell.view().slice());
  }
  return shells;
}
