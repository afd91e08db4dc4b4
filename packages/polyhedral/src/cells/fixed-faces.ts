// The inner faces that no polyhedron may cross.
import {
  CELL_TYPES,
  NONE,
  cornerOffsets,
  groupIndices,
  guardedOf,
  rowsEqual,
  type Attribute,
  type CellBlock,
  type Groups,
} from '@meshpipe/core/internal';
import { FIXED, addClass, type Labelled } from './face-classes.js';
import { faceCorner, sourceCorner } from './tetrahedra.js';

function fixLabelBorders(labelled: Labelled, attribute: Attribute): void {
  const { opposites } = labelled.table;
  for (let face = 0; face < opposites.length; face++) {
    const other = opposites[face];
    if (other > face && !rowsEqual(attribute, face >> 2, other >> 2))
      addClass(labelled, face, FIXED);
  }
}

function fixSeams(labelled: Labelled, attribute: Attribute): void {
  const { tetrahedra, table } = labelled;
  for (let face = 0; face < table.opposites.length; face++) {
    const other = table.opposite(face);
    for (let i = 0; i < 3 && other > face; i++) {
      const here = sourceCorner(tetrahedra, faceCorner(face, i));
      const there = sourceCorner(tetrahedra, faceCorner(other, i));
      if (!rowsEqual(attribute, here, there)) addClass(labelled, face, FIXED);
    }
  }
}

/**
 * Fixes each face whose three vertices are corners of one cell of `marks`.
 * @param stars The corners at each vertex.
 */
function fixMarked(labelled: Labelled, marks: CellBlock, { starts, members }: Groups): void {
  const { vertices, vertexCount } = labelled.table;
  const offsets = cornerOffsets(marks);
  const markAt = new Int32Array(vertexCount).fill(NONE);
  const starSize = (vertex: number): number => starts[vertex + 1] - starts[vertex];

  function fixAround(vertex: number, mark: number): void {
    for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
      const corner = members[at];
      const a = +(markAt[vertices[corner ^ 1]] === mark);
      const b = +(markAt[vertices[corner ^ 2]] === mark);
      const c = +(markAt[vertices[corner ^ 3]] === mark);
      if (b & c) addClass(labelled, corner ^ 1, FIXED);
      if (a & c) addClass(labelled, corner ^ 2, FIXED);
      if (a & b) addClass(labelled, corner ^ 3, FIXED);
    }
  }

  for (let mark = 0; mark + 1 < offsets.length; mark++) {
    const start = offsets[mark];
    const end = offsets[mark + 1];
    // Any corner can be spared the search, so the hub of a fan is.
    let busiest = marks.indices[start];
    for (let at = start; at < end; at++) {
      const vertex = marks.indices[at];
      markAt[vertex] = mark;
      if (starSize(vertex) > starSize(busiest)) busiest = vertex;
    }
    for (let at = start; at < end; at++) {
      if (marks.indices[at] !== busiest) fixAround(marks.indices[at], mark);
    }
  }
}

export const isFaceBlock = ({ type }: CellBlock): boolean => CELL_TYPES[type].dimension === 2;

/**
 * Fixes marked faces, the borders of labels, and seams.
 * @returns The names of the attributes that it heeded.
 */
export function fixInterfaces(
  labelled: Labelled,
  blocks: readonly CellBlock[],
  ignore: readonly string[],
): string[] {
  const { tetrahedra, table } = labelled;
  const onCells = guardedOf(tetrahedra.block.cellAttributes, ignore);
  const onCorners = guardedOf(tetrahedra.block.cornerAttributes, ignore);
  for (const attribute of onCells) fixLabelBorders(labelled, attribute);
  for (const attribute of onCorners) fixSeams(labelled, attribute);
  const marks = blocks.filter(isFaceBlock);
  if (marks.length > 0) {
    const stars = groupIndices(table.vertices, table.vertexCount);
    for (const block of marks) fixMarked(labelled, block, stars);
  }
  return [...onCells, ...onCorners].map(({ name }) => name);
}
