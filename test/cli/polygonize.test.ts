import { expect, test } from 'vitest';
import { SQUARE, createSandbox } from './sandbox.js';

const { run, refused, read, write } = createSandbox();
write('a.off', SQUARE);
write('points.xyz', '0 0 0\n1 0 0\n0 1 0\n');

test('polygonize writes polygons, their map and the figures', async () => {
  await run('meshpipe polygonize a.off --map map.txt --stats --report a.json -o b.off');
  expect(`${read('b.off')}`).toMatch(/\n4 0 1 2 3\n$/);
  expect(`${read('map.txt')}`).toBe('0\n0\n');
  const report = JSON.parse(read('a.json'));
  expect(report).toMatchObject({ regions: 1, edgesPerPolygon: 4, barrierTips: 0 });
  expect(report.peakMemory).toBeGreaterThan(2 ** 20);
});

test('a map that cannot be made leaves no file', async () => {
  await refused('meshpipe polygonize a.off --map no/map.txt -o c.off', /no\/map.txt/);
  await refused('meshpipe polygonize points.xyz --map c.txt -o c.off', /run triangulate first/);
});
