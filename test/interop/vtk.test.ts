import { writeFileSync } from 'node:fs';
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { CELL_TYPES } from '@meshpipe/core/internal';
import { expect } from 'vitest';
import { print } from '../../packages/formats/test/support.js';
import { createScratch, readAllBy, testWith } from './others.js';

const scratch = createScratch();
const POSITIONS = Array.from({ length: 81 }, (_, i) => 500_000 + Math.sin(i));
const ODD_NAME = 'a "b" <c> & 5% é';
const FORMS = ['vtk', 'vtu'].flatMap((to) => [false, true].map((ascii) => ({ to, ascii })));
const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [2, 0, 3],
];

const firstVertices = (type) => [...Array(CELL_TYPES[type].corners || 5).keys()];

function blockOf(type) {
  if (type !== 'polyhedron') {
    return createBlock(type, firstVertices(type), type === 'polygon' ? [0, 5] : undefined);
  }
  const loopStarts = Uint8Array.from({ length: 24 }, (_, i) => i % 3 === 0 && i % 12 > 0);
  return { ...createBlock(type, [...FACES, ...FACES].flat(), [0, 12, 24]), loopStarts };
}

function meshOf(types, name = 'heat') {
  const labels = (type) =>
    new Int32Array(type === 'polyhedron' ? 2 : 1).fill(-CELL_TYPES[type].code);
  const cells = types.map((type) => ({
    ...blockOf(type),
    cellAttributes: [createAttribute('label', 1, labels(type))],
  }));
  const vertexAttributes = [
    createAttribute(
      name,
      1,
      Float64Array.from({ length: 27 }, (_, i) => i / 7),
    ),
    createAttribute(
      'color',
      3,
      Uint8Array.from(POSITIONS, (_, i) => 3 * i),
    ),
    createAttribute(
      'normal',
      3,
      Float32Array.from(POSITIONS, (_, i) => Math.cos(i)),
    ),
  ];
  const metadata = { labels: [{ attribute: 'label', value: -10, name: 'steel' }] };
  return { ...createMesh(POSITIONS, cells), vertexAttributes, metadata };
}

async function readBack(reader, cases) {
  const paths = cases.map(({ to }, i) => scratch(`${reader}-${i}.${to}`));
  for (const [i, { mesh, to, ascii }] of cases.entries()) {
    writeFileSync(paths[i], await print(mesh, to, { ascii }));
  }
  return readAllBy(reader, paths).map((found, i) => [found, cases[i].mesh]);
}

function expectSameData(found, mesh) {
  expect(found.positions).toEqual([...mesh.positions]);
  for (const { name, values } of mesh.vertexAttributes) {
    expect(found.vertexData[name]).toEqual([...values]);
  }
  const labels = mesh.cells.flatMap(({ cellAttributes }) => [...cellAttributes[0].values]);
  expect(found.cellData.label ?? []).toEqual(labels);
}

function cellsOf(mesh, typeOf) {
  return mesh.cells.flatMap(({ type }) =>
    type === 'polyhedron'
      ? Array(2).fill({ type: typeOf(type), vertices: [0, 1, 2, 3], faces: FACES })
      : { type: typeOf(type), vertices: firstVertices(type) },
  );
}

testWith('vtk')('VTK reads every type of cell, the data and the names', async () => {
  const types = Object.keys(CELL_TYPES).filter((type) => type !== 'pyramid14');
  const meshes = [meshOf(types, ODD_NAME), meshOf(['tetra']), meshOf([]), createMesh()];
  const cases = FORMS.flatMap((form) => meshes.map((mesh) => ({ ...form, mesh })));
  for (const [found, mesh] of await readBack('vtk', cases)) {
    expectSameData(found, mesh);
    expect(found.cells).toMatchObject(cellsOf(mesh, (type) => CELL_TYPES[type].code));
    expect(Buffer.from(found.fieldData.meshpipe ?? []).includes('"steel"')).toBe(!!mesh.metadata);
  }
});

testWith('meshio')('meshio reads the types that it knows, and the data', async () => {
  const types = 'vertex line triangle quad tetra hexahedron pyramid triangle6 tetra10';
  const cases = FORMS.flatMap((form) => [
    { ...form, mesh: meshOf(types.split(' ')) },
    // It takes polyhedra only by themselves, and drops a legacy file's cell data for one polygon.
    ...(form.to === 'vtu' ? [{ ...form, mesh: meshOf(['triangle', 'polygon']) }] : []),
    ...(form.to === 'vtu' ? [{ ...form, mesh: meshOf(['polyhedron'], ODD_NAME) }] : []),
  ]);
  for (const [found, mesh] of await readBack('meshio', cases)) {
    expectSameData(found, mesh);
    expect(found.cells).toEqual(cellsOf(mesh, (type) => type.replace('polyhedron', '$&4')));
  }
});
