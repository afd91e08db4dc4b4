import { expect, test } from 'vitest';
import { createSandbox } from './sandbox.js';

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
