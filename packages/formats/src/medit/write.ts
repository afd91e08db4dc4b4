import {
  blockLength,
  cellTypeOfCode,
  countVertices,
  narrowType,
  type CellType,
} from '@meshpipe/core/internal';
import { eachPage, runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import { cellsWhere, type Capacity } from '../capacity.js';
import type { Parts } from '../format.js';
import { checkNumbersFit, isFlat, isMarker, markerField, positionField } from '../markers.js';
import { storedIndices } from '../number-table.js';
import type { Records } from '../records.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { printRecords } from '../text/print-records.js';
import { KEYWORDS, orderOf } from './keywords.js';

export function capacity(): Capacity {
  return { cells: [...KEYWORDS.keys()], attribute: isMarker };
}

function* vertexRecords(job: Job, listing: Listing, dimension: number): Generator<Records> {
  for (const slice of vertexSlices(job, listing)) {
    const count = countVertices(slice);
    const reference = markerField(slice.vertexAttributes, count);
    yield { count, fields: [positionField(slice.positions, dimension), reference] };
  }
}

function* cellRecords(job: Job, listing: Listing, type: CellType): Generator<Records> {
  const order = orderOf(type);
  for (const slice of cellSlices(job, listing)) {
    if (slice.type !== type && slice.type !== 'mixed') continue;
    const cells = narrowType(cellsWhere(slice, (other) => other === type));
    const count = blockLength(cells);
    const corners = { values: storedIndices(cells.indices, order), size: order.length };
    yield { count, fields: [corners, markerField(cells.cellAttributes, count)] };
  }
}

/** In order of first appearance, which keeps the order of a mesh that lists its types apart. */
function typesOf({ cellPages, cellCounts }: Listing): Set<CellType> {
  const types = new Set<CellType>();
  for (const page of eachPage(cellPages)) {
    if (page.type !== 'mixed') types.add(page.type);
    for (const code of new Set(page.typeCodes)) types.add(cellTypeOfCode(code) as CellType);
    if (types.size === Object.keys(cellCounts).length) break;
  }
  return types;
}

export async function* write(job: Job, listing: Listing): Parts {
  checkNumbersFit(listing.vertexCount);
  const dimension = isFlat(listing) ? 2 : 3;
  // Gmsh wants each count, and the dimension, on a line of its own.
  const head = `MeshVersionFormatted 2\nDimension\n${dimension}\nVertices\n${listing.vertexCount}\n`;
  yield Buffer.from(head);
  yield* runTasksBorrowing(job, printRecords, vertexRecords(job, listing, dimension));
  for (const type of typesOf(listing)) {
    yield Buffer.from(`${KEYWORDS.get(type)}\n${listing.cellCounts[type]}\n`);
    yield* runTasksBorrowing(job, printRecords, cellRecords(job, listing, type));
  }
  yield Buffer.from('End\n');
}
