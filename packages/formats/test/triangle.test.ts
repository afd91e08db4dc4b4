import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertMesh, readMesh } from '@meshpipe/formats/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { expectCleanEnds } from './mutations.js';
import { LABELLED, lines, nodesOf, summary } from './solver-support.js';
import {
  convert,
  lenient,
  parse,
  pipeOf,
  plain,
  print,
  temporaryFolder,
  warningsInto,
} from './support.js';

const NODES = lines('4 2 1 1; 1 0 0 0.5 3; 2 4 0 1 0; 3 4 2.5 2 0; 4 0 2.5 3 -1');
const CELLS = lines('2 3 2; 1 1 2 3 0.25 7; 2 1 3 4 1 8');
const OUTLINE = lines('2 1; 1 1 2 5; 2 2 3 0; 1; 1 1.5 1; 2; 1 2 2 7 0.5; 2 3 1 8 -1');
const FACETS =
  lines(`9 3 0 0; 0 0 1 0; 1 9 1 0; 2 9 1 9; 3 0 1 9; 4 2 1 2; 5 4 1 2; 6 2 1 4; 7 6 1 6;
  8 5 5 5; 3 1; 3 1 5; 3 4 5 6; 4 0 1; 2 3; 1 7; 1 2.5 1 2.5; 2 0 6; 4 0 1 2 3; 3 4 5 6; 1; 3 0 1 8; 0`);

function folderWith(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name = '') => join(folder, name);
}

const open = (path) => gatherMesh(readMesh(path, plain));

describe('.ele', () => {
  test('has markers, attributes and regions, and is written as it was', async () => {
    const path = folderWith({ 'a.1.NODE': NODES, 'a.1.ELE': CELLS });
    expect(summary(await open(path('a.1.ELE')))).toEqual({
      positions: [0, 0, 0, 4, 0, 0, 4, 2.5, 0, 0, 2.5, 0],
      attribute: [0.5, 1, 2, 3],
      label: [3, 0, 0, -1],
      triangle: { indices: [0, 1, 2, 0, 2, 3], attribute: [0.25, 1], label: [7, 8] },
    });
    await convertMesh(path('a.1.ELE'), path('b.ele.gz'), plain);
    expect(readdirSync(path())).toContain('b.node.gz');
    await convertMesh(path('b.ele.gz'), path('c.ele'), plain);
    expect(['c.node', 'c.ele'].map((name) => readFileSync(path(name), 'utf8'))).toEqual([
      NODES,
      CELLS,
    ]);
  });

  test.each([
    ['triangle6', '0 1 2 12 20 01'],
    ['tetra10', '0 1 2 3 23 03 01 12 13 02'],
  ])('the nodes of a %s, numbered from 0', async (type, between) => {
    const nodes = nodesOf(type);
    const rows = between.split(' ').map(([a, b = a], row) => {
      return [row, ...nodes[a].map((x, axis) => (x + nodes[b][axis]) / 2)].join(' ');
    });
    const path = folderWith({
      'a.node': lines(`${rows.length} 3 0 0; ${rows.join(';')}`),
      'a.ele': lines(`1 ${rows.length} 0; 0 ${[...rows.keys()].join(' ')}`),
    });
    await convertMesh(path('a.ele'), path('b.ele'), plain);
    for (const name of ['a.ele', 'b.ele']) {
      const { positions, cells } = await open(path(name));
      const found = [...cells[0].indices].map((i) => [...positions.subarray(3 * i, 3 * i + 3)]);
      expect(found).toEqual(nodes);
    }
  });

  test('keeps the tetrahedra of a mixed mesh, and names the losses', async () => {
    const [path, warnings] = [folderWith({}), []];
    const source = pipeOf(await print(LABELLED, 'mpipe'));
    await convertMesh(source, path('a.ele'), { ...plain, ...warningsInto(warnings) });
    expect(warnings.join()).toMatch(/2 triangle cells.*"heat", "flow" become columns/);
    expect(summary(await open(path('a.ele'))).tetra).toEqual({
      indices: [0, 1, 2, 3, 1, 2, 3, 4],
      attribute: [3, 0.1],
      label: [7, 2],
    });
  });

  test('needs its .node, and says which file is wrong', async () => {
    const path = folderWith({
      'a.ele': CELLS,
      'b.ele': CELLS,
      'b.node': NODES.replace('\n3', '\n7'),
    });
    await expect(open(path('a.ele'))).rejects.toThrow(/a\.node, which is missing/);
    await expect(open(path('b.ele'))).rejects.toThrow(/b\.node: line 4: vertex 7 stands where 3/);
    await expect(parse(CELLS, { from: 'ele' })).rejects.toThrow(/cannot come from a pipe/);
    await expect(convert(NODES, 'ele')).rejects.toThrow(/cannot go to a pipe/);
  });

  test('a failure leaves the old files, and no others', async () => {
    const path = folderWith({ 'in.node': NODES, 'in.ele': CELLS, 'a.ele': 'old', 'b.node': 'old' });
    mkdirSync(path('a.node'));
    await expect(convertMesh(path('in.ele'), path('a.ele'), plain)).rejects.toThrow(/is a folder/);
    // A folder that appears during the work fails the last rename, after that of the .node.
    const onWarning = () => mkdirSync(path('b.ele'), { recursive: true });
    const source = pipeOf(await print(LABELLED, 'mpipe'));
    await expect(convertMesh(source, path('b.ele'), { ...plain, onWarning })).rejects.toThrow(
      /b\.ele/,
    );
    expect(['a.ele', 'b.node'].map((name) => readFileSync(path(name), 'utf8'))).toEqual([
      'old',
      'old',
    ]);
    expect(readdirSync(path())).toHaveLength(6);
  });

  test('damage ends cleanly', () => {
    const path = folderWith({ 'a.node': NODES });
    return expectCleanEnds(Buffer.from(CELLS), 'ele', (bytes, options) => {
      writeFileSync(path('a.ele'), bytes);
      return gatherMesh(readMesh(path('a.ele'), { ...plain, ...options }));
    });
  });
});

describe('.poly', () => {
  test('has segments, holes and regions, and is written as it was', async () => {
    const mesh = await parse(NODES + OUTLINE);
    expect(summary(mesh).line).toEqual({ indices: [0, 1, 1, 2], label: [5, 0] });
    expect(mesh.metadata.seeds).toEqual([
      { kind: 'hole', position: [1.5, 1, 0] },
      { kind: 'region', position: [2, 2, 0], label: 7, maxSize: 0.5 },
      { kind: 'region', position: [3, 1, 0], label: 8 },
    ]);
    expect((await convert(NODES + OUTLINE, 'poly')).toString()).toBe(NODES + OUTLINE);
  });

  test('takes its vertices from its .node, whatever its own extension', async () => {
    const path = folderWith({ 'a.node': NODES, 'a.obj': `0 2 0 1\n${OUTLINE}` });
    expect(summary(await open(path('a.obj')))).toEqual(summary(await parse(NODES + OUTLINE)));
  });

  test('the polygons of a facet become rings, and a hole point empties one', async () => {
    const mesh = await parse(FACETS);
    const ringed = [0, 1, 2, 3, 6, 5, 4];
    expect(summary(mesh)).toMatchObject({
      vertex: { indices: [7], label: [5] },
      triangle: { indices: [4, 5, 6, 0, 1, 8], label: [6, 0] },
      polygon: { indices: [...ringed, ...ringed], label: [5, 6] },
    });
    expect([...mesh.cells.at(-1).loopStarts].join('')).toBe('00001000000100');
  });

  test('facets and an empty mesh are written', async () => {
    const { triangle, vertex } = summary(await parse(await convert(FACETS, 'poly', lenient)));
    expect(vertex).toEqual({ indices: [7], label: [5] });
    expect(triangle.label.join('')).toBe('5555555666666660');
    const empty = { positions: new Float64Array(0), vertexAttributes: [], cells: [] };
    expect(summary(await parse(await print(empty, 'poly')))).toEqual({ positions: [] });
  });

  test.each([
    [NODES, /ends before the count of segments/],
    [NODES + OUTLINE.replace('2 2 3', '2 2 5'), /line 8: there is no vertex 5/],
    [NODES.replace('4 2 1', '3 2 1') + OUTLINE, /line 5: the count of segments is due/],
  ])('refuses %#', (text, message) =>
    expect(parse(text, { from: 'poly' })).rejects.toThrow(message),
  );

  test.each([NODES + OUTLINE, FACETS])('damage ends cleanly %#', (text) =>
    expectCleanEnds(Buffer.from(text), 'poly'),
  );
});

test('a .node is a point cloud', async () => {
  expect((await convert(`# points\n${NODES}`, 'node')).toString()).toBe(NODES);
});
