// Runs the built bins through bash, in a folder of their own, as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Some tests need /dev/full or the `script` of util-linux. */
export const isLinux = process.platform === 'linux';

/** A unit square of two triangles. */
export const SQUARE = 'OFF\n4 2 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2\n3 0 2 3\n';

export async function until(condition) {
  while (!condition()) await sleep(20);
}

export function createSandbox() {
  const home = mkdtempSync(join(tmpdir(), 'meshpipe-test-'));
  const [folder, spool] = [join(home, 'work'), join(home, 'spool')];
  for (const path of [folder, spool]) mkdirSync(path);
  afterAll(() => rmSync(home, { recursive: true }));
  const PATH = [join(ROOT, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH];
  const env = { PATH: PATH.join(delimiter), TMPDIR: spool, TERM: 'xterm', SHELL: '/bin/bash' };

  /** Standard input stays open. `seen` grows while the line runs. */
  function start(line) {
    const child = spawn('bash', ['--norc', '-o', 'pipefail', '-c', line], { cwd: folder, env });
    const seen = { stdout: '', stderr: '' };
    child.stdout.on('data', (data) => (seen.stdout += data.toString('latin1')));
    child.stderr.on('data', (data) => (seen.stderr += data));
    child.stdin.on('error', () => undefined);
    const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...seen }));
    return { child, seen, ended };
  }

  function attempt(line) {
    const { child, ended } = start(line);
    child.stdin.end();
    return ended;
  }

  async function run(line) {
    const result = await attempt(line);
    expect(result.status, result.stderr).toBe(0);
    return result;
  }

  const files = () => [...readdirSync(folder), ...readdirSync(spool)].sort();

  /** The line fails with one line of message, prints nothing else, and leaves no file. */
  async function refused(line, message, status = 1) {
    const before = files();
    const result = await attempt(line);
    expect(result.stderr).toMatch(/^meshpipe[^\n]*\n$/);
    expect(result.stderr).toMatch(message);
    expect(result).toMatchObject({ status, stdout: '' });
    expect(files()).toEqual(before);
  }

  return {
    start,
    attempt,
    run,
    refused,
    files,
    json: async (line) => JSON.parse((await run(`${line} --json`)).stdout),
    read: (name) => readFileSync(join(folder, name)),
    write: (name, content) => writeFileSync(join(folder, name), content),
  };
}

/** The line with a terminal as its standard input, output and error. */
export const onTerminal = (line) => `script -qec '${line}' /dev/null`;
