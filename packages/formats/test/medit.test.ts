import { expect, test } from 'vitest';
import { expectCleanEnds } from './mutations.js';
import { GMSH_TYPES, cellsOfTypes, lines, summary } from './solver-support.js';
import { convert, parse, print, warningsInto } from './support.js';

const PLANAR = lines(`MeshVersionFormatted 2; Dimension; 2; Vertices; 3; 0 0 4; 1.5 0 0; 0 1 -1;
  Triangles; 1; 1 2 3 9; Edges; 1; 3 1 0; End`);

test('references become labels, and a planar file is written as it was', async () => {
  expect(summary(await parse(PLANAR))).toEqual({
    positions: [0, 0, 0, 1.5, 0, 0, 0, 1, 0],
    label: [4, 0, -1],
    line: { indices: [2, 0], label: [0] },
    triangle: { indices: [0, 1, 2], label: [9] },
  });
  expect((await convert(PLANAR, 'mesh')).toString()).toBe(PLANAR);
});

test.each([
  ['one line', PLANAR.replaceAll('\n', ' ')],
  ['comments, capitals and CR', `# part\n${PLANAR.toUpperCase()}`.replaceAll('\n', ' # 1\r')],
  ['Fortran numbers', PLANAR.replace('1.5', '0.15D+01')],
  ['cells before vertices', PLANAR.replace(/(Vertices.*)(Triangles.*)End/s, '$2$1End')],
])('%s', async (_, text) => {
  expect(summary(await parse(text))).toEqual(summary(await parse(PLANAR)));
});

test('warns of other sections and of a missing end', async () => {
  const warnings = [];
  const text = PLANAR.replace('Edges', 'Corners 1 2\nRidges 0\nEdges').replace('End', '');
  expect((await parse(text, warningsInto(warnings))).cells).toHaveLength(2);
  expect(warnings).toEqual([
    expect.stringMatching(/no End/),
    expect.stringMatching(/: "Corners"$/),
  ]);
});

test('keeps every type of cell that it has, and an empty mesh', async () => {
  const empty = { positions: new Float64Array(0), vertexAttributes: [], cells: [] };
  for (const mesh of [cellsOfTypes([...GMSH_TYPES.slice(1, 10), 'tetra10', 'quad9']), empty]) {
    expect(summary(await parse(await print(mesh, 'mesh')))).toEqual(summary(mesh));
  }
});

test.each([
  ['1 2 3 9', '1 2 4 9', /line 11: there is no vertex 4/],
  ['1 2 3 9', '1 2 3', /line 12: "Edges" stands where a number is due/],
  ['1 2 3 9', '1 2 3 0.5', /line 11: 0.5 is no marker/],
  ['Vertices\n3', 'Vertices\n2', /line 8: more numbers follow/],
  ['Edges', 'HexahedraQ2', /"HexahedraQ2" is not read/],
])('refuses %s as %s', (right, wrong, message) =>
  expect(parse(PLANAR.replace(right, wrong))).rejects.toThrow(message),
);

test('damage ends cleanly', () => expectCleanEnds(Buffer.from(PLANAR), 'mesh'));
