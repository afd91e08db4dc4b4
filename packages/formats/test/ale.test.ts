import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createMesh } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { gatherMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { grid, pointsOf, triangleMesh, trianglesOf } from '../../../test/support/meshes.js';
import { lines, summary } from './solver-support.js';
import { convert, lenient, parse, plain, print, temporaryFolder, warningsInto } from './support.js';

const HOUSE = lines(
  `OFF; 6 2 0; 0 0 0; 2 0 0; 2 1 0; 1 1.5 0; 0 1 0; 1 -1 0; 5 0 1 2 3 4; 3 1 0 5`,
);
const blocksOf = (bytes) => `${bytes}`.split(/^#.*\n/m).slice(1);

test('the blocks are those that solvers expect, and they read back', async () => {
  const written = await convert(HOUSE, 'ale');
  expect(blocksOf(written)).toEqual(
    [
      'Custom',
      '6; 0 0; 2 0; 2 1; 1 1.5; 0 1; 1 -1',
      '2; 5 1 2 3 4 5; 3 2 1 6',
      '1 2 3 4 5 6',
      '0',
      '0 2 -1 1.5',
    ].map(lines),
  );
  expect(`${await convert(written, 'off', lenient)}`).toBe(HOUSE);
});

test('every loop of the boundary is listed, over several pages of faces', async () => {
  const side = 200;
  const whole = grid(side);
  const hole = 77 * (side + 1) + 50;
  const triangles = trianglesOf(whole).filter(([first]) => first !== hole);
  const points = pointsOf(whole);
  const rim = [...points.keys()].filter((v) => points[v].slice(0, 2).some((x) => x % 1 === 0));
  const expected = [...rim, hole, hole + 1, hole + side + 1, hole + side + 2].sort((a, b) => a - b);
  const [, , , dirichlet] = blocksOf(await print(triangleMesh(points, triangles), 'ale'));
  expect(dirichlet).toBe(`${expected.map((vertex) => vertex + 1).join(' ')}\n`);
});

test('heights are named as lost, and an empty mesh has no boundary', async () => {
  const warnings = [];
  await print(
    grid(1, () => 3),
    'ale',
    warningsInto(warnings),
  );
  expect(warnings).toEqual(['ALE cannot hold z']);
  const empty = blocksOf(await print(createMesh(), 'ale'));
  expect(empty).toEqual(['Custom', '0', '0', '0', '0', '0 0 0 0'].map(lines));
});

test.each([
  [/3 2 1 6.*/s, '', /ends after 1 of the 2 faces/],
  ['3 2 1 6', '3 2 1 0', /line 14: .*0/],
  ['\n6\n', '\n5\n', /line 10: the number of elements/],
])('a damaged file is refused: %s', async (part, replacement, message) => {
  const text = `${await convert(HOUSE, 'ale')}`.replace(part, replacement);
  await expect(parse(text, lenient)).rejects.toThrow(message);
});

test("Polylla's other files read: wrapped OFF, and an .ele beside its .neigh", async () => {
  const wrapped = `{ appearance  {+edge +face linewidth 2} LIST\n${HOUSE}}\n`;
  expect(summary(await parse(wrapped))).toEqual(summary(await parse(HOUSE)));
  const folder = temporaryFolder();
  const files = {
    node: '3 2 0 0; 0 0 0; 1 1 0; 2 0 1',
    ele: '1 3 0; 0 0 1 2',
    neigh: '1 3; 0 -1 -1 -1',
  };
  for (const [type, text] of Object.entries(files))
    writeFileSync(join(folder, `a.${type}`), lines(text));
  expect(trianglesOf(await gatherMesh(readMesh(join(folder, 'a.ele'), plain)))).toEqual([
    [0, 1, 2],
  ]);
});
