import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { spellCells } from '../../../test/support/meshes.js';
import {
  INDICES,
  SAMPLES,
  XYZ,
  convert,
  pack,
  parse,
  plyHeader,
  print,
  valuesOf,
  warningsInto,
} from './support.js';

const indicesOf = (mesh) =>
  Object.fromEntries(mesh.cells.map(({ type, indices }) => [type, [...indices]]));
const inBody = (text, change) => text.replace(/(?<=^|end_header\n)(?!ply).*/s, change);
const decimals = (change) => (text) => text.replace(/-?\d\.\d*5/g, change);

const SAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'unmarked big-endian UTF-16': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'tabs and empty rows': (text) => text.replaceAll(' ', ' \t').replaceAll('\n', ' \n\n  '),
  capitals: (text) => text.toUpperCase(),
  comments: (text) => inBody(text, (body) => body.replaceAll('\n', ' # a note\n# v 1 2\n')),
  'no last line end': (text) => text.trimEnd(),
  'a DOS end mark': (text) => `${text}\x1a`,
  'Fortran exponents': decimals((number) => `${number * 10}D-01`),
  'decimal commas': decimals((number) => number.replace('.', ',')),
  gzip: (text) => gzipSync(text),
};

describe.each(Object.keys(SAMPLES))('%s reads the same with', (format) => {
  test.each(Object.keys(SAVINGS))('%s', async (saving) => {
    expect(String(await convert(SAVINGS[saving](SAMPLES[format]), 'off'))).toBe(SAMPLES.off);
  });
});

describe('OBJ', () => {
  const vertices = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';

  test('corners take their own uv and normals', async () => {
    const mesh = await parse(
      `${vertices}vt .5 .25\nvt 1\nvn 0 0 1\nf 1/2/1 2/1/1 -1/-1/-1\nf 3//1 2//1 1\n`,
    );
    expect(indicesOf(mesh)).toEqual({ triangle: [0, 1, 2, 2, 1, 0] });
    expect(valuesOf(mesh.cells[0].cornerAttributes)).toEqual({
      uv: [1, 0, 0.5, 0.25, 1, 0, 0, 0, 0, 0, 0, 0],
      normal: [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0],
    });
  });

  test('points, polylines, continuations and faces before their vertices', async () => {
    const mesh = await parse(`f 1 2 \\\n 3\n${vertices}p 1 3\nl 1 -2 -1 1\n`);
    expect(indicesOf(mesh)).toEqual({
      vertex: [0, 2],
      line: [0, 1, 1, 2, 2, 0],
      triangle: [0, 1, 2],
    });
  });

  test('names become labels, from Latin-1 too, and are written back', async () => {
    const faces = 'f 1 2 3\ng côté gauche\nusemtl Material #2\nf 1 2 3\ng default\nf 1 2 3\n';
    const file = Buffer.from(`mtllib ../my parts.mtl\n${vertices}${faces}`, 'latin1');
    const mesh = await parse(file);
    expect(valuesOf(mesh.cells[0].cellAttributes)).toEqual({
      group: [0, 1, 0],
      material: [0, 1, 1],
    });
    const expected = `# 3 vertices, 3 cells\nmtllib ../my parts.mtl\n${vertices}${faces}`;
    expect(String(await convert(await convert(file, 'ply'), 'obj'))).toBe(expected);
  });

  test('a name stays text', async () => {
    const mesh = await parse(`${vertices}g a\nf 1 2 3\n`);
    const labels = [{ attribute: 'group', value: 1, name: 'a\nv 9 9 9\\' }];
    const back = await parse(await print({ ...mesh, metadata: { labels } }, 'obj'));
    expect(spellCells(back)).toEqual(spellCells(mesh));
    expect(back.positions).toEqual(mesh.positions);
  });

  test('colours up to 255 are bytes', async () => {
    const { vertexAttributes } = await parse('v 0 0 0 1 0 0\nv 0 0 1 255 128 0\n');
    expect(vertexAttributes[0].values).toEqual(Uint8Array.of(1, 0, 0, 255, 128, 0));
  });

  test('relative indices, continuations and labels cross the borders of blocks', async () => {
    const count = 30_000;
    const face = (i) =>
      `v ${i} 0 0\r\nv ${i} 1 0\r\nvt ${i} 1\r\nv ${i} 0 \\\r\n1\r\nf -3/-1 \\\r\n -2/-1 \\\r\n -1/-1\r\n`;
    const text = `g all\r\n${Array.from({ length: count }, (_, i) => face(i)).join('')}`;
    const [block] = (await parse(text)).cells;
    expect(block.indices).toHaveLength(3 * count);
    expect(block.indices.every((index, i) => index === i)).toBe(true);
    expect(block.cellAttributes[0].values.every((label) => label === 1)).toBe(true);
    expect(
      block.cornerAttributes[0].values.every((x, i) => x === (i % 2 || Math.floor(i / 6))),
    ).toBe(true);
    await expect(parse(`${text}f 1 2 x\r\n`)).rejects.toThrow(`line ${8 * count + 2}:`);
  });

  test('free-form statements are named in a warning', async () => {
    const warnings = [];
    await parse(`${vertices}curv 0 1 1 2\n`, warningsInto(warnings));
    expect(warnings).toEqual([expect.stringContaining('"curv" (line 4)')]);
  });
});

describe('PLY', () => {
  test.each([true, false])('mixed types in any order, little-endian: %s', async (isLittle) => {
    const header = plyHeader(
      isLittle ? 'binary_little_endian' : 'binary_big_endian',
      ...['element face 1', 'property short flag', 'property list ushort uint8 vertex_index'],
      ...['property list uchar float texcoord', 'element vertex 3', 'property float z'],
      ...[
        'property uchar r',
        'property uchar g',
        'property uchar b',
        'property int y',
        'property char x',
      ],
    );
    const vertex = (i) => [
      ['Float32', i / 2],
      ['Uint8', i, 10, 20],
      ['Int32', -70_000],
      ['Int8', -i],
    ];
    const face = [
      ['Int16', -2],
      ['Uint16', 3],
      ['Uint8', 2, 1, 0, 6],
      ['Float32', 1, 2, 3, 4, 5, 6],
    ];
    const body = pack([...face, ...[1, 2, 3].flatMap(vertex)], isLittle);
    const mesh = await parse(Buffer.concat([Buffer.from(header), body]));
    expect([...mesh.positions]).toEqual([-1, -70_000, 0.5, -2, -70_000, 1, -3, -70_000, 1.5]);
    expect(valuesOf(mesh.vertexAttributes)).toEqual({ color: [1, 10, 20, 2, 10, 20, 3, 10, 20] });
    const [{ indices, cellAttributes, cornerAttributes }] = mesh.cells;
    expect([...indices]).toEqual([2, 1, 0]);
    expect(valuesOf([...cellAttributes, ...cornerAttributes])).toEqual({
      flag: [-2],
      uv: [1, 2, 3, 4, 5, 6],
    });
  });

  test('strips face one way, edges are lines, and the rest is named', async () => {
    const header = plyHeader(
      'ascii',
      ...['element vertex 4', ...XYZ, 'property list uchar int seen'],
      ...['element tristrips 1', 'property list int int vertex_indices'],
      ...['element edge 1', 'property int vertex1', 'property int vertex2'],
      ...['element camera 1', 'property float zoom'],
    );
    const warnings = [];
    const body = '0 0 0 1 7\n1 0 0 2 7 8\n0 1 0 0\n1 1 0 0\n8 0 1 2 3 -1 3 1 0\n0 3\n2.5\n';
    const mesh = await parse(header + body, warningsInto(warnings));
    expect(indicesOf(mesh)).toEqual({ line: [0, 3], triangle: [0, 1, 2, 2, 1, 3, 3, 1, 0] });
    expect(mesh.vertexAttributes).toEqual([]);
    expect(warnings).toEqual([expect.stringMatching(/"camera".*"seen"/)]);
  });

  test('a body may start with a line feed after a header in CR', async () => {
    const axes = [...'xyz'].map((axis) => `property uchar ${axis}`);
    const header = plyHeader(
      'binary_little_endian',
      'element vertex 1',
      ...axes,
      'element face 0',
      INDICES,
    );
    expect([...(await parse(`${header.replaceAll('\n', '\r')}\n\r\n`)).positions]).toEqual([
      10, 13, 10,
    ]);
  });
});

describe('OFF', () => {
  test('a Geomview wrapper, glued counts, a face over two lines and face colours', async () => {
    const mesh = await parse(
      '{ LIST\nOFF3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1\n2 1 0 .5\n3 2 1 0 0 0 1 .25\n}\n',
    );
    expect(indicesOf(mesh)).toEqual({ triangle: [0, 1, 2, 2, 1, 0] });
    expect(valuesOf(mesh.cells[0].cellAttributes)).toEqual({
      color: [1, 0, 0.5, 1, 0, 0, 1, 0.25],
    });
  });

  test.each([
    ['nOFF\n2\n1 0 0\n3 4\n', [3, 4, 0]],
    ['4OFF\n1 0 0\n2 4 6 2\n', [1, 2, 3]],
    ['1 0 0\n1 2 3\n', [1, 2, 3]],
  ])('%j', async (text, point) => {
    expect([...(await parse(text, { from: 'off' })).positions]).toEqual(point);
  });

  test.each([
    [false, [['Int32', 0]]],
    [true, [['Int32', 0]]],
    [true, []],
  ])('binary, little-endian: %s, colour counts: %j', async (isLittle, colorCount) => {
    const points = ['Float32', 0, 0, 0, 1.5, 0, 0, 1.5, 2.25, 0, 0, 2.25, -0.5];
    const faces = [['Int32', 3, 0, 1, 2], ...colorCount, ['Int32', 3, 0, 2, 3], ...colorCount];
    const body = pack([['Int32', 4, 2, 0], points, ...faces], isLittle);
    const file = Buffer.concat([Buffer.from('OFF BINARY\n'), body]);
    expect(String(await convert(file, 'off'))).toBe(SAMPLES.off);
  });
});

describe('STL', () => {
  const binary = (title, count, spare = 0) =>
    Buffer.concat([
      Buffer.from(title.padEnd(80), 'latin1'),
      pack([
        ['Uint32', count],
        ['Float32', 0, 0, 1, 1, 2, 3, 1, 2, 3, 4, 5, 6],
        ['Uint16', spare],
      ]),
    ]);

  test('welding keeps a degenerate face, and can be turned off', async () => {
    const file = binary('solid facet', 1);
    expect(indicesOf(await parse(file))).toEqual({ triangle: [0, 0, 1] });
    expect(indicesOf(await parse(file, { weld: false }))).toEqual({ triangle: [0, 1, 2] });
  });

  test('a count of 0 gives way to the size, with a warning', async () => {
    const warnings = [];
    expect((await parse(binary('', 0), warningsInto(warnings))).cells).toHaveLength(1);
    expect(warnings).toEqual([expect.stringContaining('declares 0')]);
  });

  test.each([
    ['VisCAM', 0x801f, [0, 0, 255]],
    ['COLOR=abcd', 0x001f, [255, 0, 0]],
    ['COLOR=abcd', 0x801f, [97, 98, 99]],
    ['blanks', 0x2020, undefined],
  ])('the colour of %s %i', async (title, spare, color) => {
    const { cells } = await parse(binary(title, 1, spare));
    expect(valuesOf(cells[0].cellAttributes).color).toEqual(color);
  });

  test('several solids become groups', async () => {
    const mesh = await parse(
      SAMPLES.stl + SAMPLES.stl.replaceAll('part', 'lid').replaceAll('endloop', 'end loop'),
    );
    expect(valuesOf(mesh.cells[0].cellAttributes)).toEqual({ group: [1, 1, 2, 2] });
    expect(mesh.metadata.labels.map(({ name }) => name)).toEqual(['part', 'lid']);
  });

  test('a file on one line', async () => {
    expect(String(await convert(SAMPLES.stl.replaceAll('\n', ' '), 'off'))).toBe(SAMPLES.off);
  });
});
