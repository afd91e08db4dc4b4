import { expect, test } from 'vitest';
import { SQUARE, createSandbox } from './sandbox.js';

const { attempt, run, write } = createSandbox();
write('square.off', SQUARE);
// Two tetrahedra that share a vertex. One lacks a face, and the other is inside out.
const points = ['0 0 0', '1 0 0', '0 1 0', '0 0 1', '-1 0 0', '0 -1 0', '0 0 -1'];
const faces = ['0 2 1', '0 1 3', '0 3 2', '0 5 4', '0 4 6', '0 6 5', '4 5 6'];
write('pair.off', ['OFF', '7 7 0', ...points, ...faces.map((face) => `3 ${face}`), ''].join('\n'));

test('repair tells what it changed, and its STL is printable and needs no more', async () => {
  const first = await attempt('meshpipe repair pair.off --max-hole all -o solid.stl');
  expect(first.stderr).toMatch(/1 new vertex, filled 1 hole, .*turned 4 faces outward, moved 1 /);
  expect(first.stderr).toMatch(/left: no fault, 2 closed parts/);
  await run('meshpipe topology solid.stl --check printable');
  const second = await attempt('meshpipe repair solid.stl -o again.stl && cmp solid.stl again.stl');
  expect([second.status, second.stderr]).toEqual([0, expect.stringMatching(/changed nothing/)]);
});

test('repair leaves a sheet open, and says so', async () => {
  const { stderr } = await attempt('meshpipe repair square.off -o square.ply');
  expect(stderr).toMatch(/left: 1 of 1 part open, with 4 boundary edges/);
});

test('orient turns the closed part only', async () => {
  const { stderr } = await run('meshpipe orient pair.off -o oriented.off');
  expect(stderr).toMatch(/flipped 4 faces in 2 patches \(1 open, 0 cavities\)/);
});

test('orient says that it leaves solids', async () => {
  write('one.node', '4 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n');
  write('one.ele', '1 4 0\n1 1 2 3 4\n');
  const { stderr } = await run('meshpipe orient one.ele -o one.vtu');
  expect(stderr).toMatch(/warning: solids stay as they are/);
});

test('fill-holes tells what it filled and left, and what --max-hole takes', async () => {
  const { stderr } = await run('meshpipe fill-holes square.off --max-hole all -o back.off');
  expect(stderr).toMatch(/filled 1 hole, added 2 faces\n.*left: 0 boundary edges/);
  const refused = await attempt('meshpipe fill-holes square.off --max-hole some');
  expect(refused.stderr).toMatch(/or all, not "some"/);
});
