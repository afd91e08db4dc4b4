import { createBlock, createMesh } from '@meshpipe/core';
import fc from 'fast-check';
import { rowsOf, seededRandom } from '../../../test/support/meshes.js';

export const complexMesh = (points, triangles, lines = []) =>
  createMesh(points.flat(), [
    createBlock('line', lines.flat()),
    createBlock('triangle', triangles.flat()),
  ]);

/** Cells over few vertices on a coarse grid: fins, pinches, repeats and exact ties abound. */
export const anyComplex = fc
  .tuple(fc.nat(), fc.integer({ min: 2, max: 12 }), fc.nat(24), fc.nat(6))
  .map(([seed, vertexCount, triangleCount, lineCount]) => {
    const random = seededRandom(seed);
    const below = (limit) => Math.floor(random() * limit);
    const rows = (length, size, limit) =>
      Array.from({ length }, () => Array.from({ length: size }, () => below(limit)));
    const points = rows(vertexCount, 3, 4);
    const [triangles, lines] = [
      rows(triangleCount, 3, vertexCount),
      rows(lineCount, 2, vertexCount),
    ];
    return { points, triangles, lines, below, mesh: complexMesh(points, triangles, lines) };
  });

export const isProper = (cell) => new Set(cell).size === cell.length;
export const ascending = (numbers) => [...numbers].sort((a, b) => a - b);
export const keyOf = (cell) => ascending(cell).join();
export const distinct = (cells) =>
  cells.filter((cell, i) => cells.findIndex((other) => keyOf(other) === keyOf(cell)) === i);
export const has = (cell, ...vertices) => vertices.every((vertex) => cell.includes(vertex));

export const wiresAmong = (lines, triangles) =>
  distinct(lines.filter(isProper)).filter((line) => !triangles.some((t) => has(t, ...line)));

export function cellsIn(blocks, type, size) {
  return rowsOf(blocks.find((block) => block.type === type)?.indices ?? [], size);
}
