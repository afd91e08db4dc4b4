import { execFileSync } from 'node:child_process';
import { createAttribute, createMesh } from '@meshpipe/core';
import { expect } from 'vitest';
import { print } from '../../packages/formats/test/support.js';
import { testWith } from './others.js';

const python = (code, input) =>
  JSON.parse(execFileSync('/usr/bin/python3', ['-c', `import io, json, sys\n${code}`], { input }));

const NAMES = ['ash, "red"\r\nor white', '=SUM(A1)', 'Föhre 松'];
const POINTS = [
  [1 / 3, -2e-9, 6123456.002],
  [1e21, 0, 5],
  [7, 8, 9],
];
const cloud = {
  ...createMesh(POINTS.flat()),
  vertexAttributes: [createAttribute('kind, local', 1, Int32Array.of(1, 2, 3))],
};

// meshio brings both Python and NumPy.
const test = testWith('meshio');

test("Python's csv reads our CSV", async () => {
  const labels = NAMES.map((name, at) => ({ attribute: 'kind, local', value: at + 1, name }));
  const [header, ...rows] = python(
    `import csv
text = io.TextIOWrapper(sys.stdin.buffer, encoding='utf-8', newline='')
print(json.dumps(list(csv.reader(text, strict=True))))`,
    await print({ ...cloud, metadata: { labels } }, 'csv'),
  );
  expect(header).toEqual(['x', 'y', 'z', 'kind, local']);
  expect(rows.map((row) => row.slice(0, 3).map(Number))).toEqual(POINTS);
  expect(rows.map((row) => row[3])).toEqual(NAMES.with(1, "'=SUM(A1)"));
});

test('NumPy reads our XYZ', async () => {
  const code = 'import numpy\nprint(json.dumps(numpy.loadtxt(sys.stdin).tolist()))';
  expect(python(code, await print(cloud, 'xyz'))).toEqual(POINTS.map((p, at) => [...p, at + 1]));
});
