// What orienting, cutting and filling write, for both directions.
import { damaged, type Coder } from '../../entropy/coder.js';
import { codeSparseFlags } from '../../entropy/flags.js';
import { IntegerModel } from '../../entropy/integer-model.js';
import { FirstUse } from '../../piece/order.js';

const RARELY = Int32Array.of(4095, 1);

/** Most meshes have no flips, and pay next to nothing. */
export function codeHasFlips(coder: Coder, hasFlips = false): boolean {
  return coder.weighted(RARELY, 0, 4096, hasFlips ? 1 : 0) === 1;
}

/** Swaps the last two corners of each flagged triangle. */
export function turnOver(corners: Uint32Array, flips: Uint8Array): Uint32Array {
  for (let triangle = 0; triangle < flips.length; triangle++) {
    if (flips[triangle] === 0) continue;
    const second = corners[3 * triangle + 1];
    corners[3 * triangle + 1] = corners[3 * triangle + 2];
    corners[3 * triangle + 2] = second;
  }
  return corners;
}

/** The vertex of each fan, both numbered by first use. The decoder gives zeros. */
export function codeWelds(coder: Coder, vertices: Uint32Array, vertexCount: number): Uint32Array {
  const isCopy = new Uint8Array(vertices.length);
  for (let fan = 0, count = 0; !coder.isDecoder && fan < vertices.length; fan++) {
    if (vertices[fan] < count) isCopy[fan] = 1;
    else count++;
  }
  codeSparseFlags(coder, isCopy);
  // Copies follow one another along a cut, and so do their originals.
  const steps = new IntegerModel();
  for (let fan = 0, count = 0, last = 0; fan < vertices.length; fan++) {
    if (isCopy[fan] === 1) last += steps.folded(coder, vertices[fan] - last);
    const vertex = isCopy[fan] === 1 ? last : count++;
    if (vertex < 0 || vertex >= count || count > vertexCount) throw damaged('a weld has no vertex');
    vertices[fan] = vertex;
  }
  return vertices;
}

/** There is a dummy triangle for each edge of a border, so at most three for each real one. */
export function codeDummyCount(coder: Coder, triangleCount: number, count = 0): number {
  const coded = new IntegerModel().natural(coder, count);
  if (coded > 3 * triangleCount) throw damaged('its holes are too large');
  return coded;
}

/** Renumbers `indices` in place, and returns the former number of each vertex. */
export function numberByFirstUse(indices: Uint32Array, vertexCount: number): Uint32Array {
  const numbering = new FirstUse(vertexCount);
  numbering.rename(indices, indices);
  return numbering.sources.subarray(0, numbering.count);
}

/** Keeps, in place, the corners of the triangles in `indices` that have no dummy vertex. */
export function dropDummies(
  corners: Uint32Array,
  indices: Uint32Array,
  isDummy: Uint8Array,
): Uint32Array {
  let length = 0;
  for (let h = 0; h < indices.length; h += 3) {
    if (isDummy[indices[h]] + isDummy[indices[h + 1]] + isDummy[indices[h + 2]] > 0) continue;
    for (let k = 0; k < 3; k++) corners[length++] = corners[h + k];
  }
  return corners.subarray(0, length);
}
