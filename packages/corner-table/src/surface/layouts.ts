import type { Entries } from './links.js';
import { SortedTable, Squad, quadCornerOf, type Counts } from './sorted.js';
import type { CornerTable } from './table.js';

/** How a sorted table lays faces out in slots. */
export interface Layout {
  readonly sides: 3 | 4;
  /** The entries in a slot. */
  readonly slotSize: 3 | 4;
  readonly facesPerSlot: 1 | 2;
  /** From the first corner of one face to that of the next. */
  readonly cornerStride: 3 | 4;
  entryOf(corner: number): number;
  open(entries: Entries, counts: Counts): CornerTable;
}

function onePerSlot(sides: 3 | 4): Layout {
  return {
    sides,
    slotSize: sides,
    facesPerSlot: 1,
    cornerStride: sides,
    entryOf: (corner) => corner,
    open: (entries, counts) => new SortedTable(entries, counts, sides),
  };
}

export const LAYOUTS = {
  sot: onePerSlot(3),
  'sorted-quad': onePerSlot(4),
  squad: {
    sides: 3,
    slotSize: 4,
    facesPerSlot: 2,
    cornerStride: 4,
    entryOf: quadCornerOf,
    open: (entries, counts) => new Squad(entries, counts),
  },
} as const satisfies Record<string, Layout>;
