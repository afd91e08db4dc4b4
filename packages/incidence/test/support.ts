import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { dimensionOf, numberCells, numberRange } from '@meshpipe/core/internal';
import { rowsOf, seededRandom, shuffled } from '../../../test/support/meshes.js';
import { soundMesh } from '../dist/solids/sound-mesh.js';

export const listsOf = ({ offsets, indices }) =>
  Array.from({ length: offsets.length - 1 }, (_, i) => [
    ...indices.slice(offsets[i], offsets[i + 1]),
  ]);

export const valuesOf = (attributes, name) => [
  ...attributes.find((one) => one.name === name).values,
];

export const keyOf = (vertices) => [...vertices].sort((a, b) => a - b).join();

export function volumeOf(positions, corners) {
  const [a, b, c, d] = corners.map((v) => [...positions.subarray(3 * v, 3 * v + 3)]);
  const [u, v, w] = [b, c, d].map((point) => point.map((x, k) => x - a[k]));
  const minor = (k) => v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3];
  return (u[0] * minor(0) + u[1] * minor(1) + u[2] * minor(2)) / 6;
}

/** n^3 cubes of side 1, each in six right-handed tetrahedra. */
export function tetraCube(n) {
  const side = n + 1;
  const coordinates = (v) => [v % side, Math.floor(v / side) % side, Math.floor(v / side ** 2)];
  const positions = Float64Array.from([...Array(side ** 3).keys()].flatMap(coordinates));
  const steps = [1, side, side ** 2];
  const cells = [];
  for (let v = 0; v < side ** 3; v++) {
    if (coordinates(v).includes(n)) continue;
    for (let i = 0; i < 3; i++) {
      const far = v + 1 + side + side ** 2;
      const [a, b, c] = [0, 1, 2].map((k) => steps[(i + k) % 3]);
      cells.push(v, v + a, v + a + b, far, v, v + a + c, v + a, far);
    }
  }
  return createMesh(positions, [createBlock('tetra', cells)]);
}

/** With the order that a file would give it, which a stream then carries. */
export function numbered(mesh) {
  return { ...numberCells(mesh), vertexNumbers: numberRange(0, mesh.positions.length / 3) };
}

export const labelled = (block, labels) => ({
  ...block,
  cellAttributes: [createAttribute('label', 1, Int32Array.from(labels))],
});

/** A shuffled and shaken cube of two materials, with a marked floor, some marked edges and a field. */
export function markedCube(n) {
  const cube = tetraCube(n);
  const tetras = shuffled(rowsOf(cube.cells[0].indices, 4), n);
  const floor = tetras
    .map((all) => all.filter((v) => v < (n + 1) ** 2))
    .filter((f) => f.length === 3);
  const lines = tetras.filter((_, i) => i % 40 === 0).map((corners) => corners.slice(1, 3));
  const distinct = [...new Map(lines.map((line) => [keyOf(line), line])).values()];
  const random = seededRandom(n);
  return {
    positions: cube.positions.map((x) => (x % n === 0 ? x : x + 0.3 * (random() - 0.5))),
    vertexAttributes: [
      createAttribute('heat', 1, Float64Array.from({ length: (n + 1) ** 3 }, random)),
    ],
    cells: [
      labelled(
        createBlock('line', distinct.flat()),
        distinct.map((_, i) => 100 + i),
      ),
      labelled(
        createBlock('triangle', floor.flat()),
        floor.map((_, i) => 10 + (i % 3)),
      ),
      labelled(
        createBlock('tetra', tetras.flat()),
        tetras.map(([v]) => (v % (n + 1) < n / 2 ? 1 : 2)),
      ),
    ],
  };
}

/** With its solids turned; or without any, if three share a face. */
export function sound(mesh) {
  try {
    return soundMesh(mesh).mesh;
  } catch (error) {
    if (!/shared by three/.test(error.message)) throw error;
    return { ...mesh, cells: mesh.cells.filter(({ type }) => dimensionOf(type) < 3) };
  }
}
