import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { expectCleanEnds } from './mutations.js';
import { pack, parse, valuesOf, warningsInto } from './support.js';

const TYPES = { Int32: 'Int32', UInt8: 'Uint8', Float64: 'Float64', Int64: 'BigInt64' };
const POINTS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1.5];
const tetra = (id) => ({
  counts: [4, 1],
  Points: { Points: ['Float64', POINTS, 3] },
  Cells: { connectivity: ['Int64', [0, 1, 2, 3]], offsets: ['Int32', [4]], types: ['UInt8', [10]] },
  CellData: { id: ['Int64', [id]] },
});

/** An array's header and its data, as VTK lays them out. */
function encode(type, values, { isLittle = true, header = 'UInt32', blockBytes }) {
  const numbers = (name, all) => {
    const bytes = Buffer.from(
      globalThis[`${name}Array`].from(all, name.startsWith('Big') ? BigInt : Number).buffer,
    );
    const width = bytes.length / all.length;
    return isLittle || !(width > 1) ? bytes : bytes[`swap${8 * width}`]();
  };
  const sizes = (all) => numbers(header === 'UInt32' ? 'Uint32' : 'BigUint64', all);
  const data = numbers(TYPES[type], values);
  if (!blockBytes) return [Buffer.concat([sizes([data.length]), data])];
  const blocks = Array.from({ length: Math.ceil(data.length / blockBytes) }, (_, i) =>
    deflateSync(data.subarray(i * blockBytes, (i + 1) * blockBytes)),
  );
  const lengths = blocks.map(({ length }) => length);
  return [
    sizes([blocks.length, blockBytes, data.length % blockBytes, ...lengths]),
    Buffer.concat(blocks),
  ];
}

/** @param options.form 'ascii', 'binary', or the encoding of appended data. */
function fileOf(pieces, options = {}) {
  const { form = 'ascii', isLittle = true, header = 'UInt32', blockBytes } = options;
  let appended = '';
  function array([name, [type, values, size = 1]]) {
    const tag = `<DataArray type="${type}" Name="${name}" NumberOfComponents="${size}"`;
    if (form === 'ascii') return `${tag} format="ascii">${values.join(' ')}</DataArray>\n`;
    const parts = encode(type, values, options);
    const text = parts.map((part) => part.toString(form === 'raw' ? 'latin1' : 'base64')).join('');
    if (form === 'binary') return `${tag} format="binary">\n${text}\n</DataArray>\n`;
    appended += text;
    return `${tag} format="appended" offset="${appended.length - text.length}"/>\n`;
  }
  const section = ([name, arrays]) =>
    `<${name}>${Object.entries(arrays).map(array).join('')}</${name}>`;
  const piece = ({ counts: [points, cells], ...sections }) =>
    `<Piece NumberOfPoints="${points}" NumberOfCells="${cells}">\n${Object.entries(sections).map(section).join('')}</Piece>`;
  const root =
    `<VTKFile type="UnstructuredGrid" byte_order="${isLittle ? 'Little' : 'Big'}Endian" ` +
    `header_type="${header}"${blockBytes ? ' compressor="vtkZLibDataCompressor"' : ''}>`;
  const body = `<UnstructuredGrid>${pieces.map(piece).join('')}</UnstructuredGrid>`;
  const tail = appended && `<AppendedData encoding="${form}">\n _${appended}\n</AppendedData>`;
  return Buffer.from(`<?xml version="1.0"?>\n${root}\n${body}\n${tail}</VTKFile>\n`, 'latin1');
}

const edited = (file, change) => Buffer.from(change(file.toString('latin1')), 'latin1');
const FORMS = ['binary', 'raw', 'base64'];
const LAYOUTS = FORMS.flatMap((form) =>
  [true, false].flatMap((isLittle) =>
    ['UInt32', 'UInt64'].flatMap((header) =>
      [0, 20, 32, 2 ** 21].map((blockBytes) => ({ form, isLittle, header, blockBytes })),
    ),
  ),
);

test.each([{ form: 'ascii' }, ...LAYOUTS])('pieces are joined: %j', async (options) => {
  const empty = { counts: [0, 0], Points: { Points: ['Float64', [], 3] } };
  const mesh = await parse(fileOf([tetra(-7), empty, tetra(9)], options));
  expect([...mesh.positions]).toEqual([...POINTS, ...POINTS]);
  expect(mesh.cells).toMatchObject([
    {
      type: 'tetra',
      indices: Uint32Array.of(0, 1, 2, 3, 4, 5, 6, 7),
      cellAttributes: [{ name: 'id', values: Int32Array.of(-7, 9) }],
    },
  ]);
});

test.each([
  { form: 'ascii' },
  { form: 'binary' },
  { form: 'base64', blockBytes: 32_768 },
  { form: 'raw', blockBytes: 2 ** 20 + 1 },
])('arrays may be longer than any buffer: %j', async (options) => {
  const values = Float64Array.from({ length: 210_000 }, (_, i) => Math.sin(i));
  const cloud = { counts: [70_000, 0], Points: { Points: ['Float64', values, 3] } };
  const { positions } = await parse(fileOf([cloud], options));
  expect(
    Buffer.from(positions.buffer, positions.byteOffset, positions.byteLength).equals(
      Buffer.from(values.buffer),
    ),
  ).toBe(true);
});

describe('polyhedra', () => {
  const FACES = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3];
  const stream = [4, ...[0, 3, 6, 9].flatMap((at) => [3, ...FACES.slice(at, at + 3)])];
  const layouts = {
    old: { faces: ['Int64', [...stream, ...stream]], faceoffsets: ['Int64', [17, -1, 34]] },
    new: {
      face_connectivity: ['Int64', FACES],
      face_offsets: ['Int64', [3, 6, 9, 12]],
      polyhedron_to_faces: ['Int64', [0, 1, 2, 3, 0, 1, 2, 3]],
      polyhedron_offsets: ['Int64', [4, 4, 8]],
    },
  };
  const pieceOf = (faces) => ({
    counts: [4, 3],
    Points: tetra(0).Points,
    Cells: {
      connectivity: ['Int32', [0, 1, 2, 3, 1, 0, 1, 2, 3]],
      offsets: ['Int32', [4, 5, 9]],
      types: ['UInt8', [42, 1, 42]],
      ...faces,
    },
  });

  test.each(Object.keys(layouts))('in the %s layout', async (layout) => {
    const [, polyhedra] = (await parse(fileOf([pieceOf(layouts[layout])], { form: 'raw' }))).cells;
    const starts = FACES.map((_, corner) => Number(corner > 0 && corner % 3 === 0));
    expect([...polyhedra.indices]).toEqual([...FACES, ...FACES]);
    expect([...polyhedra.loopStarts]).toEqual([...starts, ...starts]);
  });

  test('without faces are refused', () =>
    expect(parse(fileOf([pieceOf({})]))).rejects.toThrow(/cell 0: .*polyhedron/));

  test.each([
    { form: 'ascii' },
    { form: 'binary', blockBytes: 32 },
    { form: 'raw', header: 'UInt64' },
    { form: 'base64', blockBytes: 2 ** 21 },
  ])('damaged files are read or refused: %j', (options) =>
    expectCleanEnds(fileOf([pieceOf(layouts.new), tetra(1)], options), 'vtu'),
  );
});

const TEXT = fileOf([tetra(1)]);

test.each([
  ['comments', (text) => text.replace(/<Piece|0 1 2 3|2 3</g, '<!-- <a> --> $&')],
  ['other quotes and blanks', (text) => text.replaceAll('="', " =\t'").replaceAll('"', "'")],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  [
    'notes on an array',
    (text) => text.replace('1.5', '1.5<InformationKey><Value>2</Value></InformationKey>'),
  ],
  ['a character reference', (text) => text.replace('"id"', '"&#x69;&#100;"')],
])('XML with %s', async (_, change) => {
  expect(await parse(edited(TEXT, change))).toEqual(await parse(TEXT));
});

test('base64 may be wrapped', async () => {
  const wrap = (text) => text.replace(/^[\w+/=]+$/gm, (line) => line.replace(/.{7}/g, '$&\r\n  '));
  expect(await parse(edited(fileOf([tetra(1)], { form: 'binary' }), wrap))).toEqual(
    await parse(TEXT),
  );
});

test('PolyData is read, with its normals; strings are named in a warning', async () => {
  const array = (name, size, text) =>
    `<DataArray type="Float32" Name="${name}" NumberOfComponents="${size}">${text}</DataArray>`;
  const warnings = [];
  const mesh = await parse(
    '<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="2" NumberOfLines="1">' +
      `<PointData Normals="N">${array('N', 3, '0 0 1 0 1 0')}<Array type="String" Name="s">97 0</Array></PointData>` +
      `<Points>${array('p', 2, '1 2 3 4')}</Points>` +
      `<Lines>${array('connectivity', 1, '0 1 0')}${array('offsets', 1, '3')}</Lines></Piece></PolyData></VTKFile>`,
    warningsInto(warnings),
  );
  expect([...mesh.positions]).toEqual([1, 2, 0, 3, 4, 0]);
  expect([...mesh.cells[0].indices]).toEqual([0, 1, 1, 0]);
  expect(valuesOf(mesh.vertexAttributes)).toEqual({ normal: [0, 0, 1, 0, 1, 0] });
  expect(warnings).toEqual(['left out: the string array "s"']);
});

const ZIPPED = fileOf([tetra(1)], { form: 'raw', blockBytes: 1024 });
const headerOf = (...sizes) => pack([['Uint32', ...sizes]]).toString('latin1');

test.each([
  [TEXT, '<VTKFile', '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile', /no DOCTYPE, entities/],
  [TEXT, '<Points>', `<Points>${'<a>'.repeat(40)}`, /nested over 32/],
  [TEXT, '<Points>', `<Points a="${'x'.repeat(70_000)}">`, /longer than 64 KiB/],
  [TEXT, '"UnstructuredGrid"', '"Collection"', /read the files that it lists/],
  [
    TEXT,
    'Points="4"',
    'Points="5"',
    /line 4: the array of points has 12 values and should have 15/,
  ],
  [TEXT, '0 1 2 3', '0 1 2 3 0', /has 5 values, and the cells use 4/],
  [TEXT, '"types"', '"kinds"', /no cells types/],
  [fileOf([tetra(1), tetra(2)]), '0 1 2 3', '0 1 2 4', /no vertex 4: they run from 0 to 3/],
  [ZIPPED, 'ZLib', 'LZ4', /vtkLZ4DataCompressor.*save it with ZLib/],
  [ZIPPED, headerOf(1, 1024, 32), headerOf(1, 2 ** 31, 0), /inflates to over 500 times/],
  [ZIPPED, headerOf(1, 1024, 32), headerOf(1, 1024, 24), /damaged zlib data/],
])('a fault is named: %#', async (file, from, to, message) => {
  const damaged = edited(file, (text) => text.replace(from, to));
  await expect(parse(damaged, warningsInto([]))).rejects.toThrow(message);
});
