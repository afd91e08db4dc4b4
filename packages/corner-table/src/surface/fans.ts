import { gatherRows, type Point, type Positions } from '@meshpipe/core/internal';
import { normalOfTriangles } from '@meshpipe/geometry/internal';
import { walkBothWays, type Walk } from './both-ways.js';
import { unswingCorner, type CornerTable } from './table.js';

/**
 * The corners at a vertex whose faces hang together by their edges, counter-clockwise: one fan for
 * most vertices, several for a pinched one, and none for an unused one.
 */
export function fansAround(table: CornerTable, vertex: number): Walk[] {
  const swing = (corner: number): number => table.swing(corner);
  const unswing = (corner: number): number => unswingCorner(table, corner);
  return table.fanCornersOf(vertex).map((corner) => walkBothWays(table, corner, swing, unswing));
}

export function cornersAround(table: CornerTable, vertex: number): number[] {
  return fansAround(table, vertex).flatMap((fan) => fan.corners);
}

/** The far ends of a fan's edges, in its order. An open fan has one more than it has faces. */
export function rimOf(table: CornerTable, { corners, isClosed }: Walk): number[] {
  const rim = corners.map((corner) => table.vertex(table.next(corner)));
  if (!isClosed) rim.push(table.vertex(table.previous(corners[corners.length - 1])));
  return rim;
}

export function ringOf(table: CornerTable, vertex: number, fans: readonly Walk[]): number[] {
  const ring = new Set(fans.flatMap((fan) => rimOf(table, fan)));
  ring.delete(vertex);
  return [...ring];
}

/** The vertices that an edge joins to this one, each once: counter-clockwise, fan after fan. */
export const vertexRing = (table: CornerTable, vertex: number): number[] =>
  ringOf(table, vertex, fansAround(table, vertex));

/** The corners at a vertex. Inside a surface that is also the number of its edges. */
export const valenceOf = (table: CornerTable, vertex: number): number =>
  cornersAround(table, vertex).length;

/** For each corner of a vertex's fans: that vertex, the next and the previous one. */
export function wedgesOf(table: CornerTable, vertex: number, fans: readonly Walk[]): Uint32Array {
  const corners = fans.flatMap((fan) => fan.corners);
  return Uint32Array.from(
    corners.flatMap((at) => [
      vertex,
      table.vertex(table.next(at)),
      table.vertex(table.previous(at)),
    ]),
  );
}

/** The mean of the normals around a vertex, weighted by area. Zero where there is none. */
export function vertexNormal(table: CornerTable, positions: Positions, vertex: number): Point {
  const wedges = wedgesOf(table, vertex, fansAround(table, vertex));
  return normalOfTriangles(gatherRows(positions, 3, wedges));
}
