// Cuts a listing down to what a format declares that it holds, and names the rest in a warning.
import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  indicesWhere,
  selectCells,
  typeCodesOf,
  type Asset,
  type AttributeDomain,
  type AttributeSpec,
  type CellBatch,
  type CellType,
  type Metadata,
  type Precision,
} from '@meshpipe/core/internal';
import { ListingBuilder, eachPage, mapPages } from '@meshpipe/stream/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import { somePage, withoutAttribute } from './listing-views.js';
import { inPrecision } from './precision.js';
import { quote } from './text/characters.js';

export interface Capacity {
  /** Other faces, and polygons with inner rings, become triangles. Other cells are left out. */
  readonly cells: readonly CellType[];
  /** Its polygons keep their inner rings. */
  readonly holdsRings?: boolean;
  /** The writer is given every face as it is, and cuts it into triangles itself. */
  readonly cutsFaces?: boolean;
  /** It stores the corners of cells, and so no vertex that lies in none. */
  readonly isSoup?: boolean;
  /** The only type that its positions can have. */
  readonly precision?: Precision;
  readonly attribute: (domain: AttributeDomain, spec: AttributeSpec, listing: Listing) => boolean;
  readonly metadata?: readonly ('units' | 'coordinateSystem' | 'seeds')[];
  readonly asset?: (asset: Asset) => boolean;
}

/** The cells that surface formats list by their corners. */
export const CORNER_LISTS: readonly CellType[] = ['vertex', 'line', 'triangle', 'quad', 'polygon'];

export function isNormalOrUv({ name, size }: AttributeSpec): boolean {
  return (name === 'normal' && size === 3) || (name === 'uv' && size === 2);
}

const METADATA_TITLES = {
  units: 'the units',
  coordinateSystem: 'the coordinate system',
  seeds: 'the hole and region seeds',
} as const;

const MOST_NAMED = 12;

export const isFace = (type: CellType): boolean => CELL_TYPES[type].dimension === 2;

/** The cells of a batch whose type passes `test`, in order. */
export function cellsWhere(cells: CellBatch, test: (type: CellType) => boolean): CellBatch {
  if (cells.type !== 'mixed' && test(cells.type)) return cells;
  const passes = new Uint8Array(256);
  for (const type of CELL_TYPE_NAMES) passes[CELL_TYPES[type].code] = test(type) ? 1 : 0;
  return selectCells(cells, indicesWhere(typeCodesOf(cells).map((code) => passes[code])));
}

const isSolid = (type: CellType): boolean => CELL_TYPES[type].dimension === 3;

async function fitCells(job: Job, listing: Listing, capacity: Capacity, lost: string[]) {
  const { cellCounts, cellPages } = listing;
  const holds = (type: CellType): boolean => capacity.cells.includes(type);
  const unheld = CELL_TYPE_NAMES.filter((type) => cellCounts[type] && !holds(type));
  const takesFaces = capacity.cutsFaces || holds('triangle');
  const dropped = unheld.filter((type) => !isFace(type) || !takesFaces);
  const offersSkin = takesFaces && !capacity.cells.some(isSolid);
  for (const type of dropped) {
    const advice = offersSkin && isSolid(type) ? ' (meshpipe boundary gives their skin)' : '';
    lost.push(`${cellCounts[type]} ${type} cells${advice}`);
  }
  const hasRings = ({ loopStarts }: CellBatch): boolean => loopStarts?.includes(1) ?? false;
  const polygons = mapPages(cellPages, (page) => cellsWhere(page, (type) => type === 'polygon'));
  const mayLoseRings = !!cellCounts.polygon && !capacity.holdsRings;
  const mustCut =
    takesFaces &&
    !capacity.cutsFaces &&
    (unheld.some(isFace) || (mayLoseRings && (await somePage(job, polygons, hasRings))));
  if (dropped.length === 0 && !mustCut) return listing;

  const builder = new ListingBuilder(job);
  for (const page of eachPage(listing.vertexPages)) {
    builder.addVertices(page);
    await job.checkpoint();
  }
  const kept = mapPages(cellPages, (page) => cellsWhere(page, (type) => !dropped.includes(type)));
  const cutter = mustCut ? await import('./cut-faces.js') : undefined;
  const pages = cutter?.cutUnheldFaces(job, { ...listing, cellPages: kept }, capacity.cells);
  for await (const page of pages ?? eachPage(kept)) {
    builder.addCells(page);
    await job.checkpoint();
  }
  if (mustCut) lost.push('faces with inner rings or curved sides, which become triangles');
  listing.dispose();
  return builder.finish(listing.metadata);
}

function fitAttributes(listing: Listing, capacity: Capacity, lost: string[]): Listing {
  let fitted = listing;
  for (const domain of ['vertex', 'cell', 'corner'] as const) {
    for (const spec of listing.attributes[domain]) {
      if (capacity.attribute(domain, spec, listing)) continue;
      lost.push(`the ${domain} attribute ${quote(spec.name)}`);
      fitted = withoutAttribute(fitted, domain, spec.name);
    }
  }
  return fitted;
}

function fitMetadata(metadata: Metadata, capacity: Capacity, lost: string[]): Metadata {
  let fitted = metadata;
  for (const key of ['units', 'coordinateSystem', 'seeds'] as const) {
    if (!metadata[key]?.length || capacity.metadata?.includes(key)) continue;
    lost.push(METADATA_TITLES[key]);
    fitted = { ...fitted, [key]: undefined };
  }
  const assets: Asset[] = [];
  for (const asset of metadata.assets ?? []) {
    if (capacity.asset?.(asset)) assets.push(asset);
    else lost.push(`the ${asset.kind} ${quote(asset.name)}`);
  }
  return { ...fitted, assets };
}

function needsFloat64(job: Job, { precision, vertexPages }: Listing): Promise<boolean> | boolean {
  const rounds = (value: number): boolean => Math.fround(value) !== value;
  return (
    precision === 'float64' && somePage(job, vertexPages, (page) => page.positions.some(rounds))
  );
}

/** Consumes `whole`. @param asked The precision that the user chose. */
export async function fitListing(
  job: Job,
  whole: Listing,
  capacity: Capacity,
  formatName: string,
  asked?: Precision,
): Promise<Listing> {
  const lost: string[] = [];
  const listing = fitAttributes(await fitCells(job, whole, capacity, lost), capacity, lost);
  const metadata = fitMetadata(listing.metadata, capacity, lost);
  if (capacity.isSoup && listing.cellCount === 0 && listing.vertexCount > 0) {
    lost.push(`${listing.vertexCount} vertices that are in no face`);
  }
  const precision = capacity.precision ?? asked ?? listing.precision;
  if (precision === 'float32' && asked !== precision && (await needsFloat64(job, listing))) {
    lost.push('float64 positions, which are rounded to float32 (--ascii keeps them)');
  }
  if (lost.length > MOST_NAMED) lost.push(`and ${lost.splice(MOST_NAMED).length} more`);
  if (lost.length > 0) job.warn(`${formatName.toUpperCase()} cannot hold ${lost.join('; ')}`);
  const vertexPages = mapPages(listing.vertexPages, (page) => inPrecision(page, precision));
  return { ...listing, metadata, precision, vertexPages };
}
