import { CELL_TYPES, CELL_TYPE_NAMES, blockLength } from '@meshpipe/core/internal';
import { runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts, WriteSettings } from '../format.js';
import { companionName, hasCompanion, noFolderToWrite, type Companions } from '../io/companions.js';
import { numberField } from '../markers.js';
import { storedIndices } from '../number-table.js';
import type { Records } from '../records.js';
import { cellSlices } from '../slices.js';
import { printRecords } from '../text/print-records.js';
import { ELEMENT_KINDS, type ElementKind } from './elements.js';
import * as node from './write-node.js';

/** A file has one kind of cell: tetrahedra if the mesh has any, and else its faces. */
function kindFor({ cellCounts }: Listing): ElementKind {
  const [tetra, tetra10, triangle, triangle6] = ELEMENT_KINDS;
  if (cellCounts.tetra) return tetra;
  if (cellCounts.tetra10) return tetra10;
  const faces = CELL_TYPE_NAMES.filter(
    (type) => cellCounts[type] && CELL_TYPES[type].dimension === 2,
  );
  return faces.length === 1 && faces[0] === 'triangle6' ? triangle6 : triangle;
}

export function capacity(_: WriteSettings, listing: Listing): Capacity {
  return { cells: [kindFor(listing).type], attribute: node.isColumn };
}

export async function* write(
  job: Job,
  listing: Listing,
  _: WriteSettings,
  companions: Companions,
): Parts {
  if (companions.path === undefined) throw noFolderToWrite('its .node file');
  await companions.write(companionName(companions.path, '.node'), node.write(job, listing));
  const { type, order } = kindFor(listing);
  if (CELL_TYPES[type].dimension === 3 && hasCompanion(companions, '.face')) {
    const name = companionName(companions.path, '.face');
    job.warn(`${name} is of an older mesh, and would be read with this one; remove it`);
  }
  const columns = new node.Columns(job, listing, 'cell');
  function* records(): Generator<Records> {
    let before = 0;
    for (const slice of cellSlices(job, listing)) {
      const count = blockLength(slice);
      const corners = { values: storedIndices(slice.indices, order), size: order.length };
      const others = columns.fieldsOf(slice.cellAttributes, count);
      yield { count, fields: [numberField(before, count), corners, ...others] };
      before += count;
    }
  }
  const attributes = columns.attributeCount + columns.markerCount;
  yield Buffer.from(`${listing.cellCount} ${order.length} ${attributes}\n`);
  yield* runTasksBorrowing(job, printRecords, records());
}
