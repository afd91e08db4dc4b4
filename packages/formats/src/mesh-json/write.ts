import {
  convertArray,
  cornerOffsets,
  typeCodesOf,
  type AttributeSpec,
  type TypedArray,
} from '@meshpipe/core/internal';
import { defineTask, runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import { CORNER_LISTS, type Capacity } from '../capacity.js';
import { withPrintableColors } from '../colors.js';
import type { Parts } from '../format.js';
import { printArray } from '../json/print.js';
import { valuesNamed } from '../listing-views.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { PRINTING_EXPANSION } from '../text/print-records.js';
import { Printer, kindOf } from '../text/printer.js';
import { VERTEX_KEYS } from './format.js';

interface Slice {
  readonly values: TypedArray;
  /** The values of each row, or where each row starts. */
  readonly rows: number | Uint32Array;
}

const keyOf = ({ name, size }: AttributeSpec): string | undefined =>
  VERTEX_KEYS.find((known) => known.name === name && known.sizes.includes(size))?.key;

export function capacity(): Capacity {
  return {
    cells: [...CORNER_LISTS, 'tetra'],
    attribute: (domain, spec) => domain === 'vertex' && keyOf(spec) !== undefined,
  };
}

/** Each row follows a comma. */
export const printRows = defineTask(
  import.meta.url,
  'printRows',
  ({ values, rows }: Slice) => {
    const printer = new Printer();
    const doubles = convertArray(values, 'float64') as Float64Array;
    const kind = kindOf(values);
    for (let start = 0, row = 1; start < doubles.length; row++) {
      const end = typeof rows === 'number' ? start + rows : rows[row];
      printer.reserve(2);
      printer.ascii(',\n');
      printArray(printer, doubles, start, end, kind);
      start = end;
    }
    return printer.result();
  },
  (_, bytes) => PRINTING_EXPANSION * bytes,
);

function* mapped<From, To>(items: Iterable<From>, map: (item: From) => To): Generator<To> {
  for (const item of items) yield map(item);
}

/** @param items Each starts with a comma. */
async function* array(opening: string, items: Parts | Iterable<Uint8Array>): Parts {
  yield Buffer.from(`${opening}[`);
  let isFirst = true;
  for await (const part of items) {
    yield isFirst ? part.subarray(1) : part;
    isFirst = false;
  }
  yield Buffer.from('\n]');
}

export async function* write(job: Job, source: Listing): Parts {
  const listing = await withPrintableColors(job, source, 'vertex', false);
  const rowsOf = <T>(items: Iterable<T>, sliceOf: (item: T) => Slice): Parts =>
    runTasksBorrowing(job, printRows, mapped(items, sliceOf));
  yield* array(
    '{"positions":',
    rowsOf(vertexSlices(job, listing), ({ positions }) => ({ values: positions, rows: 3 })),
  );
  yield* array(
    ',"cells":',
    rowsOf(cellSlices(job, listing), (cells) => ({
      values: cells.indices,
      rows: cornerOffsets(cells),
    })),
  );
  if (listing.cellCounts.quad || listing.cellCounts.tetra) {
    const codes = mapped(cellSlices(job, listing), typeCodesOf);
    yield* array(
      ',"cellTypes":',
      mapped(codes, (some) => Buffer.from(`,${some.join()}`)),
    );
  }
  for (const spec of listing.attributes.vertex) {
    const rows = rowsOf(vertexSlices(job, listing), ({ vertexAttributes }) => ({
      values: valuesNamed(vertexAttributes, spec.name),
      rows: spec.size,
    }));
    yield* array(`,"${keyOf(spec)}":`, rows);
  }
  yield Buffer.from('}\n');
}
