import {
  CELL_TYPES,
  cellTypeOfCode,
  faceCode,
  narrowType,
  type CellBatch,
  type TypedArray,
} from '@meshpipe/core/internal';
import { PAGE_ROWS, pagesFor } from '@meshpipe/stream/internal';
import { narrowIndices, triangleBatch } from '../faces.js';
import { badJson } from '../json/walk.js';
import type { Rows } from './rows.js';

const BATCH_CORNERS = 4 * PAGE_ROWS;

/** The type code of each cell on a page, from its corners. */
export type CodesOf = (lengths: TypedArray, page: number) => Uint8Array;

export const faceCodes: CodesOf = (lengths) => Uint8Array.from(lengths, faceCode);

export const simplexCodes: CodesOf = (lengths) =>
  Uint8Array.from(lengths, (length) => (length === 4 ? CELL_TYPES.tetra.code : faceCode(length)));

export function declaredCodes(types: Rows, cellCount: number): CodesOf {
  if (types.isNested || types.values.rows !== cellCount) {
    throw badJson(
      `"cellTypes" must have one number for each of the ${cellCount} cells; correct it`,
    );
  }
  return (lengths, page) =>
    Uint8Array.from(types.values.page(page), (code, cell) => {
      const type = cellTypeOfCode(code);
      const length = lengths[cell];
      if (type === 'polygon' ? length >= 3 : type && CELL_TYPES[type].corners === length)
        return code;
      const fault = `cell ${page * PAGE_ROWS + cell} has ${length} corners and the type ${code}`;
      throw badJson(`${fault}; correct "cellTypes"`);
    });
}

function* flatBatches({ values, largest }: Rows): Generator<CellBatch> {
  if (values.rows % 3 !== 0) {
    const fault = `a flat "cells" lists triangles, and ${values.rows} is no multiple of 3`;
    throw badJson(`${fault}; give each cell an array of its own`);
  }
  for (let start = 0; start < values.rows; start += 3 * PAGE_ROWS) {
    const indices = values.slice(start, Math.min(values.rows, start + 3 * PAGE_ROWS));
    yield triangleBatch(narrowIndices(indices as Float64Array, largest));
  }
}

function* nestedBatches(cells: Rows, codesOf: CodesOf): Generator<CellBatch> {
  let corner = 0;
  for (let page = 0; page < pagesFor(cells.lengths.rows); page++) {
    const lengths = cells.lengths.page(page);
    const codes = codesOf(lengths, page);
    for (let start = 0; start < lengths.length;) {
      const offsets = new Uint32Array(lengths.length - start + 1);
      let count = 0;
      for (; start + count < lengths.length && offsets[count] < BATCH_CORNERS; count++) {
        offsets[count + 1] = offsets[count] + lengths[start + count];
      }
      const indices = cells.values.slice(corner, (corner += offsets[count])) as Float64Array;
      yield narrowType<CellBatch>({
        type: 'mixed',
        indices: narrowIndices(indices, cells.largest),
        offsets: offsets.subarray(0, count + 1),
        typeCodes: codes.subarray(start, (start += count)),
        cellAttributes: [],
        cornerAttributes: [],
      });
    }
  }
}

export function cellBatches(cells: Rows, codesOf: CodesOf): Iterable<CellBatch> {
  return cells.isNested ? nestedBatches(cells, codesOf) : flatBatches(cells);
}
