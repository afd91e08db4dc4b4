import { pipeline } from 'node:stream/promises';
import { createBlock } from '@meshpipe/core';
import { partitionMesh, subdivideMesh } from '@meshpipe/incidence';
import { entities, partition, subdivide } from '@meshpipe/incidence/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { contentOf, rowsOf } from '../../../test/support/meshes.js';
import { collect, tiny } from '../../../test/support/streams.js';
import { tetraCube, volumeOf } from './support.js';

const cube = tetraCube(5);
const tetrahedra = rowsOf(cube.cells[0].indices, 4);
const withCells = (cells) => ({ ...cube, cells: [createBlock('tetra', cells.flat())] });
const inverted = withCells(
  tetrahedra.map(([a, b, c, d], i) => (i % 3 ? [a, b, c, d] : [a, c, b, d])),
);

const print = async (mesh, stage) =>
  Buffer.concat(await pipeline(streamMesh(mesh, tiny), stage, collect)).toString();
const contentAfter = async (mesh, stage) =>
  contentOf(await pipeline(streamMesh(mesh, tiny), stage, gatherMesh));

describe.each([
  ['entities', (mesh, options) => print(mesh, entities(options))],
  ['subdivide', (mesh, options) => contentAfter(mesh, subdivide(options))],
  ['partition', (mesh, options) => contentAfter(mesh, partition({ ...options, parts: 3 }))],
])('%s', (_, run) => {
  test('turns inverted cells and counts them', async () => {
    const counts = [];
    const options = { ...tiny, onReport: ({ turnedCells }) => counts.push(turnedCells) };
    expect(await run(inverted, options)).toEqual(await run(cube, options));
    expect(counts).toEqual([250, 0]);
  });

  test('refuses a face of three cells, of which one is in a far chunk', async () => {
    const [a, b, c] = tetrahedra[0].slice(1);
    const crowded = withCells([...tetrahedra, [a, b, c, 215]]);
    await expect(run(crowded, tiny)).rejects.toThrow(/the face at .* is shared by three cells/);
  });
});

test.each([
  ['subdivideMesh', subdivideMesh],
  ['partitionMesh', (mesh) => partitionMesh(mesh, { parts: 2 }).mesh],
])('%s turns and refuses as its stage does', (_, run) => {
  const { positions, cells } = run(inverted);
  expect(rowsOf(cells[0].indices, 4).filter((cell) => volumeOf(positions, cell) <= 0)).toEqual([]);
  expect(() => run(withCells([...tetrahedra, tetrahedra[0]]))).toThrow(/shared by three cells/);
});
