import { Growable, createAttribute, createBlock, type CellBlock } from '@meshpipe/core/internal';
import { target, type Halfedge } from '@meshpipe/halfedge';
import { BORDER, LONGEST, isBefore, type Labelled } from './edge-classes.js';

/** Of an edge's two halves, which may be settled in different chunks, one stands for it. */
function standsForEdge({ mesh, positions, classes }: Labelled, h: Halfedge): boolean {
  if (classes[h] & BORDER) return true;
  const a = mesh.origin(h);
  const b = target(mesh, h);
  return isBefore(positions, a, b) || (!isBefore(positions, b, a) && a < b);
}

/** A vertex cell for each tip, and a line with its class for each edge of these triangles. */
export function classCells(labelled: Labelled, faces: Uint32Array, tips: Uint32Array): CellBlock[] {
  const { mesh, classes } = labelled;
  const ends = new Growable(new Uint32Array(64));
  const bits = new Growable(new Uint8Array(64));
  for (let i = 0; i < 3 * faces.length; i++) {
    const h = (3 * faces[Math.floor(i / 3)] + (i % 3)) as Halfedge;
    if (!standsForEdge(labelled, h)) continue;
    ends.push(mesh.origin(h));
    ends.push(target(mesh, h));
    bits.push(classes[h] & ~LONGEST);
  }
  const cellAttributes = [createAttribute('class', 1, bits.view())];
  return [createBlock('vertex', tips), { ...createBlock('line', ends.view()), cellAttributes }];
}
