import { NONE } from '@meshpipe/core/internal';
import { FIXED, FREE, ON_LINE } from '../features.js';
import { Sectors } from './sectors.js';
import type { Sheets } from './sheets.js';

/** A hub stays. To judge each of its edges by all its faces would take quadratic time. */
const MOST_FACES = 128;

function roleOf(sheets: Sheets, sectors: Sectors, vertex: number, lockBorders: boolean): number {
  const { edges } = sheets;
  let start = edges.firstEdge(vertex);
  let lineCount = 0;
  let faceCount = 0;
  for (let edge = start; edge !== NONE; edge = edges.nextEdge(edge, vertex)) {
    faceCount += edges.wingCount(edge) / 2;
    if (!sheets.isLine(edge)) continue;
    if (lockBorders && edges.wingCount(edge) !== 2) return FIXED;
    lineCount++;
    start = edge;
  }
  if (faceCount === 0 || faceCount > MOST_FACES) return FIXED;
  sectors.clear();
  if (lineCount === 0) {
    sectors.add(vertex, start, 0);
    return sectors.corners.length === faceCount ? FREE : FIXED;
  }
  if (lineCount !== 2) return FIXED;
  // Inside a line, each sheet runs from one of its edges to the other, and there is no other face.
  for (let wing = 0; wing < edges.wingCount(start); wing++) {
    if (sectors.add(vertex, start, wing) === start) return FIXED;
  }
  return sectors.corners.length === faceCount ? ON_LINE : FIXED;
}

/** Where each vertex may go, so that the mesh stays the same space. No collapse changes a role. */
export function assignRoles(sheets: Sheets, held: Uint8Array, lockBorders: boolean): Uint8Array {
  const sectors = new Sectors(sheets);
  return held.map((isHeld, vertex) =>
    isHeld ? FIXED : roleOf(sheets, sectors, vertex, lockBorders),
  );
}
