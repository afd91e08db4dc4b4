import { createAttribute } from '@meshpipe/core';
import { Job, MIB, createEngine } from '@meshpipe/stream/internal';
import { describe, expect, test } from 'vitest';
import { TagList } from '../dist/gmsh/tags.js';
import { expectCleanEnds } from './mutations.js';
import {
  GMSH_FORMS,
  GMSH_TYPES,
  LABELLED,
  block,
  cellsOfTypes,
  lines,
  summary,
} from './solver-support.js';
import { lenient, pack, parse, print, warningsInto } from './support.js';

const section = (name, body) => `$${name}\n${lines(body)}$End${name}\n`;
const NODES = section('Nodes', '4; 70 0 0 0; 3 1.5 0 0; 1000 0 1 0; 12 0 0 1');
const version2 = (elements, ...rest) =>
  section('MeshFormat', '2.2 0 8') + NODES + section('Elements', elements) + rest.join('');
const TRIANGLE = '1; 5 2 2 0 1 70 3 1000';

const VERSION_4 = [
  section('MeshFormat', '4.1 0 8'),
  section('Notes', 'any 1 "text; $Nodes; 3 4'),
  section('Entities', '0 0 3 0; 1 0 0 0 1 1 1 2 -7 9 0; 2 0 0 0 1 1 1 0 0; 3 0 0 0 1 1 1 0 0'),
  section(
    'Nodes',
    '2 4 1 9; 2 1 1 2; 9; 1; 0 0 0 .5 .5; 1.5 0 0 .5 .5; 2 2 0 2; 4; 2; 0 1 0; 0 0 1',
  ),
  section('Elements', '3 3 1 3; 2 1 2 1; 3 9 1 4; 2 2 2 1; 1 9 1 2; 2 3 2 1; 2 1 4 2'),
  section('ElementData', '1; "cost"; 1; 0; 3; 0; 1; 2; 2 0.5; 3 8'),
].join('');

describe('reading', () => {
  test('sparse tags, parametric nodes, several groups or none, and an unknown section', async () => {
    expect(summary(await parse(VERSION_4))).toEqual({
      positions: [0, 0, 0, 1.5, 0, 0, 0, 1, 0, 0, 0, 1],
      triangle: {
        indices: [0, 1, 2, 0, 1, 3, 1, 2, 3],
        label: [7, 0, 0],
        label2: [9, 0, 0],
        entity: [1, 2, 3],
        cost: [8, 0, 0.5],
      },
    });
  });

  test('an element that version 2 repeats for each group is one cell', async () => {
    const mesh = await parse(version2('3; 1 1 2 5 1 70 3; 2 1 2 6 1 70 3; 3 1 2 5 1 3 12'));
    expect(summary(mesh).line).toEqual({ indices: [0, 1, 1, 3], label: [5, 5], label2: [6, 0] });
  });

  test('partitions of a field are joined, and its time steps kept apart', async () => {
    const data = (step, row) => section('NodeData', `1; "t"; 1; 0; 3; ${step}; 1; 1; ${row}`);
    const mesh = await parse(version2(TRIANGLE, data(0, '12 4'), data(0, '3 2'), data(1, '70 9')));
    expect(summary(mesh)).toMatchObject({ t: [0, 2, 0, 4], 't.2': [9, 0, 0, 0] });
  });

  test('big-endian bytes', async () => {
    const nodes = [
      ['Int32', 8],
      ['Float64', 1, 2, 3],
      ['Int32', 4],
      ['Float64', 4, 5, 6],
    ];
    const parts = [
      '$MeshFormat\n2.2 1 8\n',
      pack([['Int32', 1]], false),
      '\n$EndMeshFormat\n$Nodes\n2\n',
      pack(nodes, false),
      '\n$EndNodes\n$Elements\n1\n',
      pack([['Int32', 1, 1, 1, 1, 6, 4, 8]], false),
      '\n$EndElements\n',
    ];
    expect(summary(await parse(Buffer.concat(parts.map((part) => Buffer.from(part)))))).toEqual({
      positions: [1, 2, 3, 4, 5, 6],
      line: { indices: [1, 0], label: [6] },
    });
  });

  test.each([20, 100])('shuffled tags are found with %i MiB to spare', (spare) =>
    Job.run({ engine: createEngine({ threads: 1, memory: 512 * MIB }) }, async (job) => {
      const count = 270_000;
      const tagOf = (node) => (node < 0 ? 2 : 1 + ((node * 7919) % count) * 1_000_003);
      const tags = new TagList(job, 'nodes');
      tags.add(Float64Array.from({ length: count }, (_, node) => tagOf(node)));
      job.reserve(job.engine.budget.available - spare * MIB, 'ballast');
      const nodes = [[count - 1, -1, 0], [], Array.from({ length: 5000 }, (_, i) => 53 * i)];
      const requests = { length: 3, get: (request) => Float64Array.from(nodes[request], tagOf) };
      const found = [];
      for await (const places of tags.placesOf(requests)) found.push([...places]);
      expect(found).toEqual(nodes);
    }),
  );

  test.each([
    ['CRLF and a mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['CR and tabs', (text) => text.replaceAll('\n', '\r').replaceAll(' ', '\t')],
    ['lower case', (text) => text.toLowerCase()],
    ['decimal commas', (text) => text.replaceAll('.', ',')],
    ['UTF-16', (text) => Buffer.from(text, 'utf16le')],
  ])('%s', async (_, save) => {
    expect(summary(await parse(save(VERSION_4)))).toEqual(summary(await parse(VERSION_4)));
  });

  test.each([
    [version2('1; 5 2 0 70 3 4'), /uses node 4, which is not among/],
    [version2(TRIANGLE).replace('\n12 ', '\n3 '), /two nodes have the tag 3/],
    [version2('1; 5 21 0 70 3 4'), /line 13: element type 21/],
    [version2('2; 5 2 0 70 3 12'), /line 14: "\$EndElements" stands where a number is due/],
    [version2('0; 5 2 0 70 3 12'), /line 13: .* a count in it is too low/],
    [version2(TRIANGLE).replace('1.5', 'nan'), /line 7: a coordinate is NaN/],
    [section('MeshFormat', '2.2 0 8') + NODES, /no \$Elements/],
    [section('MeshFormat', '4 0 8'), /neither 2 nor 4.1/],
    [VERSION_4.replace('3 3 1 3', '2 3 1 3'), /declares 3 elements and has 2/],
  ])('refuses %#', (text, message) => expect(parse(text)).rejects.toThrow(message));
});

describe.each(GMSH_FORMS)('version $mshVersion, ascii $ascii', (form) => {
  const again = async (mesh, options) => parse(await print(mesh, 'msh', { ...form, ...options }));

  test('keeps groups, names and fields', async () => {
    const mesh = await again(LABELLED);
    expect(summary(mesh)).toEqual(summary(LABELLED));
    expect(mesh.metadata.labels).toEqual(LABELLED.metadata.labels);
  });

  test('keeps every type of cell, several groups, entities, and an empty mesh', async () => {
    const empty = { positions: new Float64Array(0), vertexAttributes: [], cells: [] };
    for (const mesh of [cellsOfTypes(GMSH_TYPES), await parse(VERSION_4), empty]) {
      expect(summary(await again(mesh))).toEqual(summary(mesh));
    }
  });

  test('keeps the order of cells whose groups change within and across pages', async () => {
    const count = 70_000;
    const label = Int32Array.from({ length: count }, (_, i) => (i < 99 ? i % 3 : 4));
    const indices = Array.from({ length: 2 * count }, (_, i) => (i * i) % 5);
    const cost = Float64Array.from(label, (_, i) => i);
    const [cells] = (await again({ ...LABELLED, cells: [block('line', indices, { label, cost })] }))
      .cells;
    expect(cells.indices.join()).toBe(indices.join());
    expect(cells.cellAttributes.map(({ values }) => values.join())).toEqual([
      label.join(),
      cost.join(),
    ]);
  });

  test('negative labels, colours and unruly names stay readable', async () => {
    const color = createAttribute('color', 3, new Uint8Array(15).fill(255));
    const named = createAttribute('a"b\n$EndNodeData\\', 1, new Float64Array(5));
    const cells = [block('line', [0, 1], { label: Int32Array.of(-1) })];
    const mesh = await again({ ...LABELLED, vertexAttributes: [color, named], cells });
    expect(summary(mesh)).toMatchObject({
      color: Array(15).fill(1),
      "a'b $EndNodeData/": [0, 0, 0, 0, 0],
      line: { label: [-1] },
    });
  });

  test('damage ends cleanly', async () =>
    expectCleanEnds(await print(LABELLED, 'msh', form), 'msh'));

  test('no cut loses a cell in silence', async () => {
    const whole = await print(LABELLED, 'msh', form);
    for (let length = 1; length < whole.indexOf('$EndElements'); length += 13) {
      const reading = parse(whole.subarray(0, length), { ...lenient, from: 'msh' });
      await expect(reading).rejects.toMatchObject({ kind: 'input' });
    }
  });
});

test('names what it leaves out', async () => {
  const warnings = [];
  await parse(version2(TRIANGLE, section('Periodic', '0')), warningsInto(warnings));
  expect(warnings).toEqual(["Gmsh's $Periodic was left out"]);
});
