// A table's faces have gaps. Users number them without: as the source did, or in the table's order.
import { damagedHeader } from '@meshpipe/stream/internal';
import { BLOCK_SLOTS } from './schema.js';
import type { StoredTable } from './stored-table.js';

const facesPerBlock = ({ layout }: StoredTable): number => BLOCK_SLOTS * layout.facesPerSlot;

/** The number that users give a face of the table. */
export function numberOfFace(stored: StoredTable, face: number): number {
  const { order, table, facesBefore } = stored;
  if (order) return order.faceNumbers.get(face);
  const block = Math.floor(face / facesPerBlock(stored));
  let number = facesBefore.get(block);
  for (let at = block * facesPerBlock(stored); at < face; at++) if (table.hasFace(at)) number++;
  return number;
}

function blockOfNumber({ facesBefore }: StoredTable, number: number): number {
  let [low, high] = [0, facesBefore.rows];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (facesBefore.get(middle) <= number) low = middle;
    else high = middle;
  }
  return low;
}

/** The first corners of the faces that users number `start` up to `end`. */
export function firstCornersOf(stored: StoredTable, start: number, end: number): Uint32Array {
  const { order, table, facesBefore } = stored;
  if (order) return order.firstCorners.slice(start, end) as Uint32Array;
  const corners = new Uint32Array(end - start);
  const block = blockOfNumber(stored, start);
  let number = facesBefore.get(block);
  for (let face = block * facesPerBlock(stored); number < end; face++) {
    if (face >= table.faceLimit) throw damagedHeader('it counts more triangles than there are');
    if (!table.hasFace(face)) continue;
    if (number >= start) corners[number - start] = table.firstCorner(face);
    number++;
  }
  return corners;
}

/** The first corners of the faces in a block of slots. */
export function firstCornersIn(stored: StoredTable, block: number): number[] {
  const { table } = stored;
  const corners: number[] = [];
  for (let i = 0, face = block * facesPerBlock(stored); i < facesPerBlock(stored); i++, face++) {
    if (table.hasFace(face)) corners.push(table.firstCorner(face));
  }
  return corners;
}
