import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const BIN = fileURLToPath(new URL('./judge.js', import.meta.url));
const judge = (...words) =>
  spawnSync(process.execPath, [BIN, 'judge', ...words], { encoding: 'utf8' });

test('a failed check prints its report, says why and exits with 3', () => {
  expect(judge('--json')).toMatchObject({ status: 0, stderr: '' });
  const { status, stdout, stderr } = judge('--json', '--check', '--quiet');
  expect([status, JSON.parse(stdout)]).toEqual([3, { holes: 2 }]);
  expect(stderr).toBe('tool judge: the check failed: there are 2 holes\n');
});

test('a bug is called one, and shows its stack', () => {
  const stderr = expect.stringMatching(/this is a bug[^]*TypeError: slip\n +at /);
  expect(judge('--slip')).toMatchObject({ status: 1, stdout: '', stderr });
});
