import { NONE, type Attribute, type AttributeDomain } from '@meshpipe/core/internal';
import type { Property } from './header.js';
import { groupProperties, type Group } from './naming.js';
import type { AttributeNote } from './notes.js';
import type { List, RecordBatch } from './record-batch.js';

/** A longer list is no attribute. */
export const LARGEST_LIST = 64;

interface ListShape {
  readonly isPerCorner: boolean;
  readonly size: number;
}

/** An attribute whose lists turned out to have no one size. */
export interface Ragged {
  readonly domain: AttributeDomain;
  readonly name: string;
  readonly property: string;
}

export function recordAt(offsets: Uint32Array, index: number): number {
  return offsets.findIndex((offset) => offset > index) - 1;
}

/** Reads the properties of an element that are neither positions nor indices. */
export class AttributeReader {
  readonly ragged: Ragged[] = [];
  private readonly domain: 'vertex' | 'cell';
  private groups: readonly Group[];
  /** Set by the first list of each property that is not empty. */
  private readonly shapes = new Map<Group, ListShape>();

  constructor(
    domain: 'vertex' | 'cell',
    properties: readonly Property[],
    notes: readonly AttributeNote[],
  ) {
    this.domain = domain;
    this.groups = groupProperties(
      properties,
      notes.filter(({ element }) => element === domain),
    );
  }

  /** @param corners The offsets of the cells' corners. */
  read(batch: RecordBatch, corners?: Uint32Array): { own: Attribute[]; ofCorners: Attribute[] } {
    const own: Attribute[] = [];
    const ofCorners: Attribute[] = [];
    for (const group of this.groups) {
      const { name, size, blend, type, properties } = group;
      if (!properties[0].length) {
        const values = batch.narrow(batch.scalars(properties), type, name, (i) =>
          Math.floor(i / size),
        );
        own.push({ name, size, blend, values });
        continue;
      }
      const list = batch.list(properties[0]);
      const shape = this.shapes.get(group) ?? shapeOf(list, corners);
      if (!shape) continue;
      this.shapes.set(group, shape);
      const rowStarts = shape.isPerCorner ? corners : undefined;
      const regular = padList(list, shape.size, rowStarts);
      const title = shape.isPerCorner ? name : this.freeName(group);
      if (regular) {
        const recordOf = (i: number): number =>
          rowStarts ? recordAt(rowStarts, i / shape.size) : Math.floor(i / shape.size);
        const values = batch.narrow(regular, type, name, recordOf);
        (shape.isPerCorner ? ofCorners : own).push({
          name: title,
          size: shape.size,
          blend,
          values,
        });
      } else {
        const domain = shape.isPerCorner ? 'corner' : this.domain;
        this.ragged.push({ domain, name: title, property: properties[0].name });
        this.groups = this.groups.filter((other) => other !== group);
      }
    }
    return { own, ofCorners };
  }

  /** Lists are named apart from scalars, because most of them belong to corners. */
  private freeName(list: Group): string {
    let { name } = list;
    while (this.groups.some((group) => group !== list && group.name === name)) name += '_';
    return name;
  }
}

function shapeOf({ offsets }: List, corners: Uint32Array | undefined): ListShape | undefined {
  const record = offsets.findIndex((offset) => offset > 0) - 1;
  if (record < NONE) return undefined;
  const length = offsets[record + 1];
  const perCorner = corners ? length / (corners[record + 1] - corners[record]) : NaN;
  const isPerCorner = Number.isInteger(perCorner);
  return { isPerCorner, size: isPerCorner ? perCorner : length };
}

/** `size` values for each row, with zeros for an empty list; undefined if a list has another length. */
function padList(list: List, size: number, rowStarts?: Uint32Array): Float64Array | undefined {
  const { values, offsets } = list;
  const count = offsets.length - 1;
  const startOf = (record: number): number => size * (rowStarts ? rowStarts[record] : record);
  for (let record = 0; record < count; record++) {
    const length = offsets[record + 1] - offsets[record];
    if (length > 0 && length !== startOf(record + 1) - startOf(record)) return undefined;
  }
  if (size > LARGEST_LIST) return undefined;
  if (values.length === startOf(count)) return values;
  const padded = new Float64Array(startOf(count));
  for (let record = 0; record < count; record++) {
    padded.set(values.subarray(offsets[record], offsets[record + 1]), startOf(record));
  }
  return padded;
}
