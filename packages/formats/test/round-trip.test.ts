import { Readable } from 'node:stream';
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { createEngine } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomMesh, spellCells, spellVertices, torus } from '../../../test/support/meshes.js';
import { starvedEngine } from '../../../test/support/streams.js';
import { convert, lenient, parse, print, valuesOf, warningsInto } from './support.js';

const spell = (mesh) => ({ vertices: spellVertices(mesh), cells: spellCells(mesh) });
const surfaces = (types = ['vertex', 'line', 'triangle', 'polygon', 'quad']) =>
  fc
    .tuple(fc.nat(1_000_000), fc.nat(60), fc.nat(30), fc.subarray(types))
    .map((parameters) => randomMesh(...parameters));
const editBlocks = (mesh, fields) => ({
  ...mesh,
  cells: mesh.cells.map((block) => ({ ...block, ...fields })),
});
const PLY_FORMS = [{}, { ascii: true }, { bigEndian: true }];
const ALL_FORMS = [
  ...PLY_FORMS.map((form) => ['ply', form]),
  ...['obj', 'off', 'stl', 'mpipe', 'obj.gz', 'stl.gz'].map((to) => [to, {}]),
  ['stl', { ascii: true }],
];

describe.each(PLY_FORMS)('PLY %j', (form) => {
  test('keeps every cell and attribute', () =>
    fc.assert(
      fc.asyncProperty(surfaces(), async (mesh) => {
        expect(spell(await parse(await print(mesh, 'ply', form)))).toEqual(spell(mesh));
      }),
      { numRuns: 20 },
    ));

  test('keeps any name, size, type and blend', () => {
    const name = fc.oneof(
      fc.string({ unit: 'grapheme', maxLength: 5 }),
      fc.constantFrom(
        ...'x X red color normal uv s t a a_0 a_1 texcoord vertex1 constructor'.split(' '),
      ),
      fc.constantFrom('end_header', 'a\nb'),
    );
    const Type = fc.constantFrom(
      Int8Array,
      Uint8Array,
      Int16Array,
      Uint16Array,
      Int32Array,
      Uint32Array,
      Float32Array,
      Float64Array,
    );
    const blend = fc.constantFrom('interpolate', 'normalize', 'inherit');
    const attributes = (rows) =>
      fc
        .uniqueArray(fc.tuple(name, fc.integer({ min: 1, max: 4 }), Type, blend), {
          selector: ([key]) => key,
          maxLength: 4,
        })
        .map((specs) =>
          specs.map(([key, size, Values, how]) =>
            createAttribute(
              key,
              size,
              Values.from({ length: rows * size }, (_, i) => -i / 0.7),
              how,
            ),
          ),
        );
    return fc.assert(
      fc.asyncProperty(
        attributes(3),
        attributes(1),
        attributes(3),
        async (vertexAttributes, cellAttributes, cornerAttributes) => {
          const block = { ...createBlock('triangle', [0, 1, 2]), cellAttributes, cornerAttributes };
          const mesh = { ...createMesh(new Float32Array(9), [block]), vertexAttributes };
          expect(await parse(await print(mesh, 'ply', form))).toMatchObject({
            vertexAttributes,
            cells: [{ cellAttributes, cornerAttributes }],
          });
        },
      ),
    );
  });

  test('keeps metadata and a face of 300 corners', async () => {
    const metadata = {
      units: 'mm',
      comments: ['a scan'],
      labels: [{ attribute: 'part', value: 1, name: 'end_header\n"é"' }],
      seeds: [{ kind: 'hole', position: [1, 2, 3] }],
      assets: [
        { kind: 'texture', name: 'skin 1.png' },
        { kind: 'mtllib', name: 'a.mtl' },
      ],
    };
    const block = createBlock('polygon', [...Array(300).keys()], [0, 300]);
    const mesh = { ...createMesh(new Float32Array(900), [block]), metadata };
    const back = await parse(await print(mesh, 'ply', form));
    expect(back.metadata).toEqual(metadata);
    expect(back.cells[0].indices).toEqual(block.indices);
  });
});

test('OFF leaves out the lines of a mesh that has faces, and says so', async () => {
  const warnings = [];
  const text = await print(
    randomMesh(1, 9, 2, ['line', 'triangle']),
    'off',
    warningsInto(warnings),
  );
  expect((await parse(text)).cells.map(({ type }) => type)).toEqual(['triangle']);
  expect(warnings.join()).toMatch(/cannot hold 2 line cells/);
});

test.each([
  ['vertex', 'line'],
  ['triangle', 'polygon', 'quad'],
])('OFF keeps cells and byte colours', (...types) =>
  fc.assert(
    fc.asyncProperty(surfaces(types), async (whole) => {
      const bare = editBlocks(whole, { cellAttributes: [], cornerAttributes: [] });
      const mesh = { ...bare, vertexAttributes: whole.vertexAttributes.slice(0, 1) };
      expect(spell(await parse(await print(whole, 'off', lenient)))).toEqual(spell(mesh));
    }),
    { numRuns: 20 },
  ),
);

test('OBJ keeps cells and the texture coordinates of corners', () =>
  fc.assert(
    fc.asyncProperty(surfaces(['line', 'triangle', 'polygon', 'quad']), async (whole) => {
      fc.pre(whole.positions.length > 15);
      const mesh = { ...editBlocks(whole, { cellAttributes: [] }), vertexAttributes: [] };
      expect(spell(await parse(await print(mesh, 'obj')))).toEqual(spell(mesh));
    }),
    { numRuns: 20 },
  ));

test.each(['obj', 'off'])('%s keeps the normals, uv and float colours of vertices', async (to) => {
  const attribute = (name, size) =>
    createAttribute(
      name,
      size,
      Float64Array.from({ length: 3 * size }, (_, i) => i / 13),
    );
  const vertexAttributes = [attribute('normal', 3), attribute('color', 4), attribute('uv', 2)];
  const mesh = {
    ...createMesh(new Float64Array(9), [createBlock('triangle', [2, 0, 1])]),
    vertexAttributes,
  };
  const back = await parse(await print(mesh, to));
  expect(valuesOf(back.vertexAttributes)).toEqual(valuesOf(vertexAttributes));
});

test('mixed cells keep their order through a stream of small chunks', async () => {
  const points = Array.from({ length: 900 }, (_, i) => `${(i * 7) % 31} ${(i * 5) % 29} ${i}\n`);
  const faces = points.map((_, i) => {
    const corners = Array.from({ length: 1 + (i % 6) }, (__, k) => (i * 13 + k) % 900);
    return `${corners.length} ${corners.join(' ')}\n`;
  });
  const text = `OFF\n900 900 0\n${points.join('')}${faces.join('')}`;
  const obj = await convert(text, 'obj');
  const stream = await convert(obj, 'mpipe', { chunkSize: 256 });
  expect(String(await convert(stream, 'obj'))).toBe(String(obj));
});

test.each(ALL_FORMS)('an empty mesh is valid as %s %j', async (to, form) => {
  expect(spell(await parse(await print(createMesh(), to, form)))).toEqual({
    vertices: [],
    cells: [],
  });
});

test.each(ALL_FORMS)('precision float32 rounds the positions of %s %j', async (to, form) => {
  const mesh = createMesh(
    [0.1 + 1e-12, 0, 0, 0, 1, 0, 0, 0, 1],
    [createBlock('triangle', [0, 1, 2])],
  );
  const { positions } = await parse(await print(mesh, to, { ...form, precision: 'float32' }));
  expect([0.1, Math.fround(0.1)]).toContain(positions[0]);
  mesh.positions[0] = 1e300;
  await expect(print(mesh, to, { ...form, precision: 'float32' })).rejects.toThrow(/too large/);
});

test('files of many blocks give the same bytes on workers, on disk and in ragged pieces', async () => {
  const mesh = torus(190);
  const source = await print(mesh, 'ply');
  const engine = createEngine({ threads: 2, memory: 2 ** 30 });
  const ragged = (bytes) =>
    Readable.from(
      Array.from({ length: Math.ceil(bytes.length / 9973) }, (_, i) =>
        bytes.subarray(9973 * i, 9973 * (i + 1)),
      ),
    );
  for (const to of ['obj', 'off', 'ply']) {
    const text = await convert(source, to, { ascii: true, engine });
    const back = await convert(ragged(text), 'ply', { engine: starvedEngine() });
    expect(back.equals(source)).toBe(true);
  }
  const binary = await convert(source, 'stl', { precision: 'float32' });
  const text = await convert(binary, 'stl', { ascii: true, engine });
  const welded = await convert(binary, 'ply', { engine });
  expect((await convert(text, 'ply', { engine, precision: 'float32' })).equals(welded)).toBe(true);
  expect(welded.toString('latin1', 0, 200)).toContain(`element vertex ${190 * 190}\n`);
  await engine.close();
});

describe('what a format cannot hold', () => {
  const area = ({ positions: p, cells: [{ indices }] }) => {
    let sum = 0;
    for (let i = 0; i < indices.length; i += 3) {
      const [a, b, c] = indices.subarray(i, i + 3).map((index) => 3 * index);
      sum += Math.abs(
        (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]),
      );
    }
    return sum / 2;
  };
  const flat = (xy) => xy.flatMap((value, i) => (i % 2 ? [value, 0] : [value]));

  test('is named in one warning', async () => {
    const mesh = {
      ...randomMesh(2, 9, 2, ['line', 'triangle', 'tetra']),
      metadata: { units: 'm' },
    };
    mesh.positions[0] = 0.1;
    const warnings = [];
    const back = await parse(await print(mesh, 'stl', warningsInto(warnings)));
    expect(back.cells[0].indices).toHaveLength(6);
    expect(warnings).toHaveLength(1);
    for (const word of [
      '2 line',
      '2 tetra cells (meshpipe boundary gives their skin)',
      '"color"',
      '"id"',
      '"label"',
      '"uv"',
      'units',
      'float64',
    ]) {
      expect(warnings[0]).toContain(word);
    }
  });

  test('a concave face becomes triangles inside its outline', async () => {
    const outline = flat([0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3]);
    const mesh = createMesh(outline, [createBlock('polygon', [...Array(8).keys()], [0, 8])]);
    expect(area(await parse(await print(mesh, 'stl')))).toBe(7);
  });

  test.each(['ply', 'obj', 'off', 'stl'])('a hole stays open in %s', async (to) => {
    const rings = flat([0, 0, 3, 0, 3, 3, 0, 3, 1, 1, 1, 2, 2, 2, 2, 1]);
    const block = createBlock('polygon', [...Array(8).keys()], [0, 8]);
    const mesh = createMesh(rings, [
      { ...block, loopStarts: Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0) },
    ]);
    expect(area(await parse(await print(mesh, to, lenient)))).toBe(8);
  });
});
