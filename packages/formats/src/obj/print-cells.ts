import {
  CELL_TYPES,
  cornerOffsets,
  findAttribute,
  fixedCorners,
  scalarTypeOf,
  convertArray,
  typeCodesOf,
  type Attribute,
  type CellBatch,
  type TypedArray,
} from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import { distinctPoints } from '../distinct-points.js';
import * as characters from '../text/characters.js';
import { PRINTING_EXPANSION, printRecordsTo } from '../text/print-records.js';
import { NUMBER_BYTES, Printer } from '../text/printer.js';
import { CORNER_TABLES } from './statements.js';

const { LF, SLASH, SPACE } = characters;
const [LETTER_F, LETTER_L, LETTER_P] = Buffer.from('flp');

/** The distinct values of a corner attribute, and the row of each corner. */
export interface CornerRows {
  readonly values: TypedArray;
  readonly numbers: Uint32Array;
}

/** For each of `CORNER_TABLES`: the corners' own rows, those of their vertices, or none. */
export type Reference = (CornerRows & { readonly rowsBefore: number }) | 'vertex' | 'none';

export interface CellsToPrint {
  readonly cells: CellBatch;
  readonly references: readonly Reference[];
  /** Lines that come before some cells, in their order. */
  readonly statements: readonly { readonly cell: number; readonly text: string }[];
}

function distinctRows({ values, size }: Attribute, indices: CellBatch['indices']): CornerRows {
  // Equal texture coordinates of different vertices stay apart, or islands would be joined.
  const keys = new Float64Array(3 * indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    for (let k = 0; k < 3; k++)
      keys[3 * corner + k] = k < size ? values[size * corner + k] : indices[corner];
  }
  const { distinct, numbers } = distinctPoints(keys);
  const rows = size === 3 ? distinct : distinct.filter((_, i) => i % 3 < size);
  return { values: convertArray(rows, scalarTypeOf(values)), numbers };
}

export const shareCornerRows = defineTask(
  import.meta.url,
  'shareCornerRows',
  (cells: CellBatch) => ({
    cells: { ...cells, cornerAttributes: [] },
    rows: CORNER_TABLES.map(({ attribute }) => {
      const found = findAttribute(cells.cornerAttributes, attribute);
      return found ? distinctRows(found, cells.indices) : null;
    }),
  }),
);

/** Prints a table's rows, and returns each corner's index into the file's, from 1. */
function printTable(printer: Printer, table: number, reference: Reference, vertices: Float64Array) {
  if (typeof reference === 'string') return reference === 'vertex' ? vertices : undefined;
  const { keyword, size } = CORNER_TABLES[table];
  const { values, numbers, rowsBefore } = reference;
  printRecordsTo(printer, {
    prefix: `${keyword} `,
    count: values.length / size,
    fields: [{ values, size }],
  });
  return countingFrom(rowsBefore + 1, numbers);
}

function countingFrom(first: number, indices: TypedArray): Float64Array {
  const shifted = new Float64Array(indices);
  for (let i = 0; i < shifted.length; i++) shifted[i] += first;
  return shifted;
}

function print({ cells, references, statements }: CellsToPrint): Uint8Array {
  const printer = new Printer();
  const isBare = statements.length === 0 && references.every((one) => one === 'none');
  if (
    isBare &&
    cells.indices instanceof Uint32Array &&
    (cells.type === 'triangle' || cells.type === 'quad')
  ) {
    printer.rows('f ', cells.indices, fixedCorners(cells), 1);
    return printer.result();
  }
  const vertices = countingFrom(1, cells.indices);
  const [uvs, normals] = references.map((one, table) => printTable(printer, table, one, vertices));
  const offsets = cornerOffsets(cells);
  const codes = typeCodesOf(cells);
  const [pointCode, lineCode] = [CELL_TYPES.vertex.code, CELL_TYPES.line.code];
  for (let cell = 0, next = 0; cell < codes.length; cell++) {
    while (next < statements.length && statements[next].cell === cell)
      printer.text(statements[next++].text);
    const end = offsets[cell + 1];
    const isFace = codes[cell] > lineCode;
    const hasUv = uvs !== undefined && codes[cell] !== pointCode;
    printer.reserve(3 * NUMBER_BYTES * (end - offsets[cell]));
    printer.byte(isFace ? LETTER_F : codes[cell] === lineCode ? LETTER_L : LETTER_P);
    for (let corner = offsets[cell]; corner < end; corner++) {
      printer.byte(SPACE);
      printer.integer(vertices[corner]);
      if (hasUv || (normals && isFace)) printer.byte(SLASH);
      if (hasUv) printer.integer(uvs[corner]);
      if (normals && isFace) {
        printer.byte(SLASH);
        printer.integer(normals[corner]);
      }
    }
    printer.byte(LF);
  }
  return printer.result();
}

export const printCells = defineTask(
  import.meta.url,
  'printCells',
  print,
  (_, bytes) => PRINTING_EXPANSION * bytes,
);
