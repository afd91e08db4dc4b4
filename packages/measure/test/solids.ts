import { createAttribute, createBlock, createMesh } from '@meshpipe/core';

// prettier-ignore
export const CUBE_CORNERS = [
  [0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1],
];

/** The unit cube in n³ hexahedra, labelled by their layer from 1. */
export function hexCube(n) {
  const lattice = (side) =>
    Array.from({ length: side ** 3 }, (_, i) =>
      [1, side, side * side].map((stride) => Math.floor(i / stride) % side),
    );
  const indices = lattice(n).flatMap(([x, y, z]) =>
    CUBE_CORNERS.map(([i, j, k]) => x + i + (n + 1) * (y + j + (n + 1) * (z + k))),
  );
  const layers = Int32Array.from(lattice(n), ([, , z]) => z + 1);
  return createMesh(
    lattice(n + 1).flatMap((point) => point.map((x) => x / n)),
    [
      {
        ...createBlock('hexahedron', indices),
        cellAttributes: [createAttribute('layer', 1, layers)],
      },
    ],
  );
}
