import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  blockLength,
  cornerOffsets,
  type Seed,
} from '@meshpipe/core/internal';
import { runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import { CORNER_LISTS, type Capacity } from '../capacity.js';
import type { Parts } from '../format.js';
import { hasMarkers, isFlat, isMarker, markerField, numberField } from '../markers.js';
import { storedIndices } from '../number-table.js';
import type { Records } from '../records.js';
import { cellSlices } from '../slices.js';
import { printRecords } from '../text/print-records.js';
import { isColumn, nodeList } from './write-node.js';

/** Whether it is Triangle's kind of file, which has segments in the plane and no facets. */
function isPlanar(listing: Listing): boolean {
  const { cellCounts, metadata } = listing;
  const hasFaces = CELL_TYPE_NAMES.some(
    (type) => cellCounts[type] && CELL_TYPES[type].dimension === 2,
  );
  const areSeedsFlat = (metadata.seeds ?? []).every(({ position }) => position[2] === 0);
  return isFlat(listing) && !hasFaces && !cellCounts.vertex && areSeedsFlat;
}

export function capacity(): Capacity {
  return {
    cells: CORNER_LISTS,
    attribute: (domain, spec, listing) =>
      (domain === 'vertex' ? isColumn : isMarker)(domain, spec, listing),
    metadata: ['seeds'],
  };
}

function* segmentRecords(job: Job, listing: Listing, isMarked: boolean): Generator<Records> {
  let before = 0;
  for (const slice of cellSlices(job, listing)) {
    const count = blockLength(slice);
    const ends = { values: storedIndices(slice.indices, [0, 1]), size: 2 };
    const markers = isMarked ? [markerField(slice.cellAttributes, count)] : [];
    yield { count, fields: [numberField(before, count), ends, ...markers] };
    before += count;
  }
}

/** Two lines for each cell: one polygon, no holes and its marker; and then that polygon. */
function* facetRecords(job: Job, listing: Listing, isMarked: boolean): Generator<Records> {
  const headLength = isMarked ? 3 : 2;
  for (const slice of cellSlices(job, listing)) {
    const count = blockLength(slice);
    const starts = cornerOffsets(slice);
    const markers = markerField(slice.cellAttributes, count).values;
    const values = new Int32Array((headLength + 1) * count + slice.indices.length);
    const offsets = new Uint32Array(2 * count + 1);
    for (let cell = 0, at = 0; cell < count; cell++) {
      values[at] = 1;
      if (isMarked) values[at + 2] = markers[cell];
      offsets[2 * cell + 1] = at += headLength;
      values[at++] = starts[cell + 1] - starts[cell];
      for (let k = starts[cell]; k < starts[cell + 1]; k++) values[at++] = slice.indices[k] + 1;
      offsets[2 * cell + 2] = at;
    }
    yield { count: 2 * count, fields: [{ values, size: 1, offsets }] };
  }
}

function seedList(all: readonly Seed[], kind: Seed['kind'], dimension: number): string {
  const seeds = all.filter((seed) => seed.kind === kind);
  const lines = seeds.map(({ position, label = 0, maxSize = -1 }, index) => {
    const region = kind === 'region' ? [label, maxSize] : [];
    return `${[index + 1, ...position.slice(0, dimension), ...region].join(' ')}\n`;
  });
  return `${seeds.length}\n${lines.join('')}`;
}

export async function* write(job: Job, listing: Listing): Parts {
  const dimension = isPlanar(listing) ? 2 : 3;
  const isMarked = hasMarkers(listing, 'cell');
  yield* nodeList(job, listing, dimension);
  yield Buffer.from(`${listing.cellCount} ${Number(isMarked)}\n`);
  const records = dimension === 2 ? segmentRecords : facetRecords;
  yield* runTasksBorrowing(job, printRecords, records(job, listing, isMarked));
  const { seeds = [] } = listing.metadata;
  yield Buffer.from(seedList(seeds, 'hole', dimension) + seedList(seeds, 'region', dimension));
}
