import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectCleanEnds } from './mutations.js';
import { convert, parse, print, valuesOf, warningsInto } from './support.js';

const POINTS = [1.5, 2.25, -3, 4, 5.5, 6];
const read = (text, options) => parse(text, { from: 'xyz', ...options });
const attributesOf = async (text) => valuesOf((await read(text)).vertexAttributes);
const namesOf = (mesh) => mesh.metadata.labels.map(({ name }) => name);

describe('files as people save them', () => {
  test.each([
    ['blanks', '1.5 2.25 -3\n4 5.5 6'],
    ['aligned', '  1.5\t\t2.25   -3 # first\r\n\r\n// note\r\n +4  5.5D0  6e0 \r\n'],
    ['commas and blanks', '1.5, 2.25, -3\r4, 5.5, 6\r'],
    ['a title', 'Survey 12, east bank\n\nx,y,z\n1.5,2.25,-3\n,,\n4,5.5,6,\n'],
    ['a title with a quote', '"6 inch survey\nx,y,z\n1.5,2.25,-3\n4,5.5,6\n'],
    ['a title and no header', 'Scan of the east bank\n1.5 2.25 -3\n4 5.5 6\n'],
    ['a padded title', 'Survey;;\nX;Y;Z\n1,5;2,25;-3\n4;5,5;6\n'],
    ['decimal commas', '1,5 2,25 -3\n4 5,5 6\n'],
    ['quoted decimal commas', '"x","y","z"\n"1,5","2,25","-3"\n"4","5,5","6"\n'],
    ['a declared delimiter', 'sep=|\nx|y|z\n1.5|2.25|-3\n4|5.5|6\n'],
    ['another order', 'Northing (m)\tElev\tEASTING (m)\n2.25\t-3\t1.5\n5.5\t6\t4\n'],
    ['units apart', 'lat [deg] lon [deg] alt [m]\n2.25 1.5 -3\n5.5 4 6\n'],
    ['a row of units', 'x,y,z\nm,m,m\n1.5,2.25,-3\n4,5.5,6\n'],
    ['a header in a comment', '//Y,X,Z\n2\n2.25 1.5 -3\n5.5 4 6\n'],
    ['two scans', '1\n1.5 2.25 -3\n1\n4 5.5 6\n'],
    ['UTF-16', Buffer.from('\ufeffx\ty\tz\r\n1.5\t2.25\t-3\r\n4\t5.5\t6\r\n', 'utf16le')],
  ])('%s', async (_, text) => {
    const mesh = await parse(text);
    expect([...mesh.positions]).toEqual(POINTS);
    expect(mesh.vertexAttributes).toEqual([]);
  });

  test.each([
    ['1,5,2,25,-3,0\n', /line 1: the commas may .* decimal commas/],
    ['x,y,z\n1,5,2,25,3\n', /line 2: a row needs 3 cells and has more/],
    ['x,y,z\n"1,234",5,6\n', /line 2: .* may separate thousands/],
    ['x;y;z\n1.234;5;6\n1,5;5;6\n', /two readings/],
    ['1 500.5 600.5 7\n2 501.5 600.5 7\n3 502.5 600.5 7\n', /may count the rows/],
    ['id,a,b,c\n7,1.5,2,3\n', /has no x and y/],
    ['x,y,x\n1,2,3\n', /two columns are named "x"/],
    ['x,y,z\n#DIV/0!,2,3\n4,5,6\n', /line 2: "#DIV\/0!" in column "x"/],
    ['1 2 3\n#N/A 2 3\n', /line 2: "#N\/A"/],
    ['x,y,z\n,#N/A,3\n', /line 2: "x" is empty/],
    ['1.5 2.x 3\n4 5 6\n7 8 9\n', /line 1: "2.x"/],
    ['1 2 3\n4 5\n', /line 2: a row needs 3 cells and has only 2/],
    ['1 2 3\n4 nan 6\n', /line 2: a coordinate is NaN/],
    ['3\n1 2 3\n4 5 6\n', /declares 3 points and has 2/],
    ['x,y,n\n1,2,"a\nb"\n3,4,"c\n', /line 4: a quote is never closed/],
    ['ncols 3\nnrows 1\n1 2 3\n', /grid of heights/],
    ['hello\n', /is no point/],
    [`${'1.5 '.repeat(600)}\n`, /over 512 columns/],
  ])('refuses %#', (text, cause) => expect(read(text)).rejects.toThrow(cause));
});

describe('columns', () => {
  test.each([
    ['1 2 3 40', { intensity: [40] }],
    ['1 2 3 0 0.6 0.8', { normal: [0, 0.6, 0.8] }],
    ['1 2 3 10 20 30', { color: [10, 20, 30] }],
    ['1 2 3 -900 10 20 30', { intensity: [-900], color: [10, 20, 30] }],
    ['1 2 3 10 20 30 0 0.6 0.8', { color: [10, 20, 30], normal: [0, 0.6, 0.8] }],
    ['1 2 3 0.5 700', { column4: [0.5], column5: [700] }],
    ['x,y,Class,B,G,R\n1,2,6,3,2,900', { classification: [6], color: [900, 2, 3] }],
    ['x,y,v_0,v_1,t,t\n1,2,3,4,,NA', { v: [3, 4], t: [NaN], 't (column 6)': [NaN] }],
  ])('%s', async (text, expected) => expect(await attributesOf(text)).toEqual(expected));

  test('two columns lie at z = 0', async () => {
    await read('1 2 3\n4 5 6\n');
    expect([...(await read('1 2\n4 5\n')).positions]).toEqual([1, 2, 0, 4, 5, 0]);
  });

  test('text becomes named labels', async () => {
    const mesh = await read('n,x,y,zip\n#1,1,2,007\nNA,1,2,10\n,1,2,007\n#1,1,2,\n');
    expect(valuesOf(mesh.vertexAttributes)).toEqual({ n: [1, 2, 0, 1], zip: [1, 2, 1, 0] });
    expect(namesOf(mesh)).toEqual(['#1', 'NA', '007', '10']);
  });

  test('text far down makes labels of the numbers above it', async () => {
    const mesh = await read(`x,y,plot\n${'1,2,12\n'.repeat(70_000)}1,2,12a\n`);
    expect(namesOf(mesh)).toEqual(['12a', '12']);
    expect([...mesh.vertexAttributes[0].values.slice(-2)]).toEqual([2, 1]);
  });

  test('a column of too many texts is left out, and the others stay', async () => {
    const rows = Array.from({ length: 100_001 }, (_, row) => `1,2,p${row},oak\n`);
    const warnings = [];
    const mesh = await read(`x,y,id,kind\n${rows.join('')}`, warningsInto(warnings));
    expect(namesOf(mesh)).toEqual(['oak']);
    expect(warnings).toEqual([expect.stringContaining('left out "id"')]);
  });

  test('a quoted cell of many lines is not cut between blocks', async () => {
    const note = 'a line\n'.repeat(300);
    const text = `x,y,size,note\n${`1,2,5" pipe,"${note}"\n`.repeat(1200)}`;
    expect(namesOf(await read(text))).toEqual(['5" pipe', note]);
    await expect(read(`${text}1,?,,\n`)).rejects.toThrow(`line ${2 + 1200 * 301}:`);
  });

  test('every decimal is correctly rounded', () => {
    const decimal = fc.stringMatching(/^-?\d{1,11}(\.\d{0,12})?$/);
    return fc.assert(
      fc.asyncProperty(fc.tuple(decimal, decimal, decimal), async (row) => {
        const mesh = await read(`x,y,z\n${row.join()}\n`);
        expect([...mesh.positions]).toEqual(row.map(Number));
      }),
    );
  });
});

describe('writing', () => {
  const cloud = (...vertexAttributes) => ({ ...createMesh(POINTS), vertexAttributes });
  const labelled = (names) => ({
    ...cloud(createAttribute('kind', 1, Int32Array.of(1, 2))),
    metadata: { labels: names.map((name, at) => ({ attribute: 'kind', value: at + 1, name })) },
  });

  test.each(['xyz', 'csv'])('%s keeps numbers, and an empty cloud', async (to) => {
    const mesh = cloud(
      createAttribute('color', 4, Uint16Array.of(1, 2, 3, 65535, 4, 5, 6, 7)),
      createAttribute('normal', 3, Float64Array.of(1, 0, 0, 0, -0, 1)),
      createAttribute('air speed', 2, Float64Array.of(1 / 3, NaN, -Infinity, 1e-300)),
      createAttribute('label', 1, Int32Array.of(-1, 7)),
    );
    const back = await parse(await print(mesh, to));
    expect(back.positions).toEqual(mesh.positions);
    expect(back.vertexAttributes).toEqual(mesh.vertexAttributes);
    expect((await read(await print(createMesh(), to))).positions).toHaveLength(0);
  });

  test('a spreadsheet finds no formula', async () => {
    expect(String(await print(labelled(['=1+1', '@"a"']), 'csv'))).toBe(
      `x,y,z,kind\n1.5,2.25,-3,"'=1+1"\n4,5.5,6,"'@""a"""\n`,
    );
  });

  test('any text comes back', () => {
    const unit = fc.constantFrom(...`=+-@'", ;\t\r\n#aé1`);
    return fc.assert(
      fc.asyncProperty(fc.string({ unit, minLength: 1 }), async (name) => {
        const back = await parse(await print(labelled([name, 'other']), 'csv'));
        expect(namesOf(back)).toEqual([name, 'other']);
      }),
    );
  });

  test('warns of cells and of names that are lost', async () => {
    const warnings = [];
    const mesh = { ...labelled(['a', 'b']), cells: [createBlock('triangle', [0, 1, 1])] };
    await print(mesh, 'xyz', warningsInto(warnings));
    expect(warnings).toEqual(['XYZ cannot hold 1 triangle cells', expect.stringMatching(/names/)]);
    expect(String(await convert('1.50 2 3\n', 'xyz'))).toBe('1.5 2 3\n');
  });
});

test.each([
  ['csv', 'Title\nx;y;z;name;red;green;blue\n1,5;2;3;"a;""b";1;2;3\n4;5;6,25;c;4;5;6\n'],
  ['pts', '2\n1.5 2 3 -100 1 2 3\n4 5 6.25 200 4 5 6\n'],
])('damaged %s ends cleanly', (from, text) => expectCleanEnds(Buffer.from(text), from));
