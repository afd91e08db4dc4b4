import { beforeAll, describe, expect, test } from 'vitest';
import { SQUARE, createSandbox, isLinux, onTerminal, until } from './sandbox.js';

const { start, attempt, run, json, read, write } = createSandbox();
write('a.off', SQUARE);
beforeAll(() => run('meshpipe generate torus --cells 6k -o torus.ply'));

test.each([
  'convert torus.ply --chunk-size 500 + convert --chunk-size 900',
  'generate terrain --cells 5k --chunk-size 256 + crop --box -1,-1,-1,0.5,0.5,1 + weld --to ply',
  'simplify torus.ply --ratio 0.5 --chunk-size 1000 + info -o - + simplify --ratio 0.5',
  'transform torus.ply --scale 2 --chunk-size 700 + merge a.off - + render --size 99',
  'convert torus.ply --chunk-size 300 + info --json',
])('"%s" gives the bytes of its pipe, on any threads', async (chain) => {
  const pipe = chain.replaceAll(' + ', ' --threads 1 | meshpipe ');
  await run(`meshpipe ${chain} --threads 2 --memory 1G > chained && meshpipe ${pipe} > piped`);
  expect(read('chained').length).toBeGreaterThan(100);
  expect(read('chained').equals(read('piped'))).toBe(true);
});

test('convert cuts a stream again only for --chunk-size', async () => {
  await run(
    'meshpipe convert torus.ply > one.mpipe && meshpipe convert one.mpipe | cmp - one.mpipe',
  );
  await run('meshpipe convert one.mpipe --chunk-size 256 > many.mpipe');
  const chunksIn = (name) => read(name).toString('latin1').split('closes').length - 1;
  expect(chunksIn('one.mpipe')).toBe(1);
  expect(chunksIn('many.mpipe')).toBeGreaterThan(6000 / 256);
  await run('meshpipe convert many.mpipe --to ply | cmp - torus.ply');
});

test.each(['convert torus.ply', 'convert torus.ply --to obj', 'generate grid --cells 1G'])(
  'a closed pipe ends "%s" quietly',
  async (line) => {
    expect((await run(`meshpipe ${line} | head -c 10 > /dev/null`)).stderr).toBe('');
  },
);

describe('what goes where', () => {
  test('a report is a table on standard output, and nothing else is said', async () => {
    const stdout = expect.stringMatching(/^vertices +4\ncells\n {2}triangle +2\n/);
    expect(await run('meshpipe info a.off')).toMatchObject({ stdout, stderr: '' });
  });

  test('with -o a report command writes the mesh too', async () => {
    expect((await json('meshpipe info a.off -o copy.off')).area).toBe(1);
    expect((await json('meshpipe info copy.off')).area).toBe(1);
  });

  test('with -o - the report moves to standard error', async () => {
    const { stdout, stderr } = await run('meshpipe info a.off --json -o - --to off --quiet');
    expect(stdout).toMatch(/^OFF/);
    expect(JSON.parse(stderr).area).toBe(1);
  });

  test('a mesh command ends with one line of summary, unless --quiet', async () => {
    const summary = /^meshpipe convert: wrote b\.ply: 4 vertices, 2 triangles \(.*s\)\n$/;
    const stderr = expect.stringMatching(summary);
    expect(await run('meshpipe convert a.off -o b.ply')).toMatchObject({ stdout: '', stderr });
    expect((await run('meshpipe weld a.off -o b.ply --quiet')).stderr).toBe('');
  });

  test('--report gets the figures of its own command, in a chain as in a pipe', async () => {
    const simplify = 'meshpipe simplify torus.ply --cells 1000';
    await run(`${simplify} --report chained.json + crop --box 0,0,0,9,9,9 -o b.ply`);
    await run(`${simplify} --report alone.json -o b.ply`);
    const report = JSON.parse(String(read('chained.json')));
    expect(report.error).toBeGreaterThan(0);
    expect(report.output.cells).toEqual((await json('meshpipe info b.ply')).cells);
    expect(String(read('alone.json'))).toBe(String(read('chained.json')));
  });

  test('a warning goes to standard error, unless --quiet', async () => {
    write('colored.obj', 'v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0 0 0 1\nf 1 2 3\n');
    const line = 'meshpipe convert colored.obj -o b.stl';
    expect((await run(line)).stderr).toMatch(/^meshpipe convert: warning: .*color/);
    expect((await run(`${line} -q`)).stderr).toBe('');
  });
});

describe.runIf(isLinux)('a terminal', () => {
  test.each(['weld a.off', 'convert a.off --to ply', 'convert a.off -o -'])(
    'gets a summary and a hint from "%s", and no binary',
    async (line) => {
      const { stdout } = await run(onTerminal(`meshpipe ${line}`));
      expect(stdout).toMatch(/4 vertices, 2 triangles[^]*-o/);
      expect(stdout.replaceAll('\x1b[K', '')).toMatch(/^[ -~\r\n]*$/);
    },
  );

  test.each([
    ['info', /needs an input/],
    ['render a.off', /-o \S+\.png/],
  ])('makes "%s" bad usage', async (line, message) => {
    const stdout = expect.stringMatching(message);
    expect(await attempt(onTerminal(`meshpipe ${line}`))).toMatchObject({ status: 2, stdout });
  });

  test('shows a bar, which Ctrl-C replaces with one line', async () => {
    const line = 'exec meshpipe generate grid --cells 1G > /dev/null';
    const { child, seen, ended } = start(onTerminal(line));
    await until(() => /generate: .*\[[#-]+\] +\d+% .*\/s .* left/.test(seen.stdout));
    child.stdin.end('\x03');
    const { status, stdout } = await ended;
    expect(stdout.split('\r\x1b[K').at(-1)).toBe('meshpipe generate: interrupted\r\n');
    expect(status).toBe(130);
  });
});
