import {
  countVertices,
  findAttribute,
  type AttributeDomain,
  type AttributeSpec,
  type CellBatch,
} from '@meshpipe/core/internal';
import { runTasks, runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import { CORNER_LISTS, isNormalOrUv, type Capacity } from '../capacity.js';
import { isColor, withPrintableColors } from '../colors.js';
import type { Parts } from '../format.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { oneLine } from '../text/characters.js';
import { printRecords, type TextRecords } from '../text/print-records.js';
import { printCells, shareCornerRows, type CellsToPrint, type Reference } from './print-cells.js';
import { CORNER_TABLES, MATERIAL_LIBRARY, NAMING_STATEMENTS } from './statements.js';

function holds(domain: AttributeDomain, spec: AttributeSpec, { attributes }: Listing): boolean {
  if (domain === 'corner') return isNormalOrUv(spec);
  if (domain === 'cell') {
    const isNamed = NAMING_STATEMENTS.some(({ attribute }) => attribute === spec.name);
    return isNamed && spec.size === 1 && spec.blend === 'inherit';
  }
  const onCorners = findAttribute(attributes.corner, spec.name);
  return isColor(spec) || (isNormalOrUv(spec) && !(onCorners && isNormalOrUv(onCorners)));
}

export function capacity(): Capacity {
  return {
    cells: CORNER_LISTS,
    attribute: holds,
    asset: ({ kind, data }) => kind === MATERIAL_LIBRARY && !data,
  };
}

/** A backslash at the end would join the next line to this one. */
function statement(keyword: string, text: string): string {
  return `${`${keyword} ${oneLine(text).replace(/\\$/, '/')}`.trimEnd()}\n`;
}

function* vertexRecords(job: Job, listing: Listing): Generator<TextRecords> {
  for (const vertices of vertexSlices(job, listing)) {
    const { positions, vertexAttributes } = vertices;
    const count = countVertices(vertices);
    const color = findAttribute(vertexAttributes, 'color') ?? [];
    yield { prefix: 'v ', count, fields: [{ values: positions, size: 3 }, color].flat() };
    for (const { keyword, attribute } of CORNER_TABLES) {
      const field = findAttribute(vertexAttributes, attribute);
      if (field) yield { prefix: `${keyword} `, count, fields: [field] };
    }
  }
}

/** A function that gives the statements of each slice in turn: one wherever a label changes. */
function namer({ metadata }: Listing): (cells: CellBatch) => CellsToPrint['statements'] {
  const trackers = NAMING_STATEMENTS.map((kind) => {
    const labels = (metadata.labels ?? []).filter(({ attribute }) => attribute === kind.attribute);
    const names = new Map(labels.map(({ value, name }) => [value, name]));
    const unnamed = (value: number): string =>
      kind.keyword === 's' ? String(value) : `${kind.attribute}_${value}`;
    const nameOf = (value: number): string =>
      names.get(value) ?? (value === 0 ? kind.none : unnamed(value));
    return { ...kind, nameOf, current: names.has(0) ? NaN : 0 };
  });
  return ({ cellAttributes }) => {
    const statements: { cell: number; text: string }[] = [];
    for (const tracker of trackers) {
      const values = findAttribute(cellAttributes, tracker.attribute)?.values ?? [];
      for (let cell = 0; cell < values.length; cell++) {
        if (values[cell] === tracker.current) continue;
        tracker.current = values[cell];
        statements.push({ cell, text: statement(tracker.keyword, tracker.nameOf(values[cell])) });
      }
    }
    return statements.sort((a, b) => a.cell - b.cell);
  };
}

async function* cellInputs(job: Job, listing: Listing): AsyncGenerator<CellsToPrint> {
  const { vertex, corner } = listing.attributes;
  const statementsOf = namer(listing);
  const ofVertices = CORNER_TABLES.map(({ attribute }): Reference =>
    findAttribute(vertex, attribute) ? 'vertex' : 'none',
  );
  const slices = cellSlices(job, listing);
  if (corner.length === 0) {
    for (const cells of slices)
      yield { cells, references: ofVertices, statements: statementsOf(cells) };
    return;
  }
  const rowCounts = CORNER_TABLES.map(() => 0);
  for await (const { cells, rows } of runTasks(job, shareCornerRows, slices)) {
    const references = rows.map((own, table) => {
      if (!own) return ofVertices[table];
      const rowsBefore = rowCounts[table];
      rowCounts[table] += own.values.length / CORNER_TABLES[table].size;
      return { ...own, rowsBefore };
    });
    yield { cells, references, statements: statementsOf(cells) };
  }
}

export async function* write(job: Job, source: Listing): Parts {
  const listing = await withPrintableColors(job, source, 'vertex', false);
  const { comments = [], assets = [] } = listing.metadata;
  const { vertex, line } = listing.cellCounts;
  if (
    (vertex || line) &&
    listing.attributes.corner.some(({ name }) => vertex || name === 'normal')
  ) {
    job.warn('OBJ cannot hold corner normals of lines, nor any corner attribute of points');
  }
  const head = [
    // Without it, an empty mesh would be an empty file, which a pipe takes for a failure.
    statement('#', `${listing.vertexCount} vertices, ${listing.cellCount} cells`),
    ...comments.map((comment) => statement('#', comment)),
    ...assets.map(({ name }) => statement('mtllib', name)),
  ];
  yield Buffer.from(head.join(''));
  yield* runTasksBorrowing(job, printRecords, vertexRecords(job, listing));
  yield* runTasksBorrowing(job, printCells, cellInputs(job, listing));
}
