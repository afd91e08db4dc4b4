import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { gatherMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { rowsOf } from '../../../test/support/meshes.js';
import { keyOf, markedCube } from '../../incidence/test/support.js';
import { expectCleanEnds } from './mutations.js';
import { parse, plain, print, temporaryFolder, valuesOf, warningsInto } from './support.js';

const DOMAINS = `<domains>
  <mesh_value_collection name="m" type="uint" dim="1" size="4">
    <value cell_index="0" local_entity="2" value="7"/>
    <value cell_index="0" local_entity="1" value="9"/>
    <value cell_index="1" local_entity="2" value="9"/>
    <value cell_index="1" local_entity="0" value="18446744073709551615"/>
  </mesh_value_collection>
  <mesh_value_collection type="uint" dim="0" size="1">
    <value cell_index="1" local_entity="2" value="4"/>
  </mesh_value_collection>
</domains>`;
const SQUARE = `<?xml version="1.0" encoding="UTF-8"?>
<dolfin xmlns:dolfin="http://fenicsproject.org">
<mesh celltype="triangle" dim="2">
<vertices size="4">
  <vertex index="1" x="1.0e+00" y="0"/>
  <vertex index="0" x="0" y="0" /> <!-- the origin -->
  <vertex y='1' x=" +1" index="2"></vertex>
  <vertex index="3" x="0" y="1.5"/>
</vertices>
<cells size="2">
  <triangle index="0" v0="0" v1="1" v2="2"/>
  <triangle index="1" v0="3" v1="0" v2="2"/>
</cells>
${DOMAINS}
<data><data_entry name="soft"><mesh_function type="bool" dim="2" size="2">
  <entity index="0" value="false"/><entity index="1" value="true"/>
</mesh_function></data_entry></data>
</mesh>
</dolfin>
`;

const marksOf = (block, size) =>
  rowsOf(block.indices, size)
    .map((row, i) => `${keyOf(row)}=${block.cellAttributes[0].values[i]}`)
    .sort();

test('tags may come in any order and form, and local entities are those of the sorted cell', async () => {
  const mesh = await parse(SQUARE);
  expect([...mesh.positions]).toEqual([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1.5, 0]);
  expect(valuesOf(mesh.vertexAttributes)).toEqual({ label: [0, 0, 0, 4] });
  const [lines, triangles] = mesh.cells;
  expect([[...lines.indices], valuesOf(lines.cellAttributes).label]).toEqual([
    [0, 1, 0, 2],
    [7, 9],
  ]);
  expect([[...triangles.indices], valuesOf(triangles.cellAttributes).soft]).toEqual([
    [0, 1, 2, 3, 0, 2],
    [0, 1],
  ]);
});

test('a marked volume comes back, and a name stays text', async () => {
  const cube = markedCube(3);
  const mesh = {
    ...cube,
    vertexAttributes: [{ ...cube.vertexAttributes[0], name: '"><a b=\'&é' }],
  };
  const back = await parse(await print(mesh, 'xml'));
  expect([back.positions, back.vertexAttributes]).toEqual([mesh.positions, mesh.vertexAttributes]);
  expect(back.cells[2]).toMatchObject({
    indices: mesh.cells[2].indices,
    cellAttributes: mesh.cells[2].cellAttributes,
  });
  for (const i of [0, 1])
    expect(marksOf(back.cells[i], i + 2)).toEqual(marksOf(mesh.cells[i], i + 2));
});

test('a wire on the axis has one dimension, and an empty mesh passes', async () => {
  const text = await print(createMesh([0, 0, 0, 2, 0, 0], [createBlock('line', [0, 1])]), 'dolfin');
  expect(`${text}`).toMatch(/celltype="interval" dim="1">[^]*<vertex index="1" x="2"\/>/);
  expect([...(await parse(text)).positions]).toEqual([0, 0, 0, 2, 0, 0]);
  expect((await parse(await print(createMesh(), 'dolfin'))).cells).toEqual([]);
});

test('what it cannot hold is named', async () => {
  const warnings = [];
  const cellAttributes = [createAttribute('label', 1, Int32Array.of(-1))];
  const cells = [
    createBlock('line', [0, 3]),
    { ...createBlock('triangle', [0, 1, 2]), cellAttributes },
  ];
  const text = await print(createMesh([...Array(12).keys()], cells), 'xml', warningsInto(warnings));
  expect(warnings.join()).toMatch(/1 line cells that are no side.*and not "label"/);
  expect(valuesOf((await parse(text)).cells[0].cellAttributes)).toEqual({ label: [-1] });
});

test("the converter's files beside a mesh give its labels, except by facet number", async () => {
  const folder = temporaryFolder();
  const write = (name, dimension) => {
    const entities = '<entity index="0" value="3"/><entity index="1" value="5"/>';
    const text = `<dolfin><mesh_function type="uint" dim="${dimension}" size="2">${entities}</mesh_function></dolfin>`;
    writeFileSync(join(folder, name), text);
  };
  write('a_physical_region.xml', 2);
  write('a_facet_region.xml', 1);
  writeFileSync(join(folder, 'a.xml'), SQUARE.replace(DOMAINS, ''));
  const warnings = [];
  const mesh = await gatherMesh(
    readMesh(join(folder, 'a.xml'), { ...plain, ...warningsInto(warnings) }),
  );
  expect(valuesOf(mesh.cells[0].cellAttributes).label).toEqual([3, 5]);
  expect(warnings).toEqual([expect.stringMatching(/own numbers of edges or faces/)]);
});

test.each([
  ['v0="3"', 'v0="4"', /line 12: there is no vertex 4/],
  ['index="3"', 'index="2"', /not 0 to 3, each once/],
  ['size="4"', 'size="5"', /4 entries and a size of 5/],
  ['y="1.5"', 'y="1e999"', /line 8: a coordinate is NaN or infinite/],
  ['y="1.5"', 'y="1 5"', /line 8: the y of a "vertex" is "1 5", not a number/],
  ['"triangle"', '"quadrilateral"', /celltype "quadrilateral"/],
  ['local_entity="1"', 'local_entity="3"', /no entity 3 of cell 0/],
  ['<dolfin', '<!DOCTYPE a><dolfin', /no DOCTYPE/],
])('%s as %s is refused', (from, to, message) =>
  expect(parse(SQUARE.replace(from, to))).rejects.toThrow(message),
);

test('damage ends in a mesh or in one line', () => expectCleanEnds(Buffer.from(SQUARE), 'dolfin'));
