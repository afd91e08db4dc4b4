import { pipeline } from 'node:stream/promises';
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { writeMesh } from '@meshpipe/formats/stream';
import { streamMesh } from '@meshpipe/stream';
import { expect } from 'vitest';
import { rowsOf, seededRandom, torus, trianglesOf } from '../support/meshes.js';
import { createScratch, readAllBy, testWith } from './others.js';

const scratch = createScratch();
const random = seededRandom(1);

// VTK holds these formats in float32, so every value is one.
const bare = { ...torus(8), positions: Float32Array.from(torus(8).positions) };
const [vertexCount, triangles] = [bare.positions.length / 3, trianglesOf(bare)];
const floats = (size) => Float32Array.from({ length: size * vertexCount }, random);
const [normal, uv, quality] = [floats(3), floats(2), floats(1)];
const color = Uint8Array.from(floats(3), (share) => 256 * share);
const withAttributes = (attributes) => ({
  ...bare,
  vertexAttributes: Object.entries(attributes).map(([name, values]) => {
    return createAttribute(name, values.length / vertexCount, values);
  }),
});

const faces = [
  [1, 2, 5],
  [0, 1, 5, 4],
  [4, 5, 2, 3, 6],
];
const mixed = createMesh(Float32Array.from({ length: 21 }, random), [
  createBlock('triangle', faces[0]),
  createBlock('quad', faces[1]),
  { ...createBlock('polygon', faces[2]), offsets: Uint32Array.of(0, 5) },
]);

/** Each file is `[name, mesh, options]`. Positions and data come back rounded to float32. */
async function readBack(reader, ...files) {
  for (const [name, mesh, options] of files) {
    await pipeline(streamMesh(mesh), writeMesh(scratch(name), options));
  }
  const paths = files.map(([name]) => scratch(name));
  return readAllBy(reader, paths).map(({ positions, cells, vertexData }) => ({
    positions: Float32Array.from(positions),
    cells: cells.map(({ vertices }) => vertices),
    data: (...names) => {
      const arrays = names.map((name) => Float32Array.from(vertexData[name]));
      const columns = arrays.map((values) => rowsOf(values, values.length / vertexCount));
      return Float32Array.from(columns[0].flatMap((_, v) => columns.flatMap((rows) => rows[v])));
    },
  }));
}

function expectMesh(found, { positions }, cells) {
  expect(found.positions).toEqual(positions);
  expect(found.cells).toEqual(cells);
}

const plyForms = (mesh) => [
  ['binary.ply', mesh],
  ['text.ply', mesh, { ascii: true }],
  ['big-endian.ply', mesh, { bigEndian: true }],
];

testWith('vtk')('VTK reads PLY, with normals and colours', async () => {
  for (const found of await readBack('vtk', ...plyForms(withAttributes({ normal, color })))) {
    expectMesh(found, bare, triangles);
    expect(found.data('Normals')).toEqual(normal);
    expect(found.data('RGB')).toEqual(Float32Array.from(color));
  }
});

testWith('meshio')('meshio reads PLY, with any attribute', async () => {
  for (const found of await readBack(
    'meshio',
    ...plyForms(withAttributes({ normal, uv, quality })),
  )) {
    expectMesh(found, bare, triangles);
    expect(found.data('nx', 'ny', 'nz')).toEqual(normal);
    // VTK 9.1 does not know these names, which are Blender's.
    expect(found.data('s', 't')).toEqual(uv);
    expect(found.data('quality')).toEqual(quality);
  }
});

testWith('vtk')('VTK reads OBJ, with normals and UVs', async () => {
  const [found] = await readBack('vtk', ['a.obj', withAttributes({ normal, uv })]);
  expectMesh(found, bare, triangles);
  expect(found.data('Normals')).toEqual(normal);
  expect(found.data('TCoords')).toEqual(uv);
});

testWith('vtk')('VTK reads quads and polygons in PLY and OBJ', async () => {
  for (const found of await readBack('vtk', ...plyForms(mixed), ['mixed.obj', mixed])) {
    expectMesh(found, mixed, faces);
  }
});

testWith('meshio')('meshio reads OBJ and OFF', async () => {
  for (const found of await readBack('meshio', ['a.obj', bare], ['a.off', bare])) {
    expectMesh(found, bare, triangles);
  }
});

for (const reader of ['vtk', 'meshio']) {
  testWith(reader)(`${reader} reads STL, and welds it into the same mesh`, async () => {
    const cornersOf = (positions, cells) => cells.flat().map((v) => rowsOf(positions, 3)[v]);
    const forms = [
      ['binary.stl', bare],
      ['text.stl', bare, { ascii: true }],
    ];
    for (const { positions, cells } of await readBack(reader, ...forms)) {
      expect(positions.length).toBe(bare.positions.length);
      expect(cornersOf(positions, cells)).toEqual(cornersOf(bare.positions, triangles));
    }
  });
}
