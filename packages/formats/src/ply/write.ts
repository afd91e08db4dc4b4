import {
  blockLength,
  convertArray,
  countVertices,
  type CellBatch,
  type CellType,
  type ScalarType,
} from '@meshpipe/core/internal';
import { eachPage, runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import { CORNER_LISTS, cellsWhere, type Capacity } from '../capacity.js';
import type { Parts, WriteSettings } from '../format.js';
import { cornerField, packRecords, type Records } from '../records.js';
import { Scratch } from '../scratch.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { LARGEST_LIST } from './attribute-reader.js';
import type { Encoding, Property } from './header.js';
import { AXES, EDGE_ENDS, INDEX_LISTS, nameProperties } from './naming.js';
import { printComments } from './notes.js';
import { scalarOfType } from './scalars.js';

export function capacity(): Capacity {
  return {
    cells: CORNER_LISTS,
    attribute: (domain, { size }) => domain !== 'corner' || size <= LARGEST_LIST,
    metadata: ['units', 'coordinateSystem', 'seeds'],
    asset: ({ data }) => data === undefined,
  };
}

/** The narrowest types that the mesh allows, which are also those that most readers expect. */
interface Layout {
  readonly indexType: ScalarType;
  /** For a list of this many values a corner. */
  countType(size: number): 'uint8' | 'uint32';
}

async function layoutOf(
  job: Job,
  { vertexCount, cellCounts, cellPages }: Listing,
): Promise<Layout> {
  let mostCorners = 4;
  for (const { offsets = [] } of cellCounts.polygon ? eachPage(cellPages) : []) {
    for (let cell = 1; cell < offsets.length; cell++) {
      mostCorners = Math.max(mostCorners, offsets[cell] - offsets[cell - 1]);
    }
    await job.checkpoint();
  }
  const wideType = vertexCount <= 2 ** 32 ? 'uint32' : 'float64';
  return {
    indexType: vertexCount <= 2 ** 31 ? 'int32' : wideType,
    countType: (size) => (size * mostCorners < 256 ? 'uint8' : 'uint32'),
  };
}

function declare(name: string, count: number, properties: readonly Property[]): string[] {
  const typeOf = ({ scalar, length }: Property): string =>
    length ? `list ${length.names[0]} ${scalar.names[0]}` : scalar.names[0];
  return [
    `element ${name} ${count}`,
    ...properties.map((property) => `property ${typeOf(property)} ${property.name}`),
  ];
}

function printHeader(listing: Listing, layout: Layout, encoding: Encoding): string {
  const { vertex, cell, corner } = listing.attributes;
  const lists = corner.map((spec) => ({ ...spec, countType: layout.countType(spec.size) }));
  const ofVertices = nameProperties('vertex', vertex);
  const ofCells = nameProperties('cell', cell, lists);
  const comments = printComments(listing.metadata, [...ofVertices.notes, ...ofCells.notes]);
  const scalar = scalarOfType(layout.indexType);
  const axes = AXES.map((name) => ({ name, scalar: scalarOfType(listing.precision) }));
  const indices = { name: INDEX_LISTS[0], scalar, length: scalarOfType(layout.countType(1)) };
  const ends = EDGE_ENDS.map((name) => ({ name, scalar }));
  const edgeCount = listing.cellCounts.line ?? 0;
  return [
    'ply',
    `format ${encoding} 1.0`,
    ...comments.map((comment) => `comment ${comment}`),
    ...declare('vertex', listing.vertexCount, [...axes, ...ofVertices.properties]),
    ...declare('face', listing.cellCount - edgeCount, [indices, ...ofCells.properties]),
    ...(edgeCount > 0 ? declare('edge', edgeCount, [...ends, ...ofCells.properties]) : []),
    'end_header\n',
  ].join('\n');
}

function cellRecords(cells: CellBatch, layout: Layout, areEdges: boolean): Records {
  // Below 2^31, the two 32-bit types have the same bytes and digits.
  const indices = convertArray(
    cells.indices,
    layout.indexType === 'float64' ? 'float64' : 'uint32',
  );
  const fields = [
    { ...cornerField(cells, indices, 1), countType: areEdges ? undefined : layout.countType(1) },
    ...cells.cellAttributes.map(({ values, size }) => ({ values, size })),
    ...cells.cornerAttributes.map(({ values, size }) => ({
      ...cornerField(cells, values, size),
      countType: layout.countType(size),
    })),
  ];
  return { count: blockLength(cells), fields };
}

function* allRecords(job: Job, listing: Listing, layout: Layout): Generator<Records> {
  for (const vertices of vertexSlices(job, listing)) {
    const others = vertices.vertexAttributes.map(({ values, size }) => ({ values, size }));
    const fields = [{ values: vertices.positions, size: 3 }, ...others];
    yield { count: countVertices(vertices), fields };
  }
  for (const areEdges of listing.cellCounts.line ? [false, true] : [false]) {
    const belongs = (type: CellType): boolean => (type === 'line') === areEdges;
    for (const slice of cellSlices(job, listing)) {
      yield cellRecords(
        listing.cellCounts.line ? cellsWhere(slice, belongs) : slice,
        layout,
        areEdges,
      );
    }
  }
}

export async function* write(
  job: Job,
  listing: Listing,
  { ascii, bigEndian }: WriteSettings,
): Parts {
  const layout = await layoutOf(job, listing);
  const binary = bigEndian ? 'binary_big_endian' : 'binary_little_endian';
  yield Buffer.from(printHeader(listing, layout, ascii ? 'ascii' : binary));
  if (ascii) {
    const { printRecords } = await import('../text/print-records.js');
    yield* runTasksBorrowing(job, printRecords, allRecords(job, listing, layout));
    return;
  }
  const scratch = new Scratch(new Uint8Array(0));
  for (const records of allRecords(job, listing, layout)) {
    await job.checkpoint();
    yield packRecords(records, !bigEndian, scratch);
  }
}
