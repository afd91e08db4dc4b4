import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createAttribute, createMesh } from '@meshpipe/core';
import { readMesh, writeMesh } from '@meshpipe/formats/stream';
import { partitionMesh } from '@meshpipe/incidence';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { grid, pointsOf, randomMesh } from '../../../test/support/meshes.js';
import { markedCube } from '../../incidence/test/support.js';
import { expectCleanEnds } from './mutations.js';
import { lenient, parse, plain, print, temporaryFolder, valuesOf } from './support.js';

const load = (path, options) => gatherMesh(readMesh(path, { ...plain, ...options }));

async function save(mesh, folder = temporaryFolder(), name = 'a.pvtu') {
  const path = join(folder, name);
  await pipeline(streamMesh(mesh, plain), writeMesh(path, { ...plain, ...lenient }));
  return { folder, path };
}

const inParts = (mesh, parts) => partitionMesh(mesh, { parts }).mesh;

function withParts(mesh, parts) {
  const cellAttributes = [createAttribute('part', 1, Int32Array.from(parts))];
  return { ...mesh, cells: [{ ...mesh.cells[0], cellAttributes }] };
}

test.each([
  ['a marked volume', { ...inParts(markedCube(3), 5), metadata: { units: 'mm' } }, 5],
  ['any cells', inParts(randomMesh(5, 400, 20, ['line', 'polygon', 'polyhedron']), 3), 3],
  ['a mesh with an empty part', withParts(grid(1), [2, 0]), 3],
  ['a mesh with no parts', grid(2), 1],
  ['nothing', createMesh(), 1],
])('%s comes back as it does from one VTU file', async (_, mesh, pieces) => {
  const { folder, path } = await save(mesh, undefined, ' a&"b.pvtu');
  expect(readdirSync(folder)).toHaveLength(pieces + 1);
  expect(await load(path)).toEqual(await parse(await print(mesh, 'vtu', lenient)));
});

test('a piece has the cells of its part, and says where its vertices are in the whole', async () => {
  const mesh = inParts(grid(4), 4);
  const piece = await load(join((await save(mesh)).folder, 'a_2.vtu'));
  expect(valuesOf(piece.cells[0].cellAttributes).part).toEqual(Array(8).fill(2));
  const { globalVertex } = valuesOf(piece.vertexAttributes);
  expect(globalVertex).toHaveLength(9);
  expect(pointsOf(piece)).toEqual(globalVertex.map((v) => pointsOf(mesh)[v]));
});

test('if one piece cannot be written, no file changes', async () => {
  const { folder, path } = await save(inParts(grid(2), 2));
  mkdirSync(join(folder, 'a_2.vtu'));
  const state = () => [
    readdirSync(folder),
    readFileSync(path),
    readFileSync(join(folder, 'a_0.vtu')),
  ];
  const before = state();
  await expect(save(inParts(grid(3), 4), folder)).rejects.toThrow(/a_2.vtu/);
  await expect(save(withParts(grid(1), [0, -1]), folder)).rejects.toThrow(/"part" must be/);
  expect(state()).toEqual(before);
});

test('pieces must be there, once each, in its own folder', async () => {
  const { folder: outside } = await save(grid(1));
  const { folder, path } = await save(inParts(grid(2), 2));
  const text = readFileSync(path, 'utf8');
  symlinkSync(join(outside, 'a_0.vtu'), join(folder, 'link.vtu'));
  for (const [source, message] of [
    [join(outside, 'a_0.vtu'), /outside its folder/],
    ['link.vtu', /through the link/],
    ['a_1.vtu', /listed twice/],
    ['gone.vtu', /"gone.vtu": there is no such file/],
    ['a.pvtu', /its type is "PUnstructuredGrid"/],
  ]) {
    writeFileSync(path, text.replace('a_0.vtu', source));
    await expect(load(path)).rejects.toThrow(message);
  }
  writeFileSync(path, text.replace('<Piece Source="a_0.vtu"/>', ''));
  await expect(load(path)).rejects.toThrow(/a piece is missing/);
  await expect(parse(text)).rejects.toThrow(/cannot come from a pipe/);

  for (const name of ['a_0.vtu', 'a_1.vtu'])
    writeFileSync(join(folder, name), await print(grid(1), 'vtu'));
  writeFileSync(path, text);
  expect(pointsOf(await load(path))).toEqual([...pointsOf(grid(1)), ...pointsOf(grid(1))]);
});

test('damage ends in a mesh or in one line', async () => {
  const { path } = await save(inParts(grid(2), 2));
  await expectCleanEnds(readFileSync(path), 'pvtu', (bytes, options) => {
    writeFileSync(path, bytes);
    return load(path, options);
  });
});
