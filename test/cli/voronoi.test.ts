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

test('voronoi takes points in space, unless it is told of a plane', async () => {
  const points = 'meshpipe generate points --pattern grid --cells 27';
  await run(`${points} + voronoi --stats --report c.json -o c.vtu`);
  expect(JSON.parse(read('c.json'))).toMatchObject({ polyhedra: 27, vertices: 64, faces: 108 });
  await run(`${points} + voronoi --box 0,0,0,1,1,0.2 --report d.json -o d.vtu`);
  expect(JSON.parse(read('d.json'))).toMatchObject({ polyhedra: 9 });
  await run(`${points} + voronoi --planar --report e.json -o e.vtu`);
  expect(JSON.parse(read('e.json'))).toMatchObject({ polygons: 9 });
  const { stderr } = await attempt(`${points} + voronoi --planar --box 0,0,0,1,1,1 -o f.vtu`);
  expect(stderr).toContain('--planar is for the plane');
  const flat = await attempt(`${points} + voronoi --box 0,0,1,1 -o g.vtu`);
  expect(flat.stderr).toContain('give --box six numbers');
});

test('voronoi tells a volume mesh how to give its vertices', async () => {
  const { stderr } = await attempt('meshpipe generate cube --cells 6 + voronoi -o h.vtu');
  expect(stderr).toContain('not tetra cells; convert to .xyz');
});
