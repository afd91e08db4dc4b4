import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createSandbox } from './sandbox.js';

const { run, json, refused, write } = createSandbox();

test('offset and boolean give a solid, with the same bytes on any threads', async () => {
  await run('meshpipe generate sphere --cells 2k -o a.ply');
  const line =
    'meshpipe offset a.ply --distance -5% --cell 1.5% + boolean subtract a.ply --cell 1.5%';
  await run(`${line} --threads 1 -o one.ply && ${line} --threads 2 -o two.ply`);
  await run('cmp one.ply two.ply');
  expect(await json('meshpipe topology one.ply')).toMatchObject({
    closed: true,
    manifold: true,
    components: 2,
  });
  await refused('meshpipe offset a.ply --distance 0 --cell 1e-6', 'e+13 triangles', 2);
});

test('isosurface reads raw values that start like a mark, zipped or piped too', async () => {
  const bytes = Buffer.alloc(2 * 27);
  bytes.writeInt16BE(-2, 0);
  bytes.writeInt16BE(1000, 2 * 13);
  write('a.raw', bytes);
  write('a.raw.gz', gzipSync(bytes));
  const flags = '--size 3,3,3 --type int16 --byte-order big --level 500 --spacing 1,2,4 + info';
  for (const line of ['meshpipe isosurface a.raw.gz', 'cat a.raw | meshpipe isosurface -']) {
    expect((await json(`${line} ${flags}`)).bounds).toEqual({ min: [0.5, 1, 2], max: [1.5, 3, 6] });
  }
  await refused('meshpipe isosurface a.raw --size 3,3,3', 'a.raw: it has 54 bytes');
  await refused('meshpipe isosurface a.raw', 'give --size');
});
