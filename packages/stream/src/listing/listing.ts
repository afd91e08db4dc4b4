import {
  findAttribute,
  scalarBytes,
  type AttributeDomain,
  type AttributeSpec,
  type Bounds,
  type CellBatch,
  type CellType,
  type Metadata,
  type Precision,
  type TypedArray,
  type Vertices,
} from '@meshpipe/core/internal';
import type { Table } from '../spool/column.js';
import type { Pages } from '../spool/lookup.js';

export interface MeshTotals {
  readonly vertexCount: number;
  readonly cellCount: number;
  readonly cornerCount: number;
  /** Only the types that occur, in the order of their codes. */
  readonly cellCounts: Readonly<Partial<Record<CellType, number>>>;
  readonly bounds: Bounds;
  readonly precision: Precision;
  readonly attributes: Readonly<Record<AttributeDomain, readonly AttributeSpec[]>>;
}

export const typesOf = ({ cellCounts }: MeshTotals): CellType[] =>
  Object.keys(cellCounts) as CellType[];

/** The bytes of one row of each attribute. */
export const bytesPerRow = (specs: readonly AttributeSpec[]): number =>
  specs.reduce((sum, { size, type }) => sum + size * scalarBytes(type), 0);

/** The size of a mesh in chunks that carry its order. It depends on the totals alone. */
export function estimateBytes(totals: MeshTotals): number {
  const rowBytes = (domain: AttributeDomain): number => bytesPerRow(totals.attributes[domain]);
  const numberBytes = scalarBytes('float64');
  return (
    totals.vertexCount * (3 * scalarBytes(totals.precision) + numberBytes + rowBytes('vertex')) +
    totals.cellCount * (numberBytes + rowBytes('cell')) +
    totals.cornerCount * (scalarBytes('uint32') + rowBytes('corner'))
  );
}

/**
 * A mesh of any size as files hold it: all vertices in order, then all cells in order, with
 * indices over the whole. Parsers fill one and writers read one; the chunker turns it into chunks.
 *
 * Every page has every attribute of the totals. Pages depend on the mesh alone, and not on the
 * batches that it came in.
 */
export interface Listing extends MeshTotals {
  readonly metadata: Metadata;
  /** Every page but the last has `PAGE_ROWS` vertices. */
  readonly vertexPages: Pages<Vertices>;
  /** A page has at most `PAGE_ROWS` cells. */
  readonly cellPages: Pages<CellBatch>;
  /** Frees it before its job ends. */
  dispose(): void;
}

export function* eachPage<T>(pages: Pages<T>): Generator<T> {
  for (let index = 0; index < pages.length; index++) yield pages.get(index);
}

export function mapPages<T, U>(pages: Pages<T>, map: (page: T, index: number) => U): Pages<U> {
  return { length: pages.length, get: (index) => map(pages.get(index), index) };
}

export function positionTable({ vertexCount, precision, vertexPages }: Listing): Table {
  const page = (index: number): TypedArray => vertexPages.get(index).positions;
  return { rows: vertexCount, size: 3, type: precision, page };
}

/** @param spec One of the listing's vertex attributes. */
export function attributeTable(listing: Listing, { name, size, type }: AttributeSpec): Table {
  const page = (index: number): TypedArray => {
    const attribute = findAttribute(listing.vertexPages.get(index).vertexAttributes, name);
    if (!attribute) throw new RangeError(`the listing has no vertex attribute ${name}`);
    return attribute.values;
  };
  return { rows: listing.vertexCount, size, type, page };
}
