// Cells with the positions of their corners, for writers that print a run of lines as one.
import {
  CELL_TYPES,
  blockLength,
  concatArrays,
  concatCells,
  cornerOffsets,
  sliceCells,
  typeCodesOf,
  type CellBatch,
  type Positions,
} from '@meshpipe/core/internal';
import { joinRows, positionTable, type Job, type Listing } from '@meshpipe/stream/internal';

/** A longer run of lines is printed in parts, so that memory stays fixed. */
const LONGEST_RUN = 2 ** 18;

export type PlacedCells = [cells: CellBatch, cornerPositions: Positions];

/** Whether a cell is a line that starts where the line before it ends, with the same attributes. */
export function continuesLine(
  { indices, cellAttributes }: CellBatch,
  offsets: Uint32Array,
  codes: Uint8Array,
  cell: number,
): boolean {
  const { code } = CELL_TYPES.line;
  if (codes[cell] !== code || codes[cell - 1] !== code) return false;
  if (indices[offsets[cell]] !== indices[offsets[cell] - 1]) return false;
  for (const { values, size } of cellAttributes) {
    for (let at = cell * size; at < (cell + 1) * size; at++) {
      if (!Object.is(values[at], values[at - size])) return false;
    }
  }
  return true;
}

/** All but the run of lines at the end, which may go on, and that run. */
function splitAtLastRun([cells, positions]: PlacedCells): [PlacedCells, PlacedCells?] {
  const [offsets, codes] = [cornerOffsets(cells), typeCodesOf(cells)];
  let first = codes.length - 1;
  if (codes[first] !== CELL_TYPES.line.code) return [[cells, positions]];
  while (continuesLine(cells, offsets, codes, first)) first--;
  if (codes.length - first > LONGEST_RUN) return [[cells, positions]];
  return [
    [sliceCells(cells, 0, first), positions.subarray(0, 3 * offsets[first])],
    [sliceCells(cells, first, codes.length), positions.subarray(3 * offsets[first])],
  ];
}

/** The cells of a listing in batches, none of which ends inside a run of lines. */
export async function* placedCells(job: Job, listing: Listing): AsyncGenerator<PlacedCells> {
  const advance = job.phase('writing', 'cells', listing.cellCount);
  const pages = joinRows(job, positionTable(listing), listing.cellPages, (page) => page.indices);
  let open: PlacedCells | undefined;
  for await (const [cells, rows] of pages) {
    const positions = rows as Positions;
    const [ended, rest] = splitAtLastRun(
      open
        ? [concatCells([open[0], cells]), concatArrays([open[1], positions])]
        : [cells, positions],
    );
    open = rest;
    yield ended;
    advance(blockLength(cells));
  }
  if (open) yield open;
}
