// What the two writers share: arrays that come in runs, as text or as bytes.
import { CELL_TYPE_NAMES, type TypedArray } from '@meshpipe/core/internal';
import { Shelf, runTasksBorrowing, type Job, type Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts } from '../format.js';
import { valuesNamed } from '../listing-views.js';
import { packRecords, type Records } from '../records.js';
import { Scratch } from '../scratch.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { MOST_ATTRIBUTES } from './attributes.js';
import { NOTES_NAME, printNotes } from './notes.js';
import { scalarOfType, type Scalar } from './scalars.js';
import { MOST_COMPONENTS } from './stored-array.js';

export interface OutputArray {
  readonly name: string;
  readonly scalar: Scalar;
  readonly size: number;
  readonly rows: number;
  /** Called once. */
  readonly records: () => Iterable<Records>;
}

export type Encoding = 'ascii' | 'little' | 'big';

/** Reading the pages again for each of this many attributes is cheaper than copying them apart. */
const FEW_ATTRIBUTES = 2;

export function capacityOf(holdsName: (name: string) => boolean): Capacity {
  return {
    cells: CELL_TYPE_NAMES,
    attribute: (domain, spec, { attributes }) =>
      domain !== 'corner' &&
      holdsName(spec.name) &&
      spec.size <= MOST_COMPONENTS &&
      attributes[domain].indexOf(spec) < MOST_ATTRIBUTES,
    metadata: ['units', 'coordinateSystem', 'seeds'],
    asset: ({ data }) => data === undefined,
  };
}

export function* rowsOf(runs: Iterable<TypedArray>, size = 1): Generator<Records> {
  for (const values of runs) yield { count: values.length / size, fields: [{ values, size }] };
}

export function* mapRuns<T, U>(items: Iterable<T>, map: (item: T) => U): Generator<U> {
  for (const item of items) yield map(item);
}

export function positionArray(job: Job, listing: Listing): OutputArray {
  const runs = mapRuns(vertexSlices(job, listing), ({ positions }) => positions);
  const scalar = scalarOfType(listing.precision);
  return {
    name: 'Points',
    scalar,
    size: 3,
    rows: listing.vertexCount,
    records: () => rowsOf(runs, 3),
  };
}

export async function attributeArrays(
  job: Job,
  listing: Listing,
  domain: 'vertex' | 'cell',
): Promise<OutputArray[]> {
  const specs = listing.attributes[domain];
  const slices = () =>
    domain === 'vertex'
      ? mapRuns(vertexSlices(job, listing), (slice) => slice.vertexAttributes)
      : mapRuns(cellSlices(job, listing), (slice) => slice.cellAttributes);
  const shelves = specs.length > FEW_ATTRIBUTES ? specs.map(() => new Shelf<TypedArray>(job)) : [];
  for (const attributes of shelves.length > 0 ? slices() : []) {
    specs.forEach(({ name }, i) => shelves[i].push(valuesNamed(attributes, name)));
    await job.checkpoint();
  }
  const rows = domain === 'vertex' ? listing.vertexCount : listing.cellCount;
  return specs.map(({ name, size, type }, i) => {
    const runs = shelves.at(i)?.borrow() ?? mapRuns(slices(), (all) => valuesNamed(all, name));
    return { name, scalar: scalarOfType(type), size, rows, records: () => rowsOf(runs, size) };
  });
}

/** The field data: one array, or none if there is nothing to note. */
export function noteArrays(listing: Listing): OutputArray[] {
  const notes = printNotes(listing);
  const array = { name: NOTES_NAME, scalar: scalarOfType('uint8'), size: 1, rows: notes.length };
  return notes.length > 0 ? [{ ...array, records: () => rowsOf([notes]) }] : [];
}

export async function* encode(job: Job, all: Iterable<Records>, encoding: Encoding): Parts {
  if (encoding === 'ascii') {
    const { printRecords } = await import('../text/print-records.js');
    yield* runTasksBorrowing(job, printRecords, all);
    return;
  }
  const scratch = new Scratch(new Uint8Array(0));
  for (const records of all) {
    await job.checkpoint();
    yield packRecords(records, encoding === 'little', scratch);
  }
}
