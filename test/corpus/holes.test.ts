// Holes, gaps and handles of the corpus's models: the stages in small chunks, and their kernels.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { fillHolesMesh, weldMesh } from '@meshpipe/repair';
import {
  removeHandlesInChunks,
  removeHandlesMesh,
  snapGapsInChunks,
  snapGapsMesh,
} from '@meshpipe/repair/internal';
import { fillHoles } from '@meshpipe/repair/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { inChunks } from '../../packages/repair/test/in-chunks.js';
import { areaOf, cornersOf, faultsOf } from '../../packages/repair/test/surfaces.js';
import { topologyOf } from '../support/meshes.js';
import { throughStages, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const load = async (name) =>
  weldMesh(await gatherMesh(readMesh(join(corpus, 'models', name), { onWarning() {} })));

describe.skipIf(!existsSync(corpus))('mending', () => {
  test.each([
    ['many_small_holes.ply', 216],
    ['non_manif_hole.ply', 90],
    ['two-boxes-bad-self-union.ply', 0],
  ])('fills %s up to its outer rim, with no face that has no area', async (name, border) => {
    const input = await load(name);
    for (const mesh of [fillHolesMesh(input).mesh, await throughStages(input, fillHoles(tiny))]) {
      expect(faultsOf(mesh)).toMatchObject({ border, nonManifold: 0, clashing: 0, pinched: 0 });
      expect(Math.min(...cornersOf(mesh).map(areaOf))).toBeGreaterThan(0);
    }
  });

  test('closes half the border of the truck, and gives no edge a third face', async () => {
    const [input, options] = [await load('truck.obj'), { distance: '0.2%' }];
    const before = topologyOf(input);
    const { mesh: streamed } = await inChunks(snapGapsInChunks)(input, options);
    for (const mesh of [snapGapsMesh(input, options).mesh, streamed]) {
      expect(topologyOf(mesh).border).toBeLessThan(before.border / 2);
      expect(topologyOf(mesh).nonManifold).toBe(before.nonManifold);
    }
  });

  test('removes the four handles of the statue', async () => {
    const [input, options] = [await load('fertility.off'), { maxHandle: '60%' }];
    const { mesh: streamed } = await inChunks(removeHandlesInChunks)(input, options);
    for (const mesh of [removeHandlesMesh(input, options).mesh, streamed]) {
      expect(topologyOf(mesh)).toEqual({ ...topologyOf(input), euler: 2 });
    }
  });
});
