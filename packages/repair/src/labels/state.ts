// The state of a repair, as attributes that travel with the mesh. The attribute of the labels
// keeps the original ones until the end.
import {
  allocate,
  blendRows,
  commonType,
  concatArrays,
  copyRow,
  countVertices,
  createAttribute,
  findAttribute,
  indicesWhere,
  range,
  scalarTypeOf,
  scratchAttribute,
  scratchName,
  selectCells,
  selectVertices,
  gatherRows,
  withoutScratch,
  type Attribute,
  type CellBlock,
  type Mesh,
  type Vertices,
} from '@meshpipe/core/internal';
import { DESTROYED, type LabelState, type Labelling } from './cells/labelling.js';
import { FILLING } from './cells/star.js';
import { blockOf, labelsOf, type Layout } from './layout.js';
import type { Additions } from './tools/insertion.js';

/** No scratch attribute, whose copies would be added up. No file can give it. */
export const MARKS = 'singular\0';
const LABELS = 'labels';
const HISTORIES = 'histories';

/** The attributes with these in place of their namesakes, or else at the end. */
function replacing(attributes: readonly Attribute[], ...added: Attribute[]): Attribute[] {
  const kept = attributes.map((one) => findAttribute(added, one.name) ?? one);
  return [...kept, ...added.filter((one) => !kept.includes(one))];
}

function withBlock(mesh: Mesh, block: CellBlock): Mesh {
  return { ...mesh, cells: mesh.cells.map((one) => (one.type === block.type ? block : one)) };
}

export function withMarks(mesh: Mesh, marks: Uint8Array, name = MARKS): Mesh {
  const vertexAttributes = replacing(mesh.vertexAttributes, createAttribute(name, 1, marks));
  return { ...mesh, vertexAttributes };
}

/** A copy. */
export function readState(mesh: Mesh, layout: Layout): LabelState {
  const { cellAttributes } = blockOf(mesh, layout);
  const scratch = (name: string) => findAttribute(cellAttributes, scratchName(name))?.values;
  const originals = labelsOf(mesh, layout);
  const histories = new Uint8Array(originals.length);
  histories.set(scratch(HISTORIES) ?? []);
  const marks = new Uint8Array(countVertices(mesh));
  marks.set(findAttribute(mesh.vertexAttributes, MARKS)?.values ?? []);
  return { originals, labels: new Float64Array(scratch(LABELS) ?? originals), histories, marks };
}

/** The labels in the type of the attribute that they replace, or a wider one if they need it. */
function labelAttribute(block: CellBlock, { attribute }: Layout, labels: Float64Array): Attribute {
  const before = findAttribute(block.cellAttributes, attribute);
  const type = before ? scalarTypeOf(before.values) : 'uint8';
  for (const wide of [type, commonType(type, 'int32')]) {
    const values = allocate(wide, labels.length);
    values.set(labels);
    if (labels.every((label, cell) => label === values[cell])) {
      return createAttribute(attribute, 1, values, before?.blend);
    }
  }
  return createAttribute(attribute, 1, labels, before?.blend);
}

function withState(mesh: Mesh, layout: Layout, state: LabelState): Mesh {
  const block = blockOf(mesh, layout);
  const cellAttributes = replacing(
    block.cellAttributes,
    labelAttribute(block, layout, state.originals),
    scratchAttribute(LABELS, 1, state.labels),
    scratchAttribute(HISTORIES, 1, state.histories),
  );
  return withMarks(withBlock(mesh, { ...block, cellAttributes }), state.marks);
}

/** A new vertex inherits from the nearest corner of its cell, and blends what can be blended. */
function grownVertices(mesh: Mesh, { simplices }: Labelling, { points }: Additions): Vertices {
  const first = countVertices(mesh);
  const grown = selectVertices(
    mesh,
    concatArrays([range(0, first), new Uint32Array(points.length)]),
  );
  grown.positions.set(simplices.xyz.subarray(3 * first, 3 * simplices.vertexCount), 3 * first);
  points.forEach(({ vertices, weights }, i) => {
    const nearest = vertices[weights.indexOf(Math.max(...weights))];
    for (const attribute of grown.vertexAttributes) {
      copyRow(attribute, nearest, first + i);
      blendRows(attribute, vertices, weights, first + i);
    }
  });
  return grown;
}

/** The mesh as a repair has left it. A new element has the number of some old one. */
export function writeState(
  mesh: Mesh,
  layout: Layout,
  labelling: Labelling,
  additions: Additions = { points: [], parents: [] },
): Mesh {
  const { corners, size, cellCount, vertexCount } = labelling.simplices;
  const sources = range(0, cellCount);
  const firstNew = cellCount - additions.parents.length;
  additions.parents.forEach((parent, i) => (sources[firstNew + i] = sources[parent]));
  const histories = labelling.histories.subarray(0, cellCount);
  const kept = indicesWhere(histories.map((bits) => Number(!(bits & DESTROYED))));
  const block = {
    ...selectCells(blockOf(mesh, layout), gatherRows(sources, 1, kept)),
    indices: new Uint32Array(gatherRows(corners, size, kept)),
  };
  const grown = withBlock({ ...mesh, ...grownVertices(mesh, labelling, additions) }, block);
  return withState(grown, layout, {
    labels: gatherRows(labelling.labels, 1, kept),
    originals: gatherRows(labelling.originals, 1, kept),
    histories: gatherRows(histories, 1, kept),
    marks: labelling.marks.slice(0, vertexCount),
  });
}

/** The mesh with its new labels, and without the state. */
export function finishState(mesh: Mesh, layout: Layout, fillingLabel: number): Mesh {
  const { labels } = readState(mesh, layout);
  const final = labels.map((label) => (label === FILLING ? fillingLabel : label));
  const block = blockOf(mesh, layout);
  const cellAttributes = replacing(block.cellAttributes, labelAttribute(block, layout, final));
  const vertexAttributes = mesh.vertexAttributes.filter(({ name }) => name !== MARKS);
  return withoutScratch(withBlock({ ...mesh, vertexAttributes }, { ...block, cellAttributes }));
}
