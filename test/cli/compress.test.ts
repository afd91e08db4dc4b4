import { beforeAll, expect, test } from 'vitest';
import { createSandbox } from './sandbox.js';

const { run, json, read, write, refused } = createSandbox();
const COMPRESS = 'meshpipe compress a.ply --bits 12 --chunk-size 256';
const BOX = '--box 0.5,0,-9,9,9,9';

beforeAll(async () => {
  await run('meshpipe generate torus --cells 4000 -o a.ply');
  await run(`${COMPRESS} --threads 2 -o a.mpz --stats --report a.json`);
}, 60_000);

test('a pipe gets the file, whatever the threads and the source', async () => {
  await run(
    'meshpipe convert a.ply --chunk-size 256 | meshpipe compress --bits 12 --threads 1 > b',
  );
  expect(read('b').equals(read('a.mpz'))).toBe(true);
  const report = JSON.parse(read('a.json'));
  expect(report).toMatchObject({ bytes: read('b').length, collapsedFaces: 0 });
  expect(Object.keys(report.stats.bounds)).toContain('tutte');
});

test('the next command of a chain gets what it would from a pipe', async () => {
  await run(`${COMPRESS} + convert -o chain.ply && meshpipe convert -o pipe.ply < a.mpz`);
  expect(read('chain.ply').equals(read('pipe.ply'))).toBe(true);
});

test('-o x.mpz loses nothing, not even the order', async () => {
  await run('meshpipe convert a.ply --chunk-size 1000 --to mpz | meshpipe convert -o b.ply');
  expect(read('b.ply').equals(read('a.ply'))).toBe(true);
});

test('crop passes over the chunks that its box does not meet, even damaged ones', async () => {
  const bytes = read('a.mpz');
  write('hurt.mpz', bytes.with(200, ~bytes[200]));
  await refused('meshpipe info hurt.mpz', /hurt.mpz: the frame at byte \d+ is damaged/);
  const expected = await json(`cat a.mpz | meshpipe crop ${BOX} + info`);
  expect(expected.vertices).toBeGreaterThan(100);
  expect(await json(`meshpipe crop hurt.mpz ${BOX} + info`)).toEqual(expected);
});

test('crop refuses a file that is cut', async () => {
  write('cut.mpz', read('a.mpz').subarray(0, -20));
  await refused(`meshpipe crop cut.mpz ${BOX} -o part.ply`, /cut.mpz: .* cut short/);
});
