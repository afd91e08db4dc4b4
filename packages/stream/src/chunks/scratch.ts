// The scratch attributes of a shared vertex are parts of a sum: see `scratchAttribute`.
import {
  NONE,
  isScratch,
  type Attribute,
  type Mesh,
  type TypedArray,
} from '@meshpipe/core/internal';

export { isScratch, scratchAttribute, scratchName, withoutScratch } from '@meshpipe/core/internal';

/** Zeroes the sums of one vertex, whose part another piece has got. */
export function clearSums(sums: readonly Attribute[], vertex: number): void {
  for (const { values, size } of sums) values.fill(0, vertex * size, (vertex + 1) * size);
}

function addRows(values: TypedArray, size: number, firstCopy: Int32Array): void {
  for (let vertex = 0; vertex < firstCopy.length; vertex++) {
    if (firstCopy[vertex] === NONE) continue;
    const first = firstCopy[vertex] * size;
    for (let k = 0; k < size; k++) values[first + k] += values[vertex * size + k];
  }
}

/** Adds the sums of each vertex to those of its `firstCopy`, where that is not NONE. */
export function addSums(mesh: Mesh, firstCopy: Int32Array): void {
  for (const { values, size } of mesh.vertexAttributes.filter(isScratch)) {
    addRows(values, size, firstCopy);
  }
}
