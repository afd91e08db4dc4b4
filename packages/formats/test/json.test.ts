import { Readable } from 'node:stream';
import { countCells, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { describe, expect, test } from 'vitest';
import { contentOf, grid, spellCells } from '../../../test/support/meshes.js';
import { expectCleanEnds } from './mutations.js';
import { convert, parse, print, valuesOf, warningsInto } from './support.js';

const json = JSON.stringify;
const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const collection = (...features) => ({ type: 'FeatureCollection', features });
const ring = (...numbers) =>
  [...numbers, ...numbers.slice(0, 2)].flatMap((x, at, all) => (at % 2 ? [] : [[x, all[at + 1]]]));
const cellsOf = (mesh) => Object.fromEntries(mesh.cells.map((b) => [b.type, [...b.indices]]));
const reversingKeys = (_, value) =>
  value?.type ? Object.fromEntries(Object.entries(value).reverse()) : value;

const LAKE = [ring(0, 0, 9, 0, 9, 9, 0, 9), ring(1, 1, 1, 2, 2, 1)];
const MAP = collection(
  feature('Polygon', LAKE, { name: 'Léman "</b>\n', depth: 1.5, flow: [1, 2] }),
  feature('LineString', ring(9, 9, 20, 9, 20, 20), { name: null, depth: null, flow: [3, 4] }),
  feature('Point', [7, 8], { name: 'well', depth: 3, flow: [5, null] }),
);

describe('GeoJSON', () => {
  test.each([
    ['a collection', json(MAP)],
    ['types last', json(MAP, reversingKeys, 2)],
    ['lines', MAP.features.map((one) => `${json(one)}\r\n`).join('')],
    ['a sequence', MAP.features.map((one) => `\x1e${json(one)}\n`).join('')],
    ['an array', json(MAP.features)],
    ['Latin-1', Buffer.from(json(MAP), 'latin1')],
  ])('%s reads, and is written as it was', async (_, text) => {
    expect(JSON.parse(await convert(text, 'geojson'))).toEqual(MAP);
  });

  test('rings become loops, and equal positions one vertex', async () => {
    const mesh = await parse(json(MAP));
    const polygon = [0, 1, 2, 3, 4, 5, 6];
    expect(cellsOf(mesh)).toEqual({ vertex: [9], line: [2, 7, 7, 8, 8, 2], polygon });
    expect([...mesh.cells[2].loopStarts]).toEqual([0, 0, 0, 0, 1, 0, 0]);
    expect((await parse(json(MAP), { weld: false })).positions).toHaveLength(3 * 11);
  });

  test("each part of a feature has the feature's properties", async () => {
    const geometries = [
      { type: 'MultiPoint', coordinates: ring(0, 0, 1, 0, 0, 1) },
      { type: 'MultiLineString', coordinates: [ring(0, 0, 1, 0), []] },
      { type: 'MultiPolygon', coordinates: [[ring(0, 0, 1, 0, 0, 1).slice(0, 3)], [], LAKE] },
    ];
    const geometry = { type: 'GeometryCollection', geometries };
    const empty = { type: 'Feature', geometry: null, properties: { id: 1 } };
    const warnings = [];
    const text = json(collection(empty, { type: 'Feature', geometry, id: 7 }));
    const mesh = await parse(text, warningsInto(warnings));
    expect(
      mesh.cells.map(({ type, cellAttributes }) => [type, valuesOf(cellAttributes).id]),
    ).toEqual([
      ['vertex', [7, 7, 7, 7]],
      ['line', [7, 7]],
      ['triangle', [7]],
      ['polygon', [7]],
    ]);
    expect(warnings).toEqual([expect.stringContaining('without a geometry')]);
  });

  test('other values become numbers or text', async () => {
    const point = (properties) =>
      `{"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]},"properties":${properties}}`;
    const text =
      point('{"ok":true,"big":12345678901234567891,"mixed":5,"__proto__":{"a":["b"]}}') +
      point('{"ok":false,"mixed":"five"}');
    const [first] = String(await convert(text, 'geojsonl')).split('\n');
    expect(first).toContain(
      String.raw`{"ok":1,"big":"12345678901234567891","mixed":"5","__proto__":"{\"a\":[\"b\"]}"}`,
    );
  });

  test('properties stay with their features over many pages', async () => {
    const count = 66_000;
    const lines = Array.from({ length: count }, (_, at) =>
      json(feature('Point', [at, 0], at % 2 ? { é: at } : {})),
    );
    const [{ cellAttributes }] = (await parse(lines.join('\n'))).cells;
    expect(cellAttributes.map(({ name }) => name)).toEqual(['é']);
    expect(cellAttributes[0].values.every((x, at) => Object.is(x, at % 2 ? at : NaN))).toBe(true);
  });

  test.each(['geojson', 'geojsonl', 'geojsons'])('a mesh survives %s', async (to) => {
    const mesh = grid(4, (x, y) => x / 3 + y);
    const back = await parse(await print(mesh, to));
    expect(contentOf(back)).toEqual(contentOf(mesh));
  });

  test('writes a cloud as points, its coordinate system, and an empty mesh', async () => {
    const vertexAttributes = [createAttribute('t', 1, Float32Array.of(0.1))];
    const metadata = { coordinateSystem: 'EPSG:2056' };
    const text = await print({ ...createMesh([1, 2, 3]), vertexAttributes, metadata }, 'geojson');
    expect(JSON.parse(text).features).toEqual([feature('Point', [1, 2, 3], { t: 0.1 })]);
    expect((await parse(text)).metadata).toEqual(metadata);
    expect(JSON.parse(await print(createMesh(), 'geojson'))).toEqual(collection());
  });

  test.each([
    [json(feature('Polygon', ring(0, 0, 1, 0, 0, 1))), /3 arrays deep, not 2/],
    [json(feature('LineString', [[0, 0]])), /under 2 positions/],
    [json(feature('LineString', [[0, 0], 1])), /not nested evenly/],
    [json(feature('Point', [0])), /needs 2 or 3 numbers/],
    [json(feature('Point', ['0', 0])), /not a number/],
    [json(feature('Circle', [0, 0])), /"Circle" is not a GeoJSON type/],
    ['{"features":[{"attributes":{}}]}', /no "type"/],
    ['{"type":"Point",\r\n\r\n"coordinates":[NaN,0]}', /line 3: this is not JSON/],
    ['{"type":"Point",\n"coordinates":[1e999,0]}', /line 2: a coordinate is NaN or infinite/],
    [json(MAP).slice(0, -1), /ends too soon/],
    [`{"a":${'['.repeat(200)}`, /nested over 128/],
  ])('refuses %#', (text, cause) =>
    expect(parse(text, { from: 'geojson' })).rejects.toThrow(cause),
  );

  test.each([
    ['{"type":"Feature","name":"', 'a', /over 4194304 characters/],
    ['{"type":"Feature","properties":{"a":[', '1,', /larger than 8 MiB/],
  ])('refuses an endless value after %s', async (start, filler, cause) => {
    function* endless() {
      for (yield start; ;) yield filler.repeat(50_000);
    }
    await expect(convert(Readable.from(endless()), 'geojson')).rejects.toThrow(cause);
  });
});

describe('mesh JSON', () => {
  const SQUARE = ring(0, 0, 1, 0, 1, 1, 0, 1).slice(0, 4);
  const FLAT = SQUARE.flatMap((point) => [...point, 0]);
  const TRIANGLES = [0, 1, 2, 0, 2, 3];

  test.each([
    { positions: FLAT, cells: TRIANGLES },
    { cells: [TRIANGLES.slice(0, 3), TRIANGLES.slice(3)], positions: SQUARE },
  ])('reads %j', async (content) => {
    const mesh = await parse(json(content));
    expect([[...mesh.positions], cellsOf(mesh)]).toEqual([FLAT, { triangle: TRIANGLES }]);
  });

  test('says what it guessed or left out', async () => {
    const warnings = [];
    const read = (content) => parse(json(content), warningsInto(warnings));
    const flat = await read({ positions: SQUARE.flat(), cells: [[0, 1, 2, 3]], name: 'a' });
    expect([[...flat.positions], flat.cells[0].type]).toEqual([FLAT, 'quad']);
    const solid = await read({ positions: FLAT.with(11, 1), cells: [[0, 1, 2, 3]] });
    expect(solid.cells[0].type).toBe('tetra');
    expect(warnings.join()).toMatch(/2D points.*"name".*tetrahedra/);
  });

  test('keeps cells of every type, and attributes', async () => {
    const cells = [
      createBlock('vertex', [3]),
      createBlock('line', [0, 1]),
      createBlock('polygon', [0, 1, 2, 3, 1], [0, 5]),
      createBlock('quad', [0, 1, 2, 3]),
      createBlock('tetra', [3, 2, 1, 0]),
    ];
    const vertexAttributes = [
      createAttribute('uv', 2, Float64Array.from(SQUARE.flat())),
      createAttribute(
        'color',
        3,
        Float64Array.from(FLAT, (x) => x / 3),
      ),
    ];
    const mesh = { ...createMesh(FLAT, cells), vertexAttributes };
    const text = await print(mesh, 'json');
    expect(JSON.parse(text)).toMatchObject({ uvs: SQUARE, cellTypes: [1, 3, 7, 9, 10] });
    expect(spellCells(await parse(text))).toEqual(spellCells(mesh));
    expect((await parse(text)).vertexAttributes).toEqual(vertexAttributes);
    expect(JSON.parse(await print(createMesh(), 'json'))).toEqual({ positions: [], cells: [] });
  });

  test('a mesh of several pages keeps its bits', async () => {
    const mesh = grid(260, (x, y) => x / 7 - y);
    const back = await parse(await print(mesh, 'json'));
    expect(countCells(back)).toBe(countCells(mesh));
    expect(Buffer.from(back.positions.buffer).equals(Buffer.from(mesh.positions.buffer))).toBe(
      true,
    );
    expect(back.cells[0].indices.every((x, at) => x === mesh.cells[0].indices[at])).toBe(true);
  });

  test.each([
    [{ cells: [] }, /"positions" and "cells"/],
    [{ positions: SQUARE, cells: [[0, 1, 4]] }, /no vertex 4/],
    [{ positions: SQUARE, cells: [[0, 1, -1]] }, /has -1/],
    [{ positions: SQUARE, cells: [0, 1, 2, 3] }, /no multiple of 3/],
    [{ positions: [...SQUARE, [1, 2, 3]] }, /both 2 and 3/],
    [{ positions: [1, 2, 3, [1, 2, 3]] }, /array of such arrays/],
    [{ positions: SQUARE, cells: [[0, 1, 2]], cellTypes: [10] }, /3 corners and the type 10/],
  ])('refuses %j', (content, cause) => expect(parse(json(content))).rejects.toThrow(cause));

  test.each([
    ['geojson', MAP],
    ['json', { positions: SQUARE, cells: [[0, 1, 2, 3]], cellTypes: [9], uvs: SQUARE }],
  ])('damaged %s ends cleanly', (from, content) =>
    expectCleanEnds(Buffer.from(json(content)), from),
  );
});
