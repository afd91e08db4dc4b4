// Gmsh gives groups to entities, so cells that agree in dimension and groups become one entity.
import {
  KeyIndex,
  MeshpipeError,
  convertArray,
  findAttribute,
  typeCodesOf,
  type CellBatch,
} from '@meshpipe/core/internal';
import type { Listing } from '@meshpipe/stream/internal';
import { hasMarkers } from '../markers.js';
import { isInt32 } from '../number-table.js';
import { TYPE_OF_CODE, type ElementType } from './element-types.js';
import { ENTITY, MOST_ENTITIES, MOST_GROUPS, groupAttribute, keyInDimension } from './groups.js';

export interface Entity {
  readonly dimension: number;
  readonly tag: number;
  readonly groups: readonly number[];
}

/** Cells `start` up to `end` of a batch, which have one type and one entity. */
export interface Run {
  readonly type: ElementType;
  readonly entity: Entity;
  readonly start: number;
  readonly end: number;
}

/** Keys stay exact up to this many steps. */
const MOST_STEPS = 2 ** 21;

/** The cell attributes that are written as groups, and then `entity` if it is written as such. */
export function tagAttributes(listing: Listing): string[] {
  const isTag = (name: string): boolean =>
    hasMarkers(listing, 'cell', name, (value) => isInt32(value) && value >= 0);
  const names: string[] = [];
  while (names.length < MOST_GROUPS && isTag(groupAttribute(names.length))) {
    names.push(groupAttribute(names.length));
  }
  return isTag(ENTITY) ? [...names, ENTITY] : names;
}

function endOfEqual(values: Int32Array, start: number, limit: number): number {
  const value = values[start];
  let end = start + 1;
  while (end < limit && values[end] === value) end++;
  return end;
}

export class Entities {
  /** In order of appearance. */
  readonly all: Entity[] = [];
  private readonly attributes: readonly string[];
  /** A tree of values: a step's key is the step before it and one value. */
  private readonly steps = new KeyIndex();
  private readonly entityOfStep = new Map<number, Entity>();
  private readonly usedTags = new Set<number>();
  private readonly lowestFreeTags = [1, 1, 1, 1];

  /** @param attributes From `tagAttributes`. */
  constructor(attributes: readonly string[]) {
    this.attributes = attributes;
  }

  *runsOf(cells: CellBatch): Generator<Run> {
    const codes = typeCodesOf(cells);
    const columns = this.attributes.flatMap((name) => {
      const values = findAttribute(cells.cellAttributes, name)?.values;
      return values ? [convertArray(values, 'int32') as Int32Array] : [];
    });
    const all = cells.type === 'mixed' ? [new Int32Array(codes), ...columns] : columns;
    const ends = new Uint32Array(all.length);
    for (let start = 0, end; start < codes.length; start = end) {
      end = codes.length;
      for (let k = 0; k < all.length; k++) {
        if (ends[k] <= start) ends[k] = endOfEqual(all[k], start, codes.length);
        end = Math.min(end, ends[k]);
      }
      const type = TYPE_OF_CODE[codes[start]];
      yield { type, entity: this.entityOf(type.dimension, columns, start), start, end };
    }
  }

  private entityOf(dimension: number, columns: readonly Int32Array[], cell: number): Entity {
    let step = this.steps.add(dimension);
    for (const column of columns) step = this.steps.add((step + 1) * 2 ** 31 + column[cell]);
    const known = this.entityOfStep.get(step);
    if (known) return known;
    if (this.all.length === MOST_ENTITIES || step > MOST_STEPS) {
      const fault = `the labels would take over ${this.all.length} Gmsh entities`;
      throw new MeshpipeError('input', `${fault}; write another format`);
    }
    const values = columns.map((column) => column[cell]);
    const wanted = this.attributes.includes(ENTITY) ? values.pop() : 0;
    const groups = [...new Set(values)].filter((group) => group !== 0);
    const entity = { dimension, tag: this.claimTag(dimension, wanted ?? 0), groups };
    this.entityOfStep.set(step, entity);
    this.all.push(entity);
    return entity;
  }

  private claimTag(dimension: number, wanted: number): number {
    const isFree = (tag: number): boolean => !this.usedTags.has(keyInDimension(dimension, tag));
    while (!isFree(this.lowestFreeTags[dimension])) this.lowestFreeTags[dimension]++;
    const tag = wanted > 0 && isFree(wanted) ? wanted : this.lowestFreeTags[dimension];
    this.usedTags.add(keyInDimension(dimension, tag));
    return tag;
  }
}
