import { createBlock, createMesh } from '@meshpipe/core';
import { gatherMesh } from '@meshpipe/stream';
import { chunkMesh, spoolChunks, sweepCloud } from '@meshpipe/stream/internal';
import { expect, it } from 'vitest';
import { pointsOf, rowsOf, seededRandom } from '../../../test/support/meshes.js';
import { linkPoints, nearPairs } from './cloud-kernel.js';
import { drive } from './support.js';

function spellLines(mesh) {
  const names = pointsOf(mesh).map(String);
  const spell = (ends) =>
    ends
      .map((vertex) => names[vertex])
      .sort()
      .join(' ');
  return rowsOf(mesh.cells[0].indices, 2).map(spell).sort();
}

it('finds neighbours in space across regions, each pair once, from small pieces', async () => {
  const positions = new Float64Array(3 * 1500).map(seededRandom(5));
  const summaries = [];
  const chunks = await drive(async function* (job) {
    const store = await spoolChunks(job, chunkMesh(createMesh(positions), 256));
    const onSummary = (summary) => summaries.push(summary);
    yield* sweepCloud(job, store, {
      name: 'toy',
      task: linkPoints,
      dimensions: 3,
      cellsPerPoint: 1,
      onSummary,
    });
  });
  const mesh = await gatherMesh(chunks);
  const ends = nearPairs(positions).flat();
  expect(spellLines(mesh)).toEqual(spellLines(createMesh(positions, [createBlock('line', ends)])));
  expect(pointsOf(mesh)).toHaveLength(new Set(ends).size);
  expect(Math.max(...summaries.map(({ points }) => points))).toBeLessThan(500);
  expect(Math.max(...summaries.map(({ boxes }) => boxes))).toBe(3);
});
