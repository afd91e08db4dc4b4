import {
  convertArray,
  countVertices,
  findAttribute,
  type AttributeDomain,
  type AttributeSpec,
  type Vertices,
} from '@meshpipe/core/internal';
import { MIB, defineTask, runTasksBorrowing } from '@meshpipe/stream/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import { isColor, withPrintableColors } from '../colors.js';
import { labelTexts } from '../fields/label-texts.js';
import type { ListingWriter, Parts } from '../format.js';
import { attributePages, somePage } from '../listing-views.js';
import type { Records } from '../records.js';
import { vertexSlices } from '../slices.js';
import { COMMA, SPACE, quote } from '../text/characters.js';
import { PRINTING_EXPANSION, printRecords } from '../text/print-records.js';
import { NUMBER_BYTES, Printer, kindOf } from '../text/printer.js';
import { FORMULA } from './cells.js';
import { SPELLINGS } from './names.js';

type Texts = ReadonlyMap<number, string> | undefined;

const AXES = ['x', 'y', 'z'];

function columnsOf(spec: AttributeSpec): readonly string[] {
  const { name, size } = spec;
  if (isColor(spec) || (name === 'normal' && size === 3)) return SPELLINGS[name][0].slice(0, size);
  return size === 1 ? [name] : Array.from({ length: size }, (_, k) => `${name}_${k}`);
}

function holds(domain: AttributeDomain, { name }: AttributeSpec): boolean {
  return domain === 'vertex' && !AXES.includes(name);
}

const capacity = (): Capacity => ({ cells: [], attribute: holds });

/** In quotes, and behind an apostrophe if a spreadsheet would run it. */
function quoted(text: string): string {
  return `"${FORMULA.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;
}

function headerOf({ attributes }: Listing): string[] {
  const names = [...AXES, ...attributes.vertex.flatMap(columnsOf)];
  return names.map((name) => (/^\w+$/.test(name) ? name : quoted(name)));
}

/** Whole colours stay whole as long as a reader can tell their range by the largest. */
async function withReadableColors(job: Job, listing: Listing): Promise<Listing> {
  const spec = findAttribute(listing.attributes.vertex, 'color');
  if (!spec || !isColor(spec)) return listing;
  const pages = attributePages(listing, 'vertex', 'color');
  const isWide =
    spec.type === 'uint16' && (await somePage(job, pages, (page) => page.some((x) => x > 255)));
  return isWide ? listing : withPrintableColors(job, listing, 'vertex', true);
}

function recordsOf(vertices: Vertices): Records {
  const fields = [{ values: vertices.positions, size: 3 }, ...vertices.vertexAttributes];
  return { count: countVertices(vertices), fields };
}

function* allRecords(job: Job, listing: Listing): Generator<Records> {
  for (const vertices of vertexSlices(job, listing)) yield recordsOf(vertices);
}

function blanksToCommas(text: Uint8Array): Uint8Array {
  for (let i = 0; i < text.length; i++) if (text[i] === SPACE) text[i] = COMMA;
  return text;
}

export const printCsv = defineTask(
  import.meta.url,
  'printCsv',
  (records: Records) => blanksToCommas(printRecords.run(records)),
  (_, bytes) => PRINTING_EXPANSION * bytes,
);

/** Names make a slice's text any size, so it is printed here, a part at a time. */
function* printWithTexts(
  { count, fields }: Records,
  texts: readonly Texts[],
): Generator<Uint8Array> {
  const doubles = fields.map(({ values }) => convertArray(values, 'float64') as Float64Array);
  const kinds = fields.map(({ values }) => kindOf(values));
  for (let row = 0; row < count;) {
    const printer = new Printer();
    for (; row < count && printer.length < MIB; row++) {
      for (let field = 0; field < fields.length; field++) {
        const { size } = fields[field];
        for (let at = row * size; at < (row + 1) * size; at++) {
          const text = texts[field]?.get(doubles[field][at]);
          if (text !== undefined) printer.text(text);
          printer.reserve(NUMBER_BYTES);
          const isNone = texts[field] !== undefined && doubles[field][at] === 0;
          if (text === undefined && !isNone) printer.number(doubles[field], at, kinds[field]);
          printer.byte(COMMA);
        }
      }
      printer.endLine();
    }
    yield printer.result().slice();
  }
}

const textsOf = ({ attributes, metadata }: Listing): Texts[] =>
  attributes.vertex.map((spec) => labelTexts(metadata, spec, 0, quoted));

export const csvWriter: ListingWriter = {
  capacity,
  async *write(job, source): Parts {
    const listing = await withReadableColors(job, source);
    const texts = textsOf(listing);
    yield Buffer.from(`${headerOf(listing).join(',')}\n`);
    if (!texts.some(Boolean)) {
      yield* runTasksBorrowing(job, printCsv, allRecords(job, listing));
      return;
    }
    for (const records of allRecords(job, listing)) {
      await job.checkpoint();
      yield* printWithTexts(records, [undefined, ...texts]);
    }
  },
};

export const xyzWriter: ListingWriter = {
  capacity,
  async *write(job, source): Parts {
    const listing = await withReadableColors(job, source);
    const texts = textsOf(listing);
    const named = listing.attributes.vertex.filter((_, at) => texts[at]);
    if (named.length > 0) {
      const names = named.map(({ name }) => quote(name)).join(', ');
      job.warn(`XYZ cannot hold the label names of ${names}, only their numbers; CSV can`);
    }
    if (listing.attributes.vertex.length > 0 || listing.vertexCount === 0) {
      // Other readers take a comment to end with its line.
      yield Buffer.from(
        `# ${headerOf(listing)
          .join(' ')
          .replace(/[\r\n]/g, ' ')}\n`,
      );
    }
    yield* runTasksBorrowing(job, printRecords, allRecords(job, listing));
  },
};
