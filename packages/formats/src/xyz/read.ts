import { MeshpipeError } from '@meshpipe/core';
import { ListingBuilder, MIB, type Job } from '@meshpipe/stream/internal';
import type { Field } from '../fields/field.js';
import { FieldTable } from '../fields/table.js';
import type { MeshSource } from '../format.js';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { owning, withAttribute } from '../listing-views.js';
import { parseBlocks } from '../text/blocks.js';
import { COMMA, TAB } from '../text/characters.js';
import { outsideQuotes } from './cells.js';
import { layoutOf } from './layout.js';
import { parsePoints, type PointBlock } from './parse.js';
import { isCount, takeSample, type Sample } from './sample.js';

/** The data must start within this many bytes. */
const LONGEST_PREAMBLE = MIB;

/** The sample of the file's start. It leaves the reader at the first row of data. */
async function skipPreamble({ reader, head, size }: Input): Promise<Sample> {
  let sample = takeSample(head, size === head.length);
  if (sample.data.length < 2 && size !== head.length) {
    const start = await reader.peek(LONGEST_PREAMBLE);
    sample = takeSample(start, start.length < LONGEST_PREAMBLE);
    if (sample.data.length === 0 && start.length === LONGEST_PREAMBLE) {
      throw faultAt('line 1', 'no row of numbers comes in the first MiB; check the format');
    }
  }
  await reader.read(sample.data.at(0)?.offset ?? LONGEST_PREAMBLE);
  return sample;
}

function addFields(table: FieldTable, fields: Field[], block: PointBlock, firstRow: number): void {
  fields.forEach((field, at) => {
    if (field.isDropped) return;
    const numbers = block.numbers[at];
    const { rows, choices, distinct } = block.texts[at];
    if (rows.length < numbers.length) field.numbersFrom(firstRow).append(numbers);
    if (rows.length === 0) return;
    const labelOf = distinct.map((text) => table.label(field, text));
    const labels = new Int32Array(numbers.length);
    for (let i = 0; i < rows.length; i++) labels[rows[i]] = labelOf[choices[i]];
    field.labelsFrom(firstRow).append(labels);
  });
  table.reserve(firstRow + block.positions.length / 3);
}

export async function read(job: Job, input: Input): Promise<MeshSource> {
  const sample = await skipPreamble(input);
  const layout = layoutOf(sample, (message) => job.warn(message));
  const table = new FieldTable(job);
  const others = layout.names.filter((_, column) => !layout.axes.includes(column));
  const fields = others.map((name) => table.field(name));
  const builder = new ListingBuilder(job);
  let declared = Number(sample.preamble.findLast(isCount)?.cells[0] ?? 0);
  let thousandsLine: number | undefined;
  // Thousands are separated only by spreadsheets, and with commas only where semicolons are not used.
  let isCommaDecimal = layout.delimiter !== COMMA && layout.delimiter !== TAB;
  const blocks = parseBlocks(job, input.reader, parsePoints, {
    firstLine: sample.data.at(0)?.line,
    mayCut: outsideQuotes(layout.delimiter),
    settings: { layout },
  });
  for await (const [block, firstLine] of blocks) {
    addFields(table, fields, block, builder.vertexCount);
    builder.addVertices({ positions: block.positions, vertexAttributes: [] });
    declared += block.declared;
    isCommaDecimal ||= block.hasDecimalComma;
    if (block.thousandsLine >= 0) thousandsLine ??= firstLine + block.thousandsLine;
  }
  if (thousandsLine !== undefined && !isCommaDecimal) {
    const fault = 'the comma in a number may be decimal or may separate thousands';
    throw faultAt(`line ${thousandsLine}`, `${fault}; use decimal points and no separator`);
  }
  if (layout.hasCounts && declared !== builder.vertexCount) {
    const fault = `it declares ${declared} points and has ${builder.vertexCount}`;
    throw new MeshpipeError('input', `${fault}; ${CUT_SHORT}`);
  }
  const { attributes, labels } = await table.finish(builder.vertexCount);
  let listing = builder.finish(labels.length > 0 ? { labels } : {});
  for (const { spec, page } of attributes) {
    listing = withAttribute(listing, 'vertex', spec, (_, index) => page(index));
  }
  return { listing: owning(listing, table) };
}
