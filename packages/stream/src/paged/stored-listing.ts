import type { CellBatch } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { USUAL_PAGE_BYTES, reserveForPages } from '../listing/listing-builder.js';
import { bytesPerRow, type Listing, type MeshTotals } from '../listing/listing.js';
import { PAGE_ROWS } from '../spool/column.js';
import type { Pages } from '../spool/lookup.js';
import type { PagedFile } from './paged-file.js';
import { DOMAINS, readVertices, type StoredValues } from './stored-values.js';

/** The cells of a packed structure. */
export interface StoredCells extends Pick<MeshTotals, 'cellCount' | 'cornerCount' | 'cellCounts'> {
  unpack(start: number, end: number): CellBatch;
}

function pagesOf<T>(count: number, rows: number, get: (start: number, end: number) => T): Pages<T> {
  return {
    length: Math.ceil(count / rows),
    get: (page) => get(page * rows, Math.min(count, (page + 1) * rows)),
  };
}

export function storedListing(
  job: Job,
  file: PagedFile,
  values: StoredValues,
  { unpack, ...counts }: StoredCells,
): Listing {
  const vertexCount = values.positions.rows;
  const [vertex, cell, corner] = DOMAINS.map((on) => values.attributes[on].map(({ spec }) => spec));
  reserveForPages(job, bytesPerRow(vertex) * Math.min(PAGE_ROWS, vertexCount) - USUAL_PAGE_BYTES);
  const cornersPerCell = Math.max(1, counts.cornerCount / Math.max(1, counts.cellCount));
  const cellBytes = bytesPerRow(cell) + cornersPerCell * (4 + bytesPerRow(corner));
  const pageCells = Math.min(PAGE_ROWS, Math.ceil(USUAL_PAGE_BYTES / cellBytes));
  return {
    vertexCount,
    ...counts,
    bounds: values.bounds,
    precision: values.precision,
    attributes: { vertex, cell, corner },
    metadata: file.metadata,
    vertexPages: pagesOf(vertexCount, PAGE_ROWS, (start, end) =>
      readVertices(values, (section) => section.slice(start, end)),
    ),
    cellPages: pagesOf(counts.cellCount, pageCells, unpack),
    // The file stays open for queries until its job ends.
    dispose: () => undefined,
  };
}
