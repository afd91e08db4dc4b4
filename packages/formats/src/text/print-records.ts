import { convertArray } from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import type { Records } from '../records.js';
import { SPACE } from './characters.js';
import { NUMBER_BYTES, Printer, kindOf } from './printer.js';

export interface TextRecords extends Records {
  /** Starts each line. */
  readonly prefix?: string;
}

/** Prints one line for each record, with blanks between the numbers. */
export function printRecordsTo(printer: Printer, records: TextRecords): void {
  const { count, prefix = '' } = records;
  const [first] = records.fields;
  if (records.fields.length === 1 && !first.offsets) {
    return printer.rows(
      first.countType ? `${prefix}${first.size} ` : prefix,
      first.values,
      first.size,
    );
  }
  const fields = records.fields.map(({ values, size, offsets, countType }) => ({
    values: convertArray(values, 'float64') as Float64Array,
    kind: kindOf(values),
    size,
    offsets,
    isCounted: countType !== undefined,
  }));
  for (let record = 0; record < count; record++) {
    printer.reserve(prefix.length);
    printer.ascii(prefix);
    for (let field = 0; field < fields.length; field++) {
      const { values, kind, size, offsets, isCounted } = fields[field];
      const start = size * (offsets ? offsets[record] : record);
      const end = size * (offsets ? offsets[record + 1] : record + 1);
      printer.reserve((end - start + 1) * NUMBER_BYTES);
      if (isCounted) {
        printer.integer(end - start);
        printer.byte(SPACE);
      }
      printer.numbers(values, start, end, kind);
    }
    printer.endLine();
  }
}

/** Text, its copy in the reply, and the values as doubles. */
export const PRINTING_EXPANSION = 12;

export const printRecords = defineTask(
  import.meta.url,
  'printRecords',
  (records: TextRecords) => {
    const printer = new Printer();
    printRecordsTo(printer, records);
    return printer.result();
  },
  (_, bytes) => PRINTING_EXPANSION * bytes,
);
