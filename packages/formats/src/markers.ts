// What the writers for solvers share: whole-number labels, flat meshes and 32-bit numbering.
import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  MeshpipeError,
  convertArray,
  findAttribute,
  gatherRows,
  range,
  type Attribute,
  type AttributeDomain,
  type AttributeSpec,
  type Positions,
} from '@meshpipe/core/internal';
import { eachPage, type Listing } from '@meshpipe/stream/internal';
import { attributePages } from './listing-views.js';
import { isInt32 } from './number-table.js';
import type { Field } from './records.js';

const MOST_ELEMENTS = 2 ** 31 - 1;

/** Whether the mesh has this attribute, with one value to a row, all of which pass `test`. */
export function hasMarkers(
  listing: Listing,
  domain: AttributeDomain,
  name = 'label',
  test = isInt32,
): boolean {
  const spec = findAttribute(listing.attributes[domain], name);
  if (domain === 'corner' || spec?.size !== 1) return false;
  if (spec.type === 'int32' && test === isInt32) return true;
  for (const page of eachPage(attributePages(listing, domain, name))) {
    for (let row = 0; row < page.length; row++) if (!test(page[row])) return false;
  }
  return true;
}

/** For a capacity that holds markers and nothing else. */
export function isMarker(domain: AttributeDomain, spec: AttributeSpec, listing: Listing): boolean {
  return spec.name === 'label' && hasMarkers(listing, domain);
}

/** The markers of `count` rows, which are 0 without the attribute. */
export function markerField(attributes: readonly Attribute[], count: number): Field {
  const values = findAttribute(attributes, 'label')?.values ?? new Int32Array(count);
  return { values: convertArray(values, 'int32'), size: 1 };
}

/** The numbers of `count` rows that follow `before` others, counted from 1. */
export function numberField(before: number, count: number): Field {
  return { values: range(before + 1, before + count + 1), size: 1 };
}

/** Whether it has vertices, all at z = 0, and no solids. */
export function isFlat({ vertexCount, bounds, cellCounts }: Listing): boolean {
  const hasSolids = CELL_TYPE_NAMES.some(
    (type) => cellCounts[type] && CELL_TYPES[type].dimension === 3,
  );
  return vertexCount > 0 && bounds.min[2] === 0 && bounds.max[2] === 0 && !hasSolids;
}

export function positionField(positions: Positions, dimension: number): Field {
  if (dimension === 3) return { values: positions, size: 3 };
  const planar = range(0, (positions.length / 3) * 2).map((i) => i + (i >> 1));
  return { values: gatherRows(positions, 1, planar), size: 2 };
}

export function checkNumbersFit(...counts: number[]): void {
  if (Math.max(...counts) <= MOST_ELEMENTS) return;
  const fault = `this format numbers at most ${MOST_ELEMENTS} vertices or cells`;
  throw new MeshpipeError('usage', `${fault}; write another format`);
}
