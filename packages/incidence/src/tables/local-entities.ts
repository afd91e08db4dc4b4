// The entities of each cell on its own. One that several cells share is listed by each: a *slot*.
import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  Growable,
  cornerOffsets,
  gatherRows,
  indicesWhere,
  typeCodesOf,
  type CellBatch,
} from '@meshpipe/core/internal';
import { sortingOrder } from './ordering.js';
import {
  DIMENSION_OF_CODE,
  cornerLists,
  type CornerLists,
  type Ordering,
} from './reference-cells.js';
import { keysOf, numberRows, rowOfEach, selectRows, type Rows } from './rows.js';

export interface EntityQuery {
  readonly cells: CellBatch;
  /** Of the entities. A cell of this dimension has one: itself. */
  readonly dimension: number;
  /** Only cells of this dimension have any. Default: all do. */
  readonly from?: number;
  readonly ordering?: Ordering;
}

export interface LocalEntities {
  /** Cell `c` has slots `starts[c]` up to `starts[c + 1]`. */
  readonly starts: Uint32Array;
  /** The vertices of each slot. */
  readonly rows: Rows;
  /** The corner that each of `rows.indices` came from. */
  readonly corners: Uint32Array;
}

const POLYHEDRON = CELL_TYPES.polyhedron.code;

class SlotList {
  readonly offsets = new Growable(new Uint32Array(64));
  readonly corners = new Growable(new Uint32Array(64));

  addListed(lists: CornerLists, start: number): void {
    for (let i = 0; i < lists.length; i++) {
      this.offsets.push(this.corners.length);
      for (let k = 0; k < lists[i].length; k++) this.corners.push(start + lists[i][k]);
    }
  }

  addRun(start: number, end: number): void {
    this.offsets.push(this.corners.length);
    for (let corner = start; corner < end; corner++) this.corners.push(corner);
  }

  /** A loop is a ring of a polygon or a face of a polyhedron. */
  addLoop(start: number, end: number, dimension: number): void {
    if (dimension === 2) return this.addRun(start, end);
    for (let corner = start; corner < end; corner++) {
      this.addRun(corner, corner + 1);
      if (dimension === 1) this.corners.push(corner + 1 < end ? corner + 1 : start);
    }
  }

  addLoops(start: number, end: number, dimension: number, loopStarts?: Uint8Array): void {
    for (let first = start, next = start + 1; next <= end; next++) {
      if (next < end && !loopStarts?.[next]) continue;
      this.addLoop(first, next, dimension);
      first = next;
    }
  }
}

/** A polyhedron meets each vertex and edge in several of its faces, and keeps the first. */
function withoutRepeats(
  { starts, rows, corners }: LocalEntities,
  codes: Uint8Array,
): LocalEntities {
  const cellOf = rowOfEach(starts);
  const { numbers, firsts } = numberRows(keysOf(rows), cellOf);
  const isKept = new Uint8Array(cellOf.length);
  const keptStarts = new Uint32Array(starts.length);
  for (let cell = 0, count = 0; cell < codes.length; cell++) {
    for (let slot = starts[cell]; slot < starts[cell + 1]; slot++) {
      if (codes[cell] === POLYHEDRON && firsts[numbers[slot]] !== slot) continue;
      isKept[slot] = 1;
      count++;
    }
    keptStarts[cell + 1] = count;
  }
  const kept = indicesWhere(isKept);
  return {
    starts: keptStarts,
    rows: selectRows(rows, kept),
    corners: selectRows({ offsets: rows.offsets, indices: corners }, kept).indices,
  };
}

export function localEntities({ cells, dimension, from, ordering }: EntityQuery): LocalEntities {
  const listsOfCode = new Array<CornerLists | undefined>(256).fill(undefined);
  for (const type of CELL_TYPE_NAMES) {
    listsOfCode[CELL_TYPES[type].code] = cornerLists(type, dimension, ordering);
  }
  const codes = typeCodesOf(cells);
  const offsets = cornerOffsets(cells);
  const starts = new Uint32Array(codes.length + 1);
  const slots = new SlotList();
  for (let cell = 0; cell < codes.length; cell++) {
    const own = DIMENSION_OF_CODE[codes[cell]];
    const lists = listsOfCode[codes[cell]];
    if (own >= dimension && own === (from ?? own)) {
      if (lists) slots.addListed(lists, offsets[cell]);
      else if (own === dimension) slots.addRun(offsets[cell], offsets[cell + 1]);
      else slots.addLoops(offsets[cell], offsets[cell + 1], dimension, cells.loopStarts);
    }
    starts[cell + 1] = slots.offsets.length;
  }
  slots.offsets.push(slots.corners.length);
  const listed = slots.corners.view();
  const corners = ordering === 'ufc' ? gatherRows(sortingOrder(cells), 1, listed) : listed;
  const rows = { offsets: slots.offsets.view(), indices: gatherRows(cells.indices, 1, corners) };
  const local = { starts, rows, corners };
  return dimension < 2 && codes.includes(POLYHEDRON) ? withoutRepeats(local, codes) : local;
}
