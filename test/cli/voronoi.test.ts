import { expect, test } from 'vitest';
import { SQUARE, createSandbox } from './sandbox.js';

const { attempt, run, read, write } = createSandbox();
write('square.off', SQUARE);
write('obtuse.off', 'OFF\n3 1 0\n0 0 0\n4 0 0\n2 1 0\n3 0 1 2\n');

test('voronoi passes a check, and gives figures like those of polygonize', async () => {
  await run('meshpipe voronoi square.off --check --stats --report a.json -o a.vtu');
  expect(JSON.parse(read('a.json'))).toMatchObject({
    polygons: 4,
    edgesPerPolygon: 4,
    passed: true,
  });
});

test('a failed check exits with 3, and the mesh is still written', async () => {
  const { status, stderr } = await attempt('meshpipe voronoi obtuse.off --check -o b.off');
  expect([status, stderr]).toEqual([3, expect.stringMatching(/obtuse angle: 1/)]);
  expect(`${read('b.off')}`).toMatch(/^OFF\n7 3 0\n/);
});
