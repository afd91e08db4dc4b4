import { createAttribute, type Attribute } from '@meshpipe/core/internal';
import type { Job, ListingBuilder } from '@meshpipe/stream/internal';
import { readCompanion } from '../io/companions.js';
import { faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { columns, labelsIn, positionsIn, rowsOf } from '../number-table.js';
import type { NumberTable, Numbering } from '../number-table.js';
import { Lists, checkAttributeCount } from './lists.js';

export interface Nodes extends Numbering {
  readonly dimension: number;
}

/** The format has no names, so all of a row's attributes are one. */
export function attributesIn(table: NumberTable, first: number, size: number): Attribute[] {
  if (size === 0) return [];
  return [createAttribute('attribute', size, columns(table.values, table.width, first, size))];
}

/** Triangle goes by a row's place and other programs by its number, so the two must agree. */
function checkNumbers({ values, width, place }: NumberTable, first: number): void {
  for (let at = 0, due = first; at < values.length; at += width, due++) {
    if (values[at] === due) continue;
    const fault = `vertex ${values[at]} stands where ${due} is due`;
    throw faultAt(place(at), `${fault}; number the vertices in order, from 0 or 1`);
  }
}

export async function readNodes(lists: Lists, builder: ListingBuilder): Promise<Nodes> {
  const [count, dimension = 2, attributes = 0, markers = 0] = await lists.counts('vertices', 4);
  if (dimension !== 2 && dimension !== 3) {
    throw lists.fault(`the points have ${dimension} dimensions; project them to 2 or 3`);
  }
  checkAttributeCount(lists, attributes);
  const markerAt = 1 + dimension + attributes;
  const shape = { least: markerAt, most: markerAt + Math.min(1, markers) };
  let [first, done]: [0 | 1, number] = [1, 0];
  for await (const table of lists.tables('vertices', count, shape)) {
    if (done === 0 && table.values[0] === 0) first = 0;
    checkNumbers(table, first + done);
    const vertexAttributes = attributesIn(table, 1 + dimension, attributes);
    if (markers > 0) vertexAttributes.push(...labelsIn(table, markerAt));
    builder.addVertices({ positions: positionsIn(table, 1, dimension), vertexAttributes });
    done += rowsOf(table);
  }
  return { first, count, dimension };
}

export function readNodesBeside(job: Job, input: Input, builder: ListingBuilder): Promise<Nodes> {
  return readCompanion(job, input, '.node', async (companion) => {
    const lists = new Lists(job, companion);
    const nodes = await readNodes(lists, builder);
    await lists.expectEnd();
    return nodes;
  });
}
