// A page with many attributes is large as text, so writers take a listing in smaller slices.
import {
  blockLength,
  countVertices,
  sliceCells,
  sliceVertices,
  type AttributeSpec,
  type CellBatch,
  type Vertices,
} from '@meshpipe/core/internal';
import { eachPage, type Job, type Listing } from '@meshpipe/stream/internal';

const SLICE_VALUES = 200_000;

const widthOf = (specs: readonly AttributeSpec[]): number =>
  specs.reduce((sum, { size }) => sum + size, 0);

function* spans(rows: number, values: number): Generator<[start: number, end: number]> {
  const step = Math.ceil(rows / Math.ceil(values / SLICE_VALUES));
  for (let start = 0; start < rows; start += step) yield [start, Math.min(rows, start + step)];
}

export function* vertexSlices(job: Job, listing: Listing): Generator<Vertices> {
  const advance = job.phase('writing', 'vertices', listing.vertexCount);
  const width = 3 + widthOf(listing.attributes.vertex);
  for (const page of eachPage(listing.vertexPages)) {
    const rows = countVertices(page);
    for (const [start, end] of spans(rows, rows * width)) yield sliceVertices(page, start, end);
    advance(rows);
  }
}

export function* cellSlices(job: Job, listing: Listing): Generator<CellBatch> {
  const advance = job.phase('writing', 'cells', listing.cellCount);
  const { cell, corner } = listing.attributes;
  for (const page of eachPage(listing.cellPages)) {
    const rows = blockLength(page);
    const values = rows * widthOf(cell) + page.indices.length * (1 + widthOf(corner));
    for (const [start, end] of spans(rows, values)) yield sliceCells(page, start, end);
    advance(rows);
  }
}
