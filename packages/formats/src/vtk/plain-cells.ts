// The fast way through a list of cells, for a stretch that VTK stores as we do.
import {
  CELL_TYPES,
  cellTypeOfCode,
  convertArray,
  faceCode,
  narrowType,
  type Attribute,
  type CellType,
  type TypedArray,
} from '@meshpipe/core/internal';
import type { Scratch } from '../scratch.js';
import { MOST_CORNERS, type PieceCells } from './cell-converter.js';
import { ANY_FACE, CORNERS_OF_CODE, type CellList } from './cell-list.js';

const POLYGON = CELL_TYPES.polygon.code;

/** Fills `offsets` and `codes`; false at a cell that needs converting, or refusing. */
function layOut(
  ends: Float64Array,
  types: Float64Array | undefined,
  start: number,
  offsets: Uint32Array,
  codes: Uint8Array,
): boolean {
  for (let cell = 0; cell < ends.length; cell++) {
    const corners = ends[cell] - start - offsets[cell];
    if (!(corners > 0 && corners <= MOST_CORNERS) || !Number.isInteger(corners)) return false;
    const code = types ? types[cell] : faceCode(corners);
    if (code === POLYGON ? corners < 3 : CORNERS_OF_CODE[code] !== corners) return false;
    offsets[cell + 1] = offsets[cell] + corners;
    codes[cell] = code;
  }
  return true;
}

const asDoubles = (values: TypedArray): Float64Array =>
  convertArray(values, 'float64') as Float64Array;

/** The type that all the cells before `last` have, if their arrays show that without a search. */
export function commonType({ ends, types }: CellList, last: number): CellType | undefined {
  if (typeof types === 'number' && types !== ANY_FACE) return undefined;
  const corners = ends.at(0);
  if (ends.stepBefore(last) !== corners) return undefined;
  if (typeof types !== 'number' && types.stepBefore(last) !== 0) return undefined;
  const code = typeof types === 'number' ? faceCode(corners) : types.at(0);
  return corners > 0 && CORNERS_OF_CODE[code] === corners ? cellTypeOfCode(code) : undefined;
}

/**
 * Cells `first` up to `last`, or undefined if any of them needs converting.
 * @param scratch Gets the indices.
 */
export function plainCells(
  list: CellList,
  first: number,
  last: number,
  cellAttributes: readonly Attribute[],
  scratch: Scratch<Uint32Array>,
): PieceCells | undefined {
  const { connectivity, ends, types } = list;
  if (typeof types === 'number' && types !== ANY_FACE) return undefined;
  const [start, end] = [first > 0 ? ends.at(first - 1) : 0, ends.at(last - 1)];
  if (!(end <= connectivity.length && end - start <= 4 * MOST_CORNERS)) return undefined;
  const common = (): Omit<PieceCells, 'type'> => ({
    indices: connectivity.slice(start, end, scratch.atLeast(end - start)) as Uint32Array,
    cellAttributes,
    cornerAttributes: [],
  });
  const type = commonType(list, last);
  if (type) return { ...common(), type };

  const offsets = new Uint32Array(last - first + 1);
  const typeCodes = new Uint8Array(last - first);
  const codes = typeof types === 'number' ? undefined : asDoubles(types.slice(first, last));
  if (!layOut(asDoubles(ends.slice(first, last)), codes, start, offsets, typeCodes)) return;
  return narrowType<PieceCells>({ ...common(), type: 'mixed', offsets, typeCodes });
}
