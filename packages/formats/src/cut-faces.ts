import {
  CELL_TYPES,
  blockLength,
  concatCells,
  cornerOffsets,
  gatherAttributes,
  gatherRows,
  groupIndices,
  indicesWhere,
  selectCells,
  typeCodesOf,
  concatArrays,
  type CellBatch,
  type CellType,
  type Positions,
} from '@meshpipe/core/internal';
import { triangulateCells } from '@meshpipe/geometry/internal';
import { defineTask, joinRows, positionTable, runTasks } from '@meshpipe/stream/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';

interface CutInput {
  readonly cells: CellBatch;
  readonly cornerPositions: Positions;
  readonly held: readonly CellType[];
}

/** 1 for each cell of a type that is not held, or with an inner ring. */
function unheldFlags({ cells, held }: CutInput): Uint8Array {
  const heldCodes: number[] = held.map((type) => CELL_TYPES[type].code);
  const offsets = cornerOffsets(cells);
  return typeCodesOf(cells).map((code, cell) => {
    const hasRings = cells.loopStarts?.subarray(offsets[cell], offsets[cell + 1]).includes(1);
    return hasRings || !heldCodes.includes(code) ? 1 : 0;
  });
}

export const cutPage = defineTask(import.meta.url, 'cutPage', (input: CutInput): CellBatch => {
  const { cells, cornerPositions } = input;
  const isUnheld = unheldFlags(input);
  if (!isUnheld.includes(1)) return { ...cells, loopStarts: undefined };
  const all = triangulateCells(cells, cornerPositions);
  const chosen = indicesWhere(gatherRows(isUnheld, 1, all.sources));
  const corners = gatherRows(all.corners, 3, chosen);
  const sources = gatherRows(all.sources, 1, chosen);
  const triangles: CellBatch = {
    type: 'triangle',
    indices: gatherRows(cells.indices, 1, corners),
    cellAttributes: gatherAttributes(cells.cellAttributes, sources),
    cornerAttributes: gatherAttributes(cells.cornerAttributes, corners),
  };
  const kept = indicesWhere(isUnheld, 0);
  const order = groupIndices(concatArrays([kept, sources]), blockLength(cells)).members;
  const joined = concatCells([selectCells(cells, kept), triangles]);
  return { ...selectCells(joined, order), loopStarts: undefined };
});

/** The cell pages, with triangles in the place of each face that is not held as it is. */
export function cutUnheldFaces(
  job: Job,
  listing: Listing,
  held: readonly CellType[],
): AsyncIterable<CellBatch> {
  async function* inputs(): AsyncGenerator<CutInput> {
    const pages = joinRows(job, positionTable(listing), listing.cellPages, (page) => page.indices);
    for await (const [cells, rows] of pages) {
      yield { cells, cornerPositions: rows as Positions, held };
    }
  }
  return runTasks(job, cutPage, inputs());
}
