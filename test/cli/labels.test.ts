import { expect, test } from 'vitest';
import { ROOT, createSandbox } from './sandbox.js';

const { attempt, run, read, write } = createSandbox();
// Four triangles round (1, 1), labelled 1 and 2 in turn.
write('bow.node', '5 2 0 0\n1 0 0\n2 2 0\n3 2 2\n4 0 2\n5 1 1\n');
write('bow.ele', '4 3 1\n1 1 2 5 1\n2 2 3 5 2\n3 3 4 5 1\n4 4 1 5 2\n');

test('labels --check says where a label pinches, and passes after repair-labels', async () => {
  const { status, stderr } = await attempt('meshpipe labels bow.ele --check');
  expect([status, stderr]).toEqual([3, expect.stringContaining('1 vertex, first at (1, 1, 0)')]);
  await run('meshpipe repair-labels bow.ele --report a.json -o a.vtu');
  expect(JSON.parse(read('a.json'))).toMatchObject({ relabelledCells: 1, changedVolume: 0.25 });
  await run('meshpipe labels a.vtu --check');
});

// No small mesh is known to defeat annealing, so this bin reports a failure in its place.
const FAILING = `
  import { main } from '${ROOT}packages/cli/dist/index.js';
  import { commands } from '${ROOT}apps/repair/dist/index.js';
  const real = commands.find(({ name }) => name === 'repair-labels');
  const failedCheck = (report) => real.failedCheck({ ...report, ...JSON.parse(process.env.LEFT) });
  await main({ name: 'meshpipe', apps: [() => ({ commands: [{ ...real, failedCheck }] })] });`;

test.each([
  [{ fillingCells: 2, fillingLabel: 3 }, 'filling cells are left: 2, with the label 3; try'],
  [{ singularVerticesLeft: 1, firstSingularVertexLeft: [1, 1, 0] }, 'first at (1, 1, 0); try'],
])('repair-labels writes its best, and exits with 3, if %j', async (left, message) => {
  write('failing.mjs', FAILING);
  const line = 'node failing.mjs repair-labels bow.ele -o best.vtu';
  const { status, stderr } = await attempt(
    `rm -f best.vtu; LEFT='${JSON.stringify(left)}' ${line}`,
  );
  expect([status, stderr]).toEqual([3, expect.stringContaining(message)]);
  expect(stderr).toMatch(/1 singular vertex in \w+; relabelled 1 cell, changed 25% of/);
  expect(`${read('best.vtu')}`).toContain('NumberOfCells="4"');
});
