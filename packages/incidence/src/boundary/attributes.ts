// What the faces of a boundary carry.
import {
  NONE,
  createAttribute,
  findAttribute,
  gatherAttributes,
  gatherOrZero,
  gatherRows,
  type Attribute,
} from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import { withoutPlaces } from './facets.js';
import { LABEL, NEIGHBOR_LABEL, PARENT_LABEL, type BoundarySettings } from './options.js';

export const PARENT_VERTEX = 'parentVertex';
export const PARENT_CELL = 'parentCell';
export const PARENT_FACE = 'parentFace';

/** For each face of the result, cells of `Faces`. */
export interface Chosen {
  readonly facets: Uint32Array;
  /** The facet on the other side, or the same one where there is none. */
  readonly neighbors: Uint32Array;
  /** NONE where there is none. */
  readonly marks: Int32Array;
}

/** Those that an earlier run added give way. */
export function replaceAttributes(known: readonly Attribute[], added: Attribute[]): Attribute[] {
  return [...known.filter(({ name }) => !findAttribute(added, name)), ...added];
}

/** A mark's value, or the parent's where that is zero: a value that a cell lacks reads as zero. */
function inherit(attribute: Attribute, { facets, marks }: Chosen): Attribute {
  const { size, values } = attribute;
  const merged = gatherRows(values, size, facets);
  for (let face = 0; face < marks.length; face++) {
    if (marks[face] === NONE) continue;
    const from = marks[face] * size;
    let isSet = false;
    for (let k = 0; k < size; k++) isSet ||= Boolean(values[from + k]);
    if (isSet) for (let k = 0; k < size; k++) merged[face * size + k] = values[from + k];
  }
  return { ...attribute, values: merged };
}

/** Faces and cells number their labels apart, so the two are never mixed in one attribute. */
function labelsOf(label: Attribute, chosen: Chosen, interfaces: boolean): Attribute[] {
  return [
    ...gatherOrZero([label], chosen.marks),
    ...gatherAttributes([{ ...label, name: PARENT_LABEL }], chosen.facets),
    ...gatherAttributes(interfaces ? [{ ...label, name: NEIGHBOR_LABEL }] : [], chosen.neighbors),
  ];
}

function mapsOf({ numbers, places }: Faces, { facets }: Chosen): Attribute[] {
  return [
    createAttribute(PARENT_CELL, 1, gatherRows(numbers, 1, facets), 'inherit'),
    createAttribute(PARENT_FACE, 1, gatherRows(places, 1, facets)),
  ];
}

export function attributesOf(
  faces: Faces,
  chosen: Chosen,
  { interfaces, maps }: BoundarySettings,
): Attribute[] {
  const { cellAttributes } = withoutPlaces(faces.cells);
  const label = findAttribute(cellAttributes, LABEL);
  return replaceAttributes(
    cellAttributes.map((attribute) => inherit(attribute, chosen)),
    [...(label ? labelsOf(label, chosen, interfaces) : []), ...(maps ? mapsOf(faces, chosen) : [])],
  );
}
