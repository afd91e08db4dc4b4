// A new vertex at the centre of each face.
import {
  allocateLike,
  blendRows,
  copyRow,
  gatherAttributes,
  gatherRows,
  type Attribute,
  type Vertices,
} from '@meshpipe/core/internal';
import { precedes } from '@meshpipe/incidence/internal/kernels';
import type { Faces } from '../calculus/faces.js';

/** A row for each face, from a row for each corner. Of labels, the least is inherited. */
export function blendCorners(attribute: Attribute, starts: Uint32Array): Attribute {
  const mixed = { ...attribute, values: attribute.values.slice() };
  let rows = new Int32Array(0);
  let weights = new Float64Array(0);
  // Row `face` is written only after the corners of all faces up to it have been read.
  for (let face = 0; face + 1 < starts.length; face++) {
    const count = starts[face + 1] - starts[face];
    if (count !== rows.length) {
      rows = new Int32Array(count);
      weights = new Float64Array(count).fill(1 / count);
    }
    for (let k = 0; k < count; k++) rows[k] = starts[face] + k;
    if (attribute.blend !== 'inherit') {
      blendRows(mixed, rows, weights, face);
      continue;
    }
    let least = rows[0];
    for (let k = 1; k < count; k++) if (!precedes(mixed, least, rows[k])) least = rows[k];
    copyRow(mixed, least, face);
  }
  return { ...attribute, values: mixed.values.subarray(0, (starts.length - 1) * attribute.size) };
}

export function centresOf(old: Vertices, { starts, vertices }: Faces): Vertices {
  const values = gatherRows(old.positions, 3, vertices);
  const blended = blendCorners({ name: '', size: 3, blend: 'interpolate', values }, starts);
  const positions = allocateLike(old.positions, blended.values.length);
  positions.set(blended.values);
  const atCorners = gatherAttributes(old.vertexAttributes, vertices);
  return { positions, vertexAttributes: atCorners.map((one) => blendCorners(one, starts)) };
}
