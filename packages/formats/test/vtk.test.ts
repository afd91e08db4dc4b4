import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { CELL_TYPES } from '@meshpipe/core/internal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyMesh, contentOf, grid, randomMesh } from '../../../test/support/meshes.js';
import { expectCleanEnds } from './mutations.js';
import { convert, lenient, pack, parse, print, valuesOf, warningsInto } from './support.js';

const FORMS = ['vtk', 'vtu'].flatMap((to) => [false, true].map((ascii) => ({ to, ascii })));
const withoutCorners = (mesh) => ({
  ...mesh,
  cells: mesh.cells.map((block) => ({ ...block, cornerAttributes: [] })),
});
const cellsOf = (mesh) =>
  Object.fromEntries(mesh.cells.map(({ type, indices }) => [type, [...indices]]));

describe.each(FORMS)('$to, ascii $ascii', ({ to, ascii }) => {
  const again = async (mesh, options) => parse(await print(mesh, to, { ascii, ...options }));

  test('any mesh comes back', () =>
    fc.assert(
      fc.asyncProperty(anyMesh.map(withoutCorners), async (mesh) => {
        expect(contentOf(await again(mesh))).toEqual(contentOf(mesh));
      }),
      { numRuns: 4 },
    ));

  test('an empty mesh comes back', async () => {
    expect(contentOf(await again(createMesh()))).toEqual({ vertices: [], cells: [] });
  });

  test('every type with a fixed count of corners comes back', async () => {
    const blocks = Object.entries(CELL_TYPES)
      .filter(([type, { corners }]) => corners > 0 && type !== 'pyramid14')
      .map(([type, { corners }]) => createBlock(type, [...Array(corners).keys()].reverse()));
    const mesh = createMesh([...Array(81).keys()], blocks);
    expect(cellsOf(await again(mesh))).toEqual(cellsOf(mesh));
  });

  test('a pyramid14 loses its last node, with a warning', async () => {
    const nodes = [...Array(14).keys()];
    const warnings = [];
    const mesh = createMesh([...Array(42).keys()], [createBlock('pyramid14', nodes)]);
    const read = await again(mesh, warningsInto(warnings));
    expect(cellsOf(read)).toEqual({ pyramid13: nodes.slice(0, 13) });
    expect(warnings).toEqual([expect.stringContaining('pyramid13')]);
  });

  test('names stay text, and types, blends and metadata stay as they are', async () => {
    const names = ['a b', '"><x y="', '&amp;', '50%20', '#1', 'METADATA', 'été 日本 🙂', 'x'];
    const types = ['Int8', 'Uint8', 'Int16', 'Uint16', 'Int32', 'Uint32', 'Float32', 'Float64'];
    const vertexAttributes = types.map((type, i) =>
      createAttribute(names[i], 2, globalThis[`${type}Array`].of(-1, 0.1), 'interpolate'),
    );
    const metadata = {
      units: 'µm',
      labels: [{ attribute: 'label', value: 3, name: '</DataArray>\nsteel', dimension: 2 }],
      seeds: [{ kind: 'hole', position: [1, 2, 3] }],
    };
    const read = await again({ ...createMesh([0.1, -0, 1e-300]), vertexAttributes, metadata });
    expect(read).toMatchObject({ vertexAttributes, metadata });
    expect([...read.positions]).toEqual([0.1, -0, 1e-300]);
  });

  test('a mesh of several pages keeps its order and bits', async () => {
    const ply = await print(grid(190), 'ply');
    const written = await convert(ply, to, { ascii });
    expect((await convert(written, 'ply')).equals(ply)).toBe(true);
    expect((await convert(written, to, { ascii })).equals(written)).toBe(true);
  });

  test('damaged files are read or refused', async () => {
    const mesh = randomMesh(2, 6, 2, ['line', 'polygon', 'tetra', 'polyhedron']);
    await expectCleanEnds(
      await print({ ...mesh, metadata: { units: 'm' } }, to, { ascii, ...lenient }),
      to,
    );
  });
});

const head = (dataset, encoding = 'ASCII') =>
  `# vtk DataFile Version 3.0\n\n${encoding}\nDATASET ${dataset}\n`;
const POINTS = 'POINTS 4 float\n0 0 0 1 0 0 0 1 0 1 1 0.5\n';
const TRIANGLE = `${head('UNSTRUCTURED_GRID')}${POINTS}CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\n`;
const gridOf = (list, type) =>
  `${head('UNSTRUCTURED_GRID')}${POINTS}CELLS 1 ${list.length + 1}\n${list.length} ${list.join(' ')}\nCELL_TYPES 1\n${type}\n`;

describe('legacy files', () => {
  test('chains become single cells that inherit their data, in the order of PolyData', async () => {
    const mesh = await parse(
      `${head('POLYDATA')}${POINTS}TRIANGLE_STRIPS 1 5\n4 0 1 2 3\nPOLYGONS 1 5\n4 0 1 3 2\n` +
        'LINES 1 4\n3 0 1 3\nVERTICES 1 3\n2 2 3\nCELL_DATA 4\nSCALARS id int\n1 2 3 4\n',
    );
    expect(cellsOf(mesh)).toEqual({
      vertex: [2, 3],
      line: [0, 1, 1, 3],
      triangle: [0, 1, 2, 2, 1, 3],
      quad: [0, 1, 3, 2],
    });
    const ids = mesh.cells.map((block) => valuesOf(block.cellAttributes).id);
    expect(ids).toEqual([[1, 1], [2, 2], [4, 4], [3]]);
  });

  test.each([
    [8, [0, 1, 2, 3], { quad: [0, 1, 3, 2] }],
    [11, [0, 1, 2, 3, 3, 2, 1, 0], { hexahedron: [0, 1, 3, 2, 3, 2, 0, 1] }],
    [69, [0, 1, 2, 3, 0, 1], { triangle6: [0, 1, 2, 3, 0, 1] }],
  ])('type %i becomes one of ours', async (type, list, expected) => {
    expect(cellsOf(await parse(gridOf(list, type)))).toEqual(expected);
  });

  test('cells may be alike for many pages, and then differ', async () => {
    const count = 140_000;
    const mesh = await parse(
      `${head('POLYDATA')}${POINTS}POLYGONS ${count + 1} ${4 * count + 5}\n` +
        `${'3 0 1 2\n'.repeat(count - 1)}4 0 1 3 2\n3 3 2 1\n`,
    );
    const [triangles, quads] = mesh.cells.map(({ indices }) => indices);
    expect([triangles.length, ...triangles.slice(-4)]).toEqual([3 * count, 2, 3, 2, 1]);
    expect([...quads]).toEqual([0, 1, 3, 2]);
  });

  test('a poly-vertex may be longer than any other cell, on one line', async () => {
    const list = Array.from({ length: 600_000 }, (_, i) => i % 4);
    const [{ indices }] = (await parse(gridOf(list, 2))).cells;
    expect(indices.length).toBe(list.length);
    expect(indices.every((index, i) => index === list[i])).toBe(true);
  });

  test('every kind of attribute is read, and what has no place is named', async () => {
    const warnings = [];
    const mesh = await parse(
      `${head('POLYDATA')}FIELD FieldData 1\nTIME 1 1 double\n2.5\nPOINTS 1 double 1 2 3\n` +
        'POINT_DATA 1\nSCALARS a%20b short 2\nLOOKUP_TABLE t\n1 2\nLOOKUP_TABLE t 1\n0 0 0 1\n' +
        'COLOR_SCALARS c 3\n0 0.5 1\nNORMALS n float\n0 0 1\nVECTORS v double\n4 5 6\n' +
        'METADATA\nCOMPONENT_NAMES\nx\n\nz\nINFORMATION 1\nNAME A LOCATION B\nDATA 2 0 1\n\n' +
        'TEXTURE_COORDINATES t 2 float\n0 1\nTENSORS6 s float\n1 2 3 4 5 6\nGLOBAL_IDS g vtkIdType\n7\n' +
        'FIELD f 4\nv 1 1 bit\n1\nNULL_ARRAY\nwords 1 1 string\nPOINTS\nbig 1 1 long\n-3000000000\n',
      warningsInto(warnings),
    );
    expect(valuesOf(mesh.vertexAttributes)).toEqual({
      'a b': [1, 2],
      color: [0, 0.5, 1],
      normal: [0, 0, 1],
      v: [4, 5, 6],
      uv: [0, 1],
      s: [1, 2, 3, 4, 5, 6],
      g: [7],
      v_2: [1],
      big: [-3e9],
    });
    expect(warnings).toEqual([expect.stringMatching(/"TIME".*lookup table "t".*"words"/)]);
  });

  test('64-bit integers are narrowed where they fit, and never rounded in silence', async () => {
    const warnings = [];
    const wide = (...values) => Buffer.from(BigInt64Array.from(values).buffer).swap64();
    const parts = [
      `${head('POLYDATA', 'BINARY')}POINTS 1 float\n`,
      pack([['Float32', 1, 2, 3]], false),
      '\nPOINT_DATA 1\nFIELD f 3\nsmall 2 1 long\n',
      wide(-5n, 7n),
      '\nexact 1 1 vtktypeint64\n',
      wide(1n - 2n ** 53n),
      '\nhuge 1 1 unsigned_long\n',
      wide(2n ** 63n + 1n),
    ];
    const file = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const { vertexAttributes } = await parse(file, warningsInto(warnings));
    expect(vertexAttributes.map(({ values, blend }) => [values, blend])).toEqual([
      [Int32Array.of(-5, 7), 'inherit'],
      [Float64Array.of(1 - 2 ** 53), 'inherit'],
      [Float64Array.of(2 ** 63), 'inherit'],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/"huge".*53 bits/)]);
  });

  test.each([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['lower case and tabs', (text) => text.toLowerCase().replaceAll(' ', '\t')],
    ['comments and empty lines', (text) => text.replace(/\n(?=CELL|3)/g, '\n\n# note\n')],
    ['a decimal comma', (text) => text.replace('0.5', '0,5')],
    ['a title that is a keyword', (text) => text.replace('\n\n', '\nBINARY\n')],
    ['no last line end', (text) => text.trim()],
  ])('with %s', async (_, change) => {
    expect(await parse(change(TRIANGLE))).toEqual(await parse(TRIANGLE));
  });

  test.each([
    [TRIANGLE.replace('3 0 1 2', '3 0 1 4'), /CELLS: there is no vertex 4/],
    [TRIANGLE.replace('3 0 1 2', '3 0 1 -1'), /-1 is not a vertex number/],
    [TRIANGLE.replace('POINTS 4', 'POINTS 5'), /line 7: "CELLS" is not a number/],
    [TRIANGLE.replace('POINTS 4', 'POINTS 3'), /line 6: more follows/],
    [TRIANGLE.replace('CELLS 1', 'CELLS 2'), /not 2 whole cells/],
    [TRIANGLE.replace('CELL_TYPES 1\n5\n', ''), /CELL_TYPES: it has 0 entries/],
    [`${TRIANGLE}CELL_DATA 2\nSCALARS a int\n1 2\n`, /CELL_DATA: it has 2 entries/],
    [`${TRIANGLE}CELL_DATA 1\nSCALARS a unsigned_char\n300\n`, /300.*UInt8 cannot hold/],
    [gridOf([0, 1, 2], 10), /cell 0: a tetra has 4 corners, not 3/],
    [gridOf([0, 1, 2], 41), /cell type 41/],
    [gridOf([1, 4, 0, 1, 2], 42), /faces of this polyhedron/],
    [head('STRUCTURED_POINTS'), /STRUCTURED_POINTS.*unstructured grid/],
  ])('a fault is named: %#', (text, message) => expect(parse(text)).rejects.toThrow(message));
});
