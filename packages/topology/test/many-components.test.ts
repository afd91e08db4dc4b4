import { createBlock, createMesh } from '@meshpipe/core';
import { createEngine } from '@meshpipe/stream';
import { components, topology } from '@meshpipe/topology/stream';
import { expect, test } from 'vitest';
import { chunksOf } from '../../../test/support/streams.js';

const [ROWS, COLUMNS] = [40, 25_000];

/** A chunk for each row of lone triangles. A further triangle hangs on the very last one. */
function* dust() {
  for (let row = 0; row < ROWS; row++) {
    const positions = new Float32Array(9 * COLUMNS);
    for (let i = 0; i < COLUMNS; i++) {
      positions.set([2 * i, 2 * row, 0, 2 * i + 1, 2 * row, 0, 2 * i, 2 * row + 1, 0], 9 * i);
    }
    const last = 3 * COLUMNS - 1;
    const indices = new Uint32Array(3 * COLUMNS + (row === ROWS - 1 ? 3 : 0)).map((_, at) =>
      at <= last ? at : 2 * last + 1 - at,
    );
    const mesh = createMesh(positions, [createBlock('triangle', indices)]);
    const none = new Float64Array(0);
    yield { mesh, shared: new Uint32Array(0), keys: none, closes: none };
  }
}

const leastMemory = () => ({ engine: createEngine({ threads: 1, memory: 2 ** 28 }) });

test('topology counts a million components in the least memory', async () => {
  const report = await topology(dust(), leastMemory());
  expect(report).toMatchObject({ components: 1e6, boundaryLoops: 1e6 - 1, betti: [1e6, 0, 0] });
});

test('components finds the largest of a million in the least memory', async () => {
  const reports = [];
  const stage = components({ ...leastMemory(), keep: 1, onReport: (one) => reports.push(one) });
  const [{ mesh }, ...rest] = await chunksOf(dust(), stage);
  expect(reports).toMatchObject([{ components: 1e6, droppedCells: 1e6 - 1 }]);
  expect([mesh.positions[0], mesh.positions[1], rest]).toEqual([2 * COLUMNS - 2, 2 * ROWS - 2, []]);
});
