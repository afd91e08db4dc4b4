// The mesh of both golden files. The SOT was packed with --keep-order.
import { createAttribute, createBlock } from '@meshpipe/core';

// A tetrahedron with a flap at a vertex, a collapsed face, and an unused vertex.
const indices = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 4, 5, 5, 4, 6, 6, 6, 4];
const counting = (Type, length) => Type.from({ length }, (_, i) => i);

export const GOLDEN = {
  positions: counting(Float32Array, 24).map((i) => (i * i) % 11),
  vertexAttributes: [createAttribute('color', 3, counting(Uint8Array, 24))],
  cells: [
    {
      ...createBlock('triangle', indices),
      cellAttributes: [createAttribute('material', 1, counting(Int16Array, 7))],
      cornerAttributes: [createAttribute('uv', 2, counting(Float32Array, 42))],
    },
  ],
  metadata: { units: 'mm', labels: [{ attribute: 'material', value: 1, name: 'steel' }] },
};
