import { beforeAll, expect, test } from 'vitest';
import { SQUARE, createSandbox } from './sandbox.js';

const { run, json, read, refused, write } = createSandbox();
write('a.off', SQUARE);

beforeAll(() => run('meshpipe generate torus --cells 8k -o t.ply && meshpipe pack t.ply -o t.mpk'));

test('info adds the size of the table, from a file and from a gzipped pipe', async () => {
  const report = await json('meshpipe info t.mpk');
  expect(report).toMatchObject({ structure: 'squad', referencesPerTriangle: expect.closeTo(2, 1) });
  expect(await json('meshpipe convert t.ply --to mpk.gz | meshpipe info')).toEqual(report);
});

test('query answers in the numbers of the source with --keep-order', async () => {
  await run('meshpipe pack a.off --structure sot --keep-order -o a.mpk');
  const face = { vertices: [0, 2, 3], neighbors: [0, null, null], normal: [0, 0, 1] };
  expect(await json('meshpipe query a.mpk --face 1')).toMatchObject(face);
  const vertex = { ring: [1, 2, 3], faces: [0, 1], border: true };
  expect(await json('meshpipe query a.mpk --vertex 0 -o back.off')).toMatchObject(vertex);
  expect(String(read('back.off'))).toBe(SQUARE);
  await refused('meshpipe query a.mpk', 'either --vertex or --face', 2);
  await refused('meshpipe query a.off --face 0', 'not a packed file');
});

test('a PEMB takes polygons, and is queried, measured and sliced', async () => {
  await run('meshpipe polygonize a.off + pack --structure pemb --keep-order -o p.mpk');
  const face = { vertices: [0, 1, 2, 3], neighbors: [null, null, null, null] };
  expect(await json('meshpipe query p.mpk --face 0')).toMatchObject(face);
  await run('meshpipe pack t.ply --structure pemb -o e.mpk');
  const { vertices } = await json('meshpipe info t.ply');
  const figures = { structure: 'pemb', bitsPerEdge: expect.any(Number), vertices };
  expect(await json('meshpipe info e.mpk')).toMatchObject(figures);
  const line = 'meshpipe slice --step 5% --to geojson';
  await run(`${line} e.mpk -o e.geojson && ${line} t.ply | cmp - e.geojson`);
  await refused('meshpipe pack a.off --structure pemb --sort -o s.mpk', 'leave out --sort', 2);
});

test('slice gives the same from a packed file as from its source', async () => {
  const line = 'meshpipe slice --step 5% --to geojson';
  await run(`${line} t.mpk -o t.geojson && ${line} t.ply --chunk-size 999 | cmp - t.geojson`);
});

test('a cut or damaged file is refused by name', async () => {
  const bytes = read('t.mpk');
  write('cut.mpk', bytes.subarray(0, 90_000));
  await refused('meshpipe query cut.mpk --face 0', /cut\.mpk: it ends at byte 90000 .*cut short/);
  bytes[5000] ^= 4;
  write('bad.mpk', bytes);
  await refused('meshpipe convert bad.mpk -o x.ply', /bad\.mpk: the page at byte \d+ is damaged/);
});
