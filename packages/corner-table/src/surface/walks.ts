// Walks from face to face.
import { MeshpipeError, NONE, type Positions } from '@meshpipe/core/internal';
import { walkBothWays, type Walk } from './both-ways.js';
import { eachCorner, twinCorner, unswingCorner, type CornerTable } from './table.js';

function checkSides(table: CornerTable, sides: number, name: string): void {
  if (table.cornersPerFace === sides) return;
  const faces = sides === 3 ? 'triangles' : 'quads';
  throw new MeshpipeError('usage', `${name} needs a table of ${faces}`);
}

/**
 * The strips of triangles that the plane at height `z` cuts; a vertex on it counts as above.
 * Each triangle is given as the corner whose edge goes down through the plane. The contour enters
 * there, and so runs counter-clockwise round a solid, seen from above.
 */
export function contourStrips(table: CornerTable, positions: Positions, z: number): Walk[] {
  checkSides(table, 3, 'contourStrips');
  const isAbove = (corner: number): boolean => positions[3 * table.vertex(corner) + 2] >= z;
  const forward = (entry: number): number => {
    const tip = table.previous(entry);
    return twinCorner(table, isAbove(tip) ? table.next(entry) : tip);
  };
  const backward = (entry: number): number => {
    const exit = twinCorner(table, entry);
    if (exit === NONE) return NONE;
    const tip = table.previous(exit);
    return isAbove(tip) ? tip : table.next(exit);
  };
  const isTraced = new Uint8Array(table.faceLimit);
  const strips: Walk[] = [];
  for (const corner of eachCorner(table)) {
    if (isTraced[table.face(corner)] || !isAbove(corner) || isAbove(table.next(corner))) continue;
    const strip = walkBothWays(table, corner, forward, backward);
    for (const entry of strip.corners) isTraced[table.face(entry)] = 1;
    strips.push(strip);
  }
  return strips;
}

/** The quads in a row across a corner's edge, each as the corner whose edge the row enters by. */
export function quadStrip(table: CornerTable, corner: number): Walk {
  checkSides(table, 4, 'quadStrip');
  const across = (at: number): number => (at === NONE ? NONE : table.next(table.next(at)));
  return walkBothWays(
    table,
    corner,
    (at) => twinCorner(table, across(at)),
    (at) => across(twinCorner(table, at)),
  );
}

/** The edges that go straight on from a corner's edge, through inner vertices of four quads. */
export function edgeLoop(table: CornerTable, corner: number): Walk {
  checkSides(table, 4, 'edgeLoop');
  function isRegular(at: number): boolean {
    let swung = at;
    for (let turns = 1; turns <= 4; turns++) {
      swung = table.swing(swung);
      if (swung === NONE || swung === at) return swung === at && turns === 4;
    }
    return false;
  }
  return walkBothWays(
    table,
    corner,
    (at) => (isRegular(table.next(at)) ? unswingCorner(table, table.next(at)) : NONE),
    (at) => (isRegular(at) ? table.previous(table.swing(at)) : NONE),
  );
}
