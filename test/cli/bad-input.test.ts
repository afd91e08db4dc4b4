import { beforeAll, describe, expect, test } from 'vitest';
import { SQUARE, createSandbox, isLinux, until } from './sandbox.js';

const { start, attempt, run, refused, files, read, write } = createSandbox();

const plyHeader = (format, vertices, faces) =>
  `ply\nformat ${format} 1.0\nelement vertex ${vertices}\n` +
  'property float x\nproperty float y\nproperty float z\n' +
  `element face ${faces}\nproperty list uchar int vertex_indices\nend_header\n`;
const CORNERS = '0 0 0\n1 0 0\n0 1 0\n';

beforeAll(async () => {
  await run('meshpipe generate torus --cells 20k --chunk-size 1000 > whole.mpipe');
  await run('for to in ply stl; do meshpipe convert whole.mpipe -o whole.$to; done');
  write('old.ply', 'old');
  write('square.off', SQUARE);
});

const cut = (name) => () => read(name).subarray(0, -30);

function damaged() {
  const bytes = read('whole.mpipe');
  bytes[bytes.length >> 1] ^= 4;
  return bytes;
}

describe.each([
  ['cut.ply', cut('whole.ply'), /ends|cut|short/],
  ['cut.stl', cut('whole.stl'), /ends|cut|short/],
  ['cut.mpipe', cut('whole.mpipe'), /ends|cut|short/],
  ['damaged.mpipe', damaged, /byte [\d,]+/],
  ['too-few.ply', () => `${plyHeader('ascii', 3, 2)}${CORNERS}3 0 1 2\n`, /face/],
  ['too-many.ply', () => `${plyHeader('ascii', 3, 1)}${CORNERS}3 0 1 2\n3 2 1 0\n`, /line 14/],
  ['range.ply', () => `${plyHeader('ascii', 3, 1)}${CORNERS}3 0 1 7\n`, /\b7\b/],
  ['range.obj', () => 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n', /\b9\b/],
  ['nan.off', () => SQUARE.replace('1 1 0', '1 nan 0'), /NaN|finite/i],
  ['huge.ply', () => plyHeader('binary_little_endian', 2 ** 40, 0), /1,?099,?511,?627,?776/],
  ['noise.bin', () => Buffer.from([1, 200, 0, 7, 99, 255]), /format/],
])('%s', (name, content, cause) => {
  test('is refused by name, and the old output stays', async () => {
    write(name, content());
    await refused(
      `meshpipe convert ${name} -o old.ply`,
      new RegExp(`${name}.*(${cause.source})`, 'i'),
    );
    expect(String(read('old.ply'))).toBe('old');
  });

  test('is refused from a pipe, through a chain', async () => {
    write(name, content());
    await refused(`meshpipe weld + info < <(cat ${name})`, /standard input/);
  });
});

test.each([
  ['info missing.ply', /missing\.ply/],
  ['info .', /folder|directory/],
  ['merge square.off missing.ply -o new.ply', /missing\.ply/],
  ['distance square.off missing.ply', /missing\.ply/],
  ['convert square.off -o nowhere/new.ply', /nowhere/],
  ['weld square.off -o new.ply --report nowhere/report.json', /nowhere/],
  ['render missing.ply -o new.png', /missing\.ply/],
  ["info $'two\\nlines.ply'", /two\\x0alines/],
])('"%s" fails', (line, cause) => refused(`meshpipe ${line}`, cause));

describe.runIf(isLinux)('a full disk', () => {
  test.each(['convert whole.ply', 'convert whole.ply --to obj', 'info whole.ply'])(
    'under the standard output of "%s"',
    (line) => refused(`meshpipe ${line} > /dev/full`, /standard output.*(full|space)/),
  );

  test.each(['convert whole.ply -o old.ply', 'render whole.ply --size 300 -o new.png'])(
    'under the file of "%s"',
    async (line) => {
      await refused(`ulimit -f 4; meshpipe ${line}`, /old\.ply|new\.png/);
      expect(String(read('old.ply'))).toBe('old');
    },
  );

  test('under the spool', () => {
    const line = 'meshpipe generate grid --cells 5M --memory 256M -o new.ply';
    return refused(`ulimit -f 1000; ${line}`, /cannot spool.*--tmp-dir/);
  });
});

describe('a dead upstream stage', () => {
  test('that wrote nothing', () => refused('true | meshpipe weld -o new.ply', /standard input/));

  test('that wrote half', () => {
    return refused('head -c 100000 whole.mpipe | meshpipe weld -o new.ply', /standard input/);
  });

  test('fails each later stage', async () => {
    const before = files();
    const { stdout } = await attempt(`meshpipe convert missing.ply | meshpipe weld |
      meshpipe convert -o new.ply; echo -n \${PIPESTATUS[*]}`);
    expect(stdout).toBe('1 1 1');
    expect(files()).toEqual(before);
  });
});

test('a killed worker', async () => {
  write(
    'die.cjs',
    `if (!require('node:worker_threads').isMainThread) {
      const send = MessagePort.prototype.postMessage;
      MessagePort.prototype.postMessage = function (message, ...rest) {
        return 'taskId' in Object(message) ? process.exit(9) : send.call(this, message, ...rest);
      };
    }`,
  );
  const line = 'meshpipe transform whole.mpipe --scale 2 --threads 2 --memory 1G -o new.ply';
  await refused(`NODE_OPTIONS='--require ./die.cjs' ${line}`, /worker/);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s in the middle of an output', async (signal) => {
  const before = files();
  const { child, ended } = start('exec meshpipe convert -o new.mpipe');
  child.stdin.write(read('whole.mpipe').subarray(0, -30));
  await until(() => files().length > before.length);
  child.kill(signal);
  const stderr = expect.stringMatching(/^meshpipe convert: [^\n]+\n$/);
  expect(await ended).toMatchObject({ signal, stderr });
  expect(files()).toEqual(before);
});

test('bad input ends the run while the pipe stays open', async () => {
  const { child, ended } = start('exec meshpipe info');
  child.stdin.write(damaged());
  expect((await ended).status).toBe(1);
});
