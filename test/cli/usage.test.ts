import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { program } from '@meshpipe/app';
import { allCommands, parseChain } from '@meshpipe/cli/internal';
import { describe, expect, test } from 'vitest';
import { ROOT, SQUARE, createSandbox } from './sandbox.js';

const { attempt, run, refused, write, json } = createSandbox();
const commands = await allCommands(program);
write('a.off', SQUARE);

describe('help', () => {
  test('the overview has every command under its subject, with an example', async () => {
    const sections = (await run('meshpipe --help')).stdout.split('\n\n');
    for (const { name, subject, examples } of commands) {
      const section = sections.find((text) => text.startsWith(`${subject}:`));
      expect(section).toContain(`\n  ${name} `);
      expect(section).toContain(`meshpipe ${examples[0][0]}`);
    }
  });

  test('a command shows its own options, the common ones and examples', async () => {
    const { stdout } = await run('meshpipe crop --help');
    for (const part of ['--box', '--memory SIZE', '--no-weld', 'meshpipe crop ', 'Formats: ']) {
      expect(stdout).toContain(part);
    }
    expect((await run('meshpipe help crop')).stdout).toBe(stdout);
  });

  test.each(commands.flatMap(({ examples }) => examples))('"%s" is a valid line', (line) => {
    return expect(parseChain(program, line.split(' '))).resolves.toHaveProperty('steps');
  });

  test('no command at all is bad usage, and shows the overview', async () => {
    const stderr = expect.stringContaining('Usage: meshpipe');
    expect(await attempt('meshpipe')).toMatchObject({ status: 2, stdout: '', stderr });
  });

  test('--version', async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect((await run('meshpipe --version')).stdout).toBe(`${version}\n`);
  });
});

test.each([
  ['simplfy a.off', /did you mean simplify\?/],
  ['simplify a.off --ration 0.5', /did you mean --ratio\?/],
  ['simplify a.off', /--ratio/],
  ['simplify a.off --ratio 0.5 --cells 1', /--ratio.*--cells/],
  ['convert a.off b.ply', /put -o before it/],
  ['convert a.off -o b.what', /b\.what/],
  ['convert a.off --to what', /what/],
  ['convert a.off --from what', /what/],
  ['convert a.off --memory 100M', /at least 256M/],
  ['info a.off --tmp-dir a.off', /not a folder/],
  ['info a.off --threads 0', /--threads/],
  ['info a.off --chunk-size 10', /from 256/],
])('"%s" is bad usage', (line, message) => refused(`meshpipe ${line}`, message, 2));

describe("each package's own bin", () => {
  test.each([
    ['formats', 'convert a.off --to obj'],
    ['measure', 'info a.off'],
    ['measure', 'distance a.off a.off --samples 100'],
    ['shapes', 'generate torus --cells 200'],
    ['render', 'render a.off --size 64'],
    ['edit', 'transform a.off --scale 2 + crop --box -1,-1,-1,3,3,3 + merge - a.off'],
    ['repair', 'weld a.off'],
    ['simplify', 'simplify a.off --ratio 1'],
  ])('meshpipe-%s %s does what meshpipe does', async (app, line) => {
    const { stdout } = await run(`meshpipe-${app} ${line}`);
    expect(stdout).not.toBe('');
    expect((await run(`meshpipe ${line}`)).stdout).toBe(stdout);
  });

  test('has only its own commands', async () => {
    await refused('meshpipe-repair info a.off', /meshpipe-repair --help/, 2);
    expect((await json('meshpipe-repair weld a.off | meshpipe-measure info')).area).toBe(1);
  });
});
