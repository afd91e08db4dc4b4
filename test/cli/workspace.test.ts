import { execFileSync } from 'node:child_process';
import { ESLint } from 'eslint';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from './sandbox.js';

const RULE = '@nx/enforce-module-boundaries';
// This rule needs no types, which take seconds to load.
const eslint = new ESLint({
  cwd: ROOT,
  ruleFilter: ({ ruleId }) => ruleId === RULE,
  overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
});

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
  // A process of its own: a cache is tied to V8's flags, which the engine changes as it runs.
  const program = `import('@meshpipe/app/internal').then(({ compileBundle }) =>
    console.log(String(compileBundle().cachedDataRejected)))`;
  expect(String(execFileSync(process.execPath, ['-e', program], { cwd: ROOT }))).toBe('false\n');
});
