// Puts vertices and cells where their global numbers say. Copies of one become one.
import {
  MeshpipeError,
  NONE,
  concatCells,
  concatVertices,
  eachGroup,
  findAttribute,
  selectCells,
  selectVertices,
  type Attribute,
  type CellBatch,
  type Vertices,
} from '@meshpipe/core/internal';
import {
  Buckets,
  ListingBuilder,
  PAGE_ROWS,
  attributeTable,
  eachPage,
  joinRows,
  pagesFor,
  splitIndices,
  unpackAll,
  type Job,
  type Listing,
  type Sequence,
} from '@meshpipe/stream/internal';
import { valuesNamed, withoutAttribute } from '../listing-views.js';
import { findMisfit } from '../vtk/scalars.js';
import { NUMBER_NAMES } from './numbers.js';

/** Vertices or cells. */
interface Kind<T> {
  readonly name: string;
  attributesOf(batch: T): readonly Attribute[];
  select(batch: T, chosen: Uint32Array): T;
  concat(batches: T[]): T;
}

const VERTICES: Kind<Vertices> = {
  name: NUMBER_NAMES.vertex,
  attributesOf: (batch) => batch.vertexAttributes,
  select: selectVertices,
  concat: concatVertices,
};

const CELLS: Kind<CellBatch> = {
  name: NUMBER_NAMES.cell,
  attributesOf: (batch) => batch.cellAttributes,
  select: selectCells,
  concat: concatCells,
};

function gaps(name: string): MeshpipeError {
  const fault = `the numbers in "${name}" have gaps, so a piece is missing or from another mesh`;
  return new MeshpipeError('input', `${fault}; write all the files again`);
}

/** The first of each number, in order, a page at a time. @param total How many come in. */
async function* inOrder<T>(job: Job, batches: Sequence<T>, total: number, kind: Kind<T>) {
  const numbersOf = (batch: T) =>
    new Float64Array(valuesNamed(kind.attributesOf(batch), kind.name));
  const pages = new Buckets<T>(job);
  let count = 0;
  for await (const batch of batches) {
    const numbers = numbersOf(batch);
    if (findMisfit(numbers, [0, total - 1]) >= 0) throw gaps(kind.name);
    count = numbers.reduce((most, number) => Math.max(most, number + 1), count);
    for (const [page, chosen] of eachGroup(splitIndices(numbers).pages, pagesFor(total))) {
      pages.add(page, kind.select(batch, chosen));
    }
    await job.checkpoint();
  }
  for (let first = 0; first < count; first += PAGE_ROWS) {
    const parts = unpackAll(pages.read(first / PAGE_ROWS));
    if (parts.length === 0) throw gaps(kind.name);
    const all = kind.concat(parts);
    const numbers = numbersOf(all);
    const order = new Int32Array(Math.min(PAGE_ROWS, count - first)).fill(NONE);
    for (let row = numbers.length - 1; row >= 0; row--) order[numbers[row] - first] = row;
    if (order.includes(NONE)) throw gaps(kind.name);
    yield kind.select(all, new Uint32Array(order));
    await job.checkpoint();
  }
  pages.dispose();
}

/** The mesh that was split, if its pieces have their numbers, and else the pieces side by side. */
export async function joinPieces(job: Job, pieces: Listing): Promise<Listing> {
  const { attributes, vertexCount, cellCount } = pieces;
  const vertexNumbers = findAttribute(attributes.vertex, VERTICES.name);
  const cellNumbers = findAttribute(attributes.cell, CELLS.name);
  if (vertexNumbers?.size !== 1 || (cellCount > 0 && cellNumbers?.size !== 1)) return pieces;
  const builder = new ListingBuilder(job);
  for await (const page of inOrder(job, eachPage(pieces.vertexPages), vertexCount, VERTICES)) {
    builder.addVertices(page);
  }
  const table = attributeTable(pieces, vertexNumbers);
  async function* renamed(): AsyncGenerator<CellBatch> {
    for await (const [cells, numbers] of joinRows(
      job,
      table,
      pieces.cellPages,
      (all) => all.indices,
    )) {
      const indices = vertexCount <= 2 ** 32 ? new Uint32Array(numbers) : new Float64Array(numbers);
      yield { ...cells, indices };
    }
  }
  for await (const page of inOrder(job, renamed(), cellCount, CELLS)) builder.addCells(page);
  pieces.dispose();
  const joined = builder.finish(pieces.metadata);
  return withoutAttribute(withoutAttribute(joined, 'vertex', VERTICES.name), 'cell', CELLS.name);
}
