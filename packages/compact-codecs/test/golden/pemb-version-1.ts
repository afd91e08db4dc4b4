// The mesh of pemb-version-1.mpk, which was packed with --keep-order.
import { createAttribute, createBlock } from '@meshpipe/core';

const counting = (Type, length) => Type.from({ length }, (_, i) => i);

function block(type, cells, offsets) {
  const indices = cells.flat();
  return {
    ...createBlock(type, indices, offsets),
    cellAttributes: [createAttribute('material', 1, counting(Int16Array, cells.length))],
    cornerAttributes: [createAttribute('uv', 2, counting(Float32Array, 2 * indices.length))],
  };
}

const at = (i, j) => 3 * (i % 3) + (j % 3);
const torus = [0, 1, 2].flatMap((i) =>
  [0, 1, 2].map((j) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]),
);

// A torus with a flap at a vertex, a collapsed face, a line, a point and an unused vertex.
export const GOLDEN = {
  positions: counting(Float32Array, 45).map((i) => (i * i) % 17),
  vertexAttributes: [createAttribute('color', 3, counting(Uint8Array, 45))],
  cells: [
    block('vertex', [[13]]),
    block('line', [[13, 2]]),
    block('triangle', [[9, 9, 10]]),
    block('polygon', [[4, 9, 10, 11, 12]], [0, 5]),
    block('quad', torus),
  ],
  metadata: { units: 'mm' },
};
