// The fast way through a list of cells, for a stretch that VTK stores as we do.
import {
  CELL_TYPES,
  cellTypeOfCode,
  convertArray,
  faceCode,
  narrowType,
  type Attribute,
  type TypedArray,
} from '@meshpipe/core/internal';
import { MOST_CORNERS, type PieceCells } from './cell-converter.js';
import { ANY_FACE, CORNERS_OF_CODE, type CellList } from './cell-list.js';

const POLYGON = CELL_TYPES.polygon.code;

function isEvenlySpaced(ends: TypedArray, start: number, step: number): boolean {
  for (let cell = 0; cell < ends.length; cell++) {
    if (ends[cell] !== start + (cell + 1) * step) return false;
  }
  return true;
}

function isUniform(types: TypedArray): boolean {
  const first = types[0];
  for (let cell = 1; cell < types.length; cell++) if (types[cell] !== first) return false;
  return true;
}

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

/** Cells `first` up to `last`, or undefined if any of them needs converting. */
export function plainCells(
  list: CellList,
  first: number,
  last: number,
  cellAttributes: readonly Attribute[],
): PieceCells | undefined {
  if (typeof list.types === 'number' && list.types !== ANY_FACE) return undefined;
  const types = typeof list.types === 'number' ? undefined : list.types.slice(first, last);
  const bounds = list.ends.slice(Math.max(0, first - 1), last);
  const [start, ends] = first > 0 ? [bounds[0], bounds.subarray(1)] : [0, bounds];
  const end = ends[ends.length - 1];
  if (!(end <= list.connectivity.length && end - start <= 4 * MOST_CORNERS)) return undefined;
  const common = (): Omit<PieceCells, 'type'> => ({
    indices: list.connectivity.slice(start, end) as Uint32Array,
    cellAttributes,
    cornerAttributes: [],
  });

  const code = types ? types[0] : faceCode(ends[0] - start);
  const [type, corners] = [cellTypeOfCode(code), CORNERS_OF_CODE[code]];
  if (type && corners > 0 && (!types || isUniform(types)) && isEvenlySpaced(ends, start, corners)) {
    return { ...common(), type };
  }
  const offsets = new Uint32Array(ends.length + 1);
  const typeCodes = new Uint8Array(ends.length);
  if (!layOut(asDoubles(ends), types && asDoubles(types), start, offsets, typeCodes)) return;
  return narrowType<PieceCells>({ ...common(), type: 'mixed', offsets, typeCodes });
}
