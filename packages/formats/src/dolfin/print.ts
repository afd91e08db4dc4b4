import { convertArray, type TypedArray } from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import { NUMBER_BYTES, Printer, kindOf } from '../text/printer.js';

export interface TagRows {
  readonly tag: string;
  /** The attributes of each tag: one for each value of a row of the fields. */
  readonly keys: readonly string[];
  readonly fields: readonly { readonly values: TypedArray; readonly size: number }[];
}

/** The text and its copy in the reply, against the values. */
const EXPANSION = 16;

export const printTags = defineTask(
  import.meta.url,
  'printTags',
  ({ tag, keys, fields }: TagRows) => {
    const printer = new Printer();
    const leads = keys.map((key, i) => (i === 0 ? `      <${tag} ${key}="` : `" ${key}="`));
    const rowBytes = leads.join('').length + (keys.length + 1) * NUMBER_BYTES;
    const columns = fields.map(({ values }) => convertArray(values, 'float64') as Float64Array);
    const kinds = fields.map(({ values }) => kindOf(values));
    const count = fields[0].values.length / fields[0].size;
    for (let row = 0; row < count; row++) {
      printer.reserve(rowBytes);
      for (let field = 0, key = 0; field < fields.length; field++) {
        const { size } = fields[field];
        for (let k = 0; k < size; k++) {
          printer.ascii(leads[key++]);
          printer.number(columns[field], row * size + k, kinds[field]);
        }
      }
      printer.ascii('"/>\n');
    }
    return printer.result();
  },
  (_, bytes) => EXPANSION * bytes,
);
