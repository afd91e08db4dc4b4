// A marked cell goes to the lowest part that has it as an entity. To find that, it is linked as if
// it were in a part after the last: the next one from there, going round, is the lowest.
import { dimensionOf, typeCodesOf, type CellBatch, type CellType } from '@meshpipe/core/internal';
import { DIMENSION_OF_CODE, topDimension } from '../tables/reference-cells.js';

export function markedDimensions(types: readonly CellType[]): number[] {
  return [...new Set(types.map(dimensionOf))].filter((one) => one < topDimension(types));
}

/** `partOf`, with the part after the last for each cell below the top dimension. */
export function partsForLinking(
  cells: CellBatch,
  partOf: Uint32Array,
  top: number,
  parts: number,
): Uint32Array {
  const codes = typeCodesOf(cells);
  return partOf.map((part, cell) => (DIMENSION_OF_CODE[codes[cell]] === top ? part : parts));
}

/** Changes `partOf` for the marked cells at `places`. One that lies on no cell stays where it is. */
export function moveToHosts(
  partOf: Uint32Array,
  places: Uint32Array,
  { starts, otherParts }: { starts: Uint32Array; otherParts: Uint32Array },
  parts: number,
): void {
  for (const cell of places) {
    if (otherParts[starts[cell]] < parts) partOf[cell] = otherParts[starts[cell]];
  }
}
