import {
  countVertices,
  range,
  type AttributeDomain,
  type CellBatch,
  type Positions,
} from '@meshpipe/core/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import { CORNER_LISTS } from '../capacity.js';
import { labelTexts } from '../fields/label-texts.js';
import type { ListingWriter, Parts } from '../format.js';
import { placedCells } from '../placed-cells.js';
import { vertexSlices } from '../slices.js';
import { FeaturePrinter, type Style } from './features.js';

type Form = 'collection' | 'lines' | 'sequence';

const FRAMES = {
  collection: { before: ',\n', after: '' },
  lines: { before: '', after: '\n' },
  sequence: { before: '\x1e', after: '\n' },
} as const;

/** The points of a cloud are features, so their attributes are the properties. */
const featureDomain = ({ cellCount }: Listing): AttributeDomain =>
  cellCount > 0 ? 'cell' : 'vertex';

function styleOf(listing: Listing, form: Form): Style {
  const { bounds, metadata, attributes } = listing;
  const properties = attributes[featureDomain(listing)].map((spec) => ({
    key: `${JSON.stringify(spec.name)}:`,
    texts: [0, 1, 2].map((dimension) => labelTexts(metadata, spec, dimension, JSON.stringify)),
  }));
  const isFlat = bounds.min[2] === 0 && bounds.max[2] === 0;
  return { axes: isFlat ? 2 : 3, properties, ...FRAMES[form] };
}

async function* batchesOf(job: Job, listing: Listing): AsyncGenerator<[CellBatch, Positions]> {
  if (listing.cellCount === 0) {
    for (const vertices of vertexSlices(job, listing)) {
      const indices = range(0, countVertices(vertices));
      const cellAttributes = vertices.vertexAttributes;
      yield [{ type: 'vertex', indices, cellAttributes, cornerAttributes: [] }, vertices.positions];
    }
    return;
  }
  yield* placedCells(job, listing);
}

async function* features(job: Job, listing: Listing, form: Form): Parts {
  const style = styleOf(listing, form);
  for await (const [cells, positions] of batchesOf(job, listing)) {
    for (const part of new FeaturePrinter(cells, positions, style).parts()) {
      yield part;
      await job.checkpoint();
    }
  }
}

async function* collection(job: Job, listing: Listing): Parts {
  const name = listing.metadata.coordinateSystem;
  const crs = name ? `"crs":${JSON.stringify({ type: 'name', properties: { name } })},` : '';
  yield Buffer.from(`{"type":"FeatureCollection",${crs}"features":[`);
  let isFirst = true;
  for await (const part of features(job, listing, 'collection')) {
    // No comma stands before the first feature.
    yield isFirst ? part.subarray(1) : part;
    isFirst = false;
  }
  yield Buffer.from('\n]}\n');
}

export function writerOf(form: Form): ListingWriter {
  return {
    capacity: () => ({
      cells: CORNER_LISTS,
      holdsRings: true,
      attribute: (domain, _, listing) => domain === featureDomain(listing),
      metadata: form === 'collection' ? ['coordinateSystem'] : [],
    }),
    write: (job, listing) =>
      form === 'collection' ? collection(job, listing) : features(job, listing, form),
  };
}
