import { execFileSync } from 'node:child_process';
import { compileBundle } from '@meshpipe/app/internal';
import { ESLint } from 'eslint';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from './sandbox.js';

const RULE = '@nx/enforce-module-boundaries';
const eslint = new ESLint({ cwd: ROOT });

// Without a cached graph the rule skips its work, and lets everything pass.
beforeAll(() => void execFileSync('npx', ['nx', 'show', 'projects'], { cwd: ROOT }));

async function breaches(project, imported) {
  const filePath = `${ROOT}${project}/src/index.ts`;
  const [{ messages }] = await eslint.lintText(`export * from '${imported}';\n`, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['packages/shapes', '@meshpipe/render', 'a higher layer'],
  ['packages/core', '@meshpipe/geometry', 'a cycle'],
  ['packages/shapes', '../../core/src/mesh.js', "another package's files"],
])('%s may not import %s: %s', async (project, imported) => {
  expect(await breaches(project, imported)).toEqual([RULE]);
});

test('a package may import a lower layer', async () => {
  expect(await breaches('packages/shapes', '@meshpipe/core')).toEqual([]);
});

test('the bundled bin has a cache that V8 accepts', () => {
  expect(compileBundle().cachedDataRejected).toBe(false);
});
