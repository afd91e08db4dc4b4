import {
  CELL_TYPES,
  convertArray,
  createAttribute,
  type Attribute,
  type CellBatch,
} from '@meshpipe/core/internal';
import { ListingBuilder, type Job, type Listing } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import type { Input } from '../io/input.js';
import { valuesNamed, withAttribute, withoutAttribute } from '../listing-views.js';
import { columns, indicesIn, isInt32 } from '../number-table.js';
import { ELEMENT_KINDS } from './elements.js';
import { Lists, checkAttributeCount } from './lists.js';
import { readMarkedFaces } from './read-face.js';
import { attributesIn, readNodesBeside } from './read-node.js';

/** Both programs put a cell's region after its other attributes. */
function withRegions(listing: Listing, size: number): Listing {
  const part = (all: readonly Attribute[], first: number, count: number): Float64Array =>
    columns(valuesNamed(all, 'attribute') as Float64Array, size, first, count);
  const label = { name: 'label', size: 1, type: 'int32', blend: 'inherit' } as const;
  const labelled = withAttribute(listing, 'cell', label, (all) =>
    convertArray(part(all, size - 1, 1), 'int32'),
  );
  if (size === 1) return withoutAttribute(labelled, 'cell', 'attribute');
  const rest = { ...listing.attributes.cell[0], size: size - 1 };
  return withAttribute(labelled, 'cell', rest, (all) => part(all, 0, size - 1));
}

/** Puts the markers of faces in the column that `withRegions` makes the label. */
function withMarkersLast(faces: CellBatch, size: number): CellBatch {
  const markers = valuesNamed(faces.cellAttributes, 'label');
  const values = new Float64Array(size * markers.length);
  markers.forEach((marker, face) => (values[size * (face + 1) - 1] = marker));
  return { ...faces, cellAttributes: [createAttribute('attribute', size, values)] };
}

export async function read(job: Job, input: Input): Promise<MeshSource> {
  const builder = new ListingBuilder(job);
  const nodes = await readNodesBeside(job, input, builder);
  const lists = new Lists(job, input);
  const [count, corners = nodes.dimension + 1, attributes = 0] = await lists.counts('cells', 3);
  const kind = ELEMENT_KINDS.find(({ order }) => order.length === corners);
  if (!kind || CELL_TYPES[kind.type].dimension > nodes.dimension) {
    const fault = `no cell in ${nodes.dimension} dimensions has ${corners} nodes here`;
    throw lists.fault(`${fault}; a triangle has 3 or 6, and a tetrahedron 4 or 10`);
  }
  checkAttributeCount(lists, attributes);
  const width = 1 + corners + attributes;
  let hasRegions = count > 0 && attributes > 0;
  for await (const table of lists.tables('cells', count, { least: width, most: width })) {
    hasRegions &&= columns(table.values, width, width - 1, 1).every(isInt32);
    builder.addCells({
      type: kind.type,
      indices: indicesIn(table, 1, kind.order, nodes),
      cellAttributes: attributesIn(table, 1 + corners, attributes),
      cornerAttributes: [],
    });
  }
  await lists.expectEnd();
  if (CELL_TYPES[kind.type].dimension === 3) {
    await readMarkedFaces(job, input, nodes, kind.type === 'tetra' ? 3 : 6, (faces) =>
      builder.addCells(hasRegions ? withMarkersLast(faces, attributes) : faces),
    );
  }
  const listing = builder.finish();
  return { listing: hasRegions ? withRegions(listing, attributes) : listing };
}
