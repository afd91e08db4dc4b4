import { Growable, createAttribute, createBlock, type CellBlock } from '@meshpipe/core/internal';
import { SECOND, type Labelled } from './face-classes.js';
import { faceCorner } from './tetrahedra.js';

/** A line for each tip, and a triangle with its class for each face of these tetrahedra. */
export function classCells(
  { table, classes }: Labelled,
  tetrahedra: Uint32Array,
  tips: Uint32Array,
): CellBlock[] {
  const corners = new Growable(new Uint32Array(64));
  const bits = new Growable(new Uint8Array(64));
  for (const tetra of tetrahedra) {
    for (let face = 4 * tetra; face < 4 * tetra + 4; face++) {
      if (classes[face] & SECOND) continue;
      for (let i = 0; i < 3; i++) corners.push(table.vertex(faceCorner(face, i)));
      bits.push(classes[face]);
    }
  }
  const cellAttributes = [createAttribute('class', 1, bits.view())];
  return [
    createBlock('line', tips),
    { ...createBlock('triangle', corners.view()), cellAttributes },
  ];
}
