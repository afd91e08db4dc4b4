// A decoder adds the whole records in a body's window to a listing, and consumes them.
import { findNonFinite, type Positions } from '@meshpipe/core/internal';
import { PAGE_ROWS, type ListingBuilder } from '@meshpipe/stream/internal';
import { faceBatch, isIndexBelow, narrowIndices, triangleBatch } from '../faces.js';
import { NOT_FINITE, faultAt, indexOutOfRange } from '../io/failures.js';
import { TRIPLE_BYTES } from '../records.js';
import { Scratch } from '../scratch.js';
import { AttributeReader, recordAt } from './attribute-reader.js';
import type { Body } from './body.js';
import type { Element, Property } from './header.js';
import { AXES, EDGE_ENDS, INDEX_LISTS, findProperty } from './naming.js';
import type { AttributeNote } from './notes.js';
import { RecordBatch, type List } from './record-batch.js';

export interface Context {
  readonly body: Body;
  readonly builder: ListingBuilder;
  /** As the header declares it, since faces may come first. */
  readonly vertexCount: number;
  readonly notes: readonly AttributeNote[];
}

export interface Decoder {
  /** Returns how many records it took: up to `most`, and 0 when the window holds no whole one. */
  decode(most: number): number;
  readonly attributes?: AttributeReader;
}

/** Fewer triangles in a row than this are not worth a batch of their own. */
const SHORTEST_RUN = 1024;

const indexScratch = new Scratch(new Uint32Array(0));

function takeBatch(
  body: Body,
  element: Element,
  most: number,
  use?: (batch: RecordBatch) => void,
): number {
  const batch = new RecordBatch(body, element, most);
  if (batch.count > 0) use?.(batch);
  body.consume(batch.byteLength);
  return batch.count;
}

export function skippingDecoder({ body }: Context, element: Element): Decoder {
  return {
    decode: (most) => (element.properties.length > 0 ? takeBatch(body, element, most) : most),
  };
}

/** Records of x, y, z alone, in the machine's own form, are copied as they are. */
function copyPositions({ body, builder }: Context, isFloat32: boolean, most: number): number {
  const window = body.window();
  const recordBytes = isFloat32 ? 12 : 24;
  const count = Math.min(most, Math.floor(window.length / recordBytes));
  const { buffer } = window.slice(0, count * recordBytes);
  const positions = isFloat32 ? new Float32Array(buffer) : new Float64Array(buffer);
  const nonFinite = findNonFinite(positions);
  if (nonFinite >= 0) throw faultAt(body.place(nonFinite * recordBytes), NOT_FINITE);
  builder.addVertices({ positions, vertexAttributes: [] });
  body.consume(count * recordBytes);
  return count;
}

export function vertexDecoder(context: Context, element: Element): Decoder {
  const { body, builder, notes } = context;
  const { properties } = element;
  const scalars = properties.filter(({ length }) => !length);
  const axes = AXES.map((axis) => findProperty(scalars, axis));
  if (!axes[0] || !axes[1]) {
    throw faultAt(
      element.place,
      'the vertices have no properties x and y; rename their coordinates',
    );
  }
  const isFloat32 = axes.every((axis) => !axis || axis.scalar.type === 'float32');
  const stored = isFloat32 ? 'float' : 'double';
  const isPlain = (property: Property, i: number): boolean =>
    property === axes[i] && body.stored(property.scalar).names[0] === stored;
  if (body.isLittle && properties.length === 3 && properties.every(isPlain)) {
    return { decode: (most) => copyPositions(context, isFloat32, most) };
  }
  const others = properties.filter((property) => !axes.includes(property));
  const attributes = new AttributeReader('vertex', others, notes);
  const add = (batch: RecordBatch): void => {
    const values = batch.scalars(axes);
    const positions: Positions = isFloat32 ? new Float32Array(values) : values;
    const nonFinite = findNonFinite(positions);
    if (nonFinite >= 0) throw batch.fault(nonFinite, NOT_FINITE);
    builder.addVertices({ positions, vertexAttributes: attributes.read(batch).own });
  };
  return { attributes, decode: (most) => takeBatch(body, element, most, add) };
}

/** Fills `indices` from records of a 3 and three words below `limit`, and counts those records. */
function readTriples(
  view: DataView,
  isLittle: boolean,
  limit: number,
  indices: Uint32Array,
): number {
  let count = 0;
  for (let at = 0; 3 * count < indices.length && view.getUint8(at) === 3; at += TRIPLE_BYTES) {
    const a = view.getInt32(at + 1, isLittle);
    const b = view.getInt32(at + 5, isLittle);
    const c = view.getInt32(at + 9, isLittle);
    if ((a | b | c) < 0 || a >= limit || b >= limit || c >= limit) break;
    indices[3 * count] = a;
    indices[3 * count + 1] = b;
    indices[3 * count + 2] = c;
    count++;
  }
  return count;
}

/** The commonest layout: a byte that says 3, and three 32-bit indices. It stops at anything else. */
function copyTriangles({ body, builder, vertexCount }: Context, most: number): number {
  const window = body.window();
  const view = new DataView(window.buffer, window.byteOffset, window.length);
  // A batch that ends with the listing's page is copied least.
  const room = PAGE_ROWS - (builder.cellCount % PAGE_ROWS);
  const fitting = Math.min(most, room, Math.floor(window.length / TRIPLE_BYTES));
  const indices = indexScratch.atLeast(3 * fitting).subarray(0, 3 * fitting);
  const count = readTriples(view, body.isLittle, Math.min(vertexCount, 2 ** 31 - 1) | 0, indices);
  if (count < Math.min(fitting, SHORTEST_RUN)) return 0;
  builder.addCells(triangleBatch(indices.subarray(0, 3 * count)));
  body.consume(count * TRIPLE_BYTES);
  return count;
}

function checkCorners(batch: RecordBatch, { values, offsets }: List, vertexCount: number): void {
  for (let record = 0; record < batch.count; record++) {
    if (offsets[record + 1] > offsets[record]) continue;
    throw batch.fault(record, 'a face has no corners; check the counts in the header');
  }
  for (let i = 0; i < values.length; i++) {
    if (isIndexBelow(values[i], vertexCount)) continue;
    throw batch.fault(recordAt(offsets, i), indexOutOfRange(values[i], vertexCount, 0));
  }
}

export function findIndexList({ properties }: Element): Property | undefined {
  const lists = properties.filter(({ length }) => length);
  const named = INDEX_LISTS.map((name) => findProperty(lists, name)).find((list) => list);
  return named ?? (lists.length === 1 ? lists[0] : undefined);
}

/** The properties that give a cell's vertices: an edge's two ends, or one list. */
export function findCorners(element: Element): Property[] | undefined {
  const scalars = element.properties.filter(({ length }) => !length);
  const ends = EDGE_ENDS.map((name) => findProperty(scalars, name));
  if (element.name === 'edge' && ends.every((end) => end !== undefined)) return ends;
  const list = findIndexList(element);
  return list && [list];
}

export function cellDecoder(
  context: Context,
  element: Element,
  corners: readonly Property[],
): Decoder {
  const { body, builder, vertexCount, notes } = context;
  const others = element.properties.filter((property) => !corners.includes(property));
  const attributes = new AttributeReader('cell', others, notes);
  const [{ length, scalar }] = corners;
  const add = (batch: RecordBatch): void => {
    const list = length
      ? batch.list(corners[0])
      : {
          values: batch.scalars(corners),
          offsets: new Uint32Array(batch.count + 1).map((_, i) => 2 * i),
        };
    checkCorners(batch, list, vertexCount);
    const { own, ofCorners } = attributes.read(batch, list.offsets);
    builder.addCells(
      faceBatch(narrowIndices(list.values, vertexCount), list.offsets, own, ofCorners),
    );
  };
  const isPlain =
    !body.isText && others.length === 0 && length?.bytes === 1 && scalar.type.endsWith('int32');
  return {
    attributes,
    decode: (most) =>
      (isPlain && copyTriangles(context, most)) || takeBatch(body, element, most, add),
  };
}
