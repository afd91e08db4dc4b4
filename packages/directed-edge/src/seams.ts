import { allRowsEqual, fullColor, scalarTypeOf, type Attribute } from '@meshpipe/core/internal';
import { faceOf, next, type Halfedge } from './halfedge.js';

/** Face colours that differ by more than this share of their range meet at a seam. */
const COLOR_STEP = 0.2;

function colorsDiffer({ values, size }: Attribute, a: number, b: number, step: number): boolean {
  for (let k = 0; k < size; k++) {
    if (Math.abs(values[a * size + k] - values[b * size + k]) > step) return true;
  }
  return false;
}

/** Tells the edges at which a label, a colour or a corner's value jumps. Undefined if none can. */
export function seamTest(
  onFaces: readonly Attribute[],
  onCorners: readonly Attribute[],
): ((h: Halfedge, twin: Halfedge) => boolean) | undefined {
  const labels = onFaces.filter(({ blend }) => blend === 'inherit');
  const color = onFaces.find(({ name }) => name === 'color');
  const step = color ? COLOR_STEP * fullColor(scalarTypeOf(color.values)) : 0;
  // A flat-shaded mesh has a jump in its normals at every edge, so those make no seam.
  const seamed = onCorners.filter(({ blend }) => blend !== 'normalize');
  if (labels.length + seamed.length === 0 && !color) return undefined;
  return (h, twin) =>
    !allRowsEqual(labels, faceOf(h), faceOf(twin)) ||
    !allRowsEqual(seamed, h, next(twin)) ||
    !allRowsEqual(seamed, next(h), twin) ||
    (color !== undefined && colorsDiffer(color, faceOf(h), faceOf(twin), step));
}
