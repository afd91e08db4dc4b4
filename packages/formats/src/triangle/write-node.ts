import { countVertices, type AttributeDomain, type AttributeSpec } from '@meshpipe/core/internal';
import type { Attribute } from '@meshpipe/core/internal';
import { runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts } from '../format.js';
import { checkNumbersFit, hasMarkers, isFlat } from '../markers.js';
import { markerField, numberField, positionField } from '../markers.js';
import type { Field, Records } from '../records.js';
import { vertexSlices } from '../slices.js';
import { quote } from '../text/characters.js';
import { printRecords } from '../text/print-records.js';
import { MOST_ATTRIBUTES } from './lists.js';

/** What follows the coordinates or the corners in a row: attributes, and then a marker. */
export class Columns {
  readonly attributeCount: number;
  readonly markerCount: number;
  private readonly names: string[];

  constructor(job: Job, listing: Listing, domain: AttributeDomain) {
    this.markerCount = hasMarkers(listing, domain) ? 1 : 0;
    const specs = listing.attributes[domain].filter(
      ({ name }) => name !== 'label' || this.markerCount === 0,
    );
    this.names = specs.map(({ name }) => name);
    this.attributeCount = specs.reduce((sum, { size }) => sum + size, 0);
    if (this.names.some((name) => name !== 'attribute')) {
      const names = this.names.map(quote).join(', ');
      job.warn(`the ${domain} attributes ${names} become columns without names, in that order`);
    }
  }

  fieldsOf(attributes: readonly Attribute[], count: number): Field[] {
    const fields = attributes.filter(({ name }) => this.names.includes(name));
    return this.markerCount > 0 ? [...fields, markerField(attributes, count)] : fields;
  }
}

/** The first attributes that fit in a row, with room for the label. */
export function isColumn(domain: AttributeDomain, spec: AttributeSpec, listing: Listing): boolean {
  if (domain === 'corner') return false;
  if (spec.name === 'label' && spec.size === 1) return true;
  const all = listing.attributes[domain];
  const upToIt = all.slice(0, all.indexOf(spec) + 1);
  return upToIt.reduce((sum, { size }) => sum + size, 0) < MOST_ATTRIBUTES;
}

export function capacity(): Capacity {
  return {
    cells: [],
    attribute: (domain, spec, listing) => domain === 'vertex' && isColumn(domain, spec, listing),
  };
}

export async function* nodeList(job: Job, listing: Listing, dimension: number): Parts {
  checkNumbersFit(listing.vertexCount, listing.cellCount);
  const columns = new Columns(job, listing, 'vertex');
  function* records(): Generator<Records> {
    let before = 0;
    for (const slice of vertexSlices(job, listing)) {
      const count = countVertices(slice);
      const start = [numberField(before, count), positionField(slice.positions, dimension)];
      yield { count, fields: [...start, ...columns.fieldsOf(slice.vertexAttributes, count)] };
      before += count;
    }
  }
  const counts = [listing.vertexCount, dimension, columns.attributeCount, columns.markerCount];
  yield Buffer.from(`${counts.join(' ')}\n`);
  yield* runTasksBorrowing(job, printRecords, records());
}

export function write(job: Job, listing: Listing): Parts {
  return nodeList(job, listing, isFlat(listing) ? 2 : 3);
}
