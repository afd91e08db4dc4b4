import { expect, test } from 'vitest';
import { SQUARE, createSandbox } from './sandbox.js';

const { attempt, files, json, refused, run, write } = createSandbox();
write('square.off', SQUARE);
write('bow.off', 'OFF\n5 2 0\n1 2 3\n2 2 3\n1 3 3\n0 2 3\n1 1 3\n3 0 1 2\n3 0 3 4\n');

test('a failed check exits with 3 and says where', async () => {
  await run('meshpipe topology square.off --check manifold');
  const { status, stderr } = await attempt('meshpipe topology bow.off --check manifold');
  expect([status, stderr]).toEqual([3, expect.stringMatching(/manifold vertex at \(1, 2, 3\)/)]);
});

test('components --split writes a numbered file for each part', async () => {
  await run('meshpipe components bow.off --by edge --split -o part.ply.gz');
  expect(files()).toEqual(['bow.off', 'part-0.ply.gz', 'part-1.ply.gz', 'square.off']);
  expect(await json('meshpipe info part-1.ply.gz')).toMatchObject({ vertices: 3, area: 0.5 });
});

test('--split needs a file name, and ends a chain', async () => {
  await refused('meshpipe components bow.off --split', /name them with -o/, 2);
  await refused('meshpipe components bow.off --split + info', /no command can follow/, 2);
});
