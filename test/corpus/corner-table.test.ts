// SQuad beside Table 2 of its paper, in memory and packed from chunks.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { keepVertices, usedVertexFlags, withoutNumbers } from '@meshpipe/core/internal';
import { createCornerTable, sliceMesh } from '@meshpipe/corner-table';
import { pack } from '@meshpipe/corner-table/stream';
import { readMesh } from '@meshpipe/formats/stream';
import { triangulateMesh } from '@meshpipe/geometry';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { collect, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));

const load = (name) => gatherMesh(readMesh(join(corpus, 'models', name), { onWarning() {} }));

async function reportOfPacking(mesh, options = { engine: tiny.engine }) {
  let report;
  const stage = pack({ ...options, onReport: (figures) => (report = figures) });
  await pipeline(streamMesh(mesh, options), stage, collect);
  return report;
}

describe.skipIf(!existsSync(corpus))('SQuad', () => {
  test.each([
    ['stanford-bunny.obj', 2.054, 0.751],
    ['horse.ply', 2.046, 0.665],
  ])('of %s takes %d references a triangle', async (name, references, regularShare) => {
    // The paper's share of regular vertices shows that it leaves out the bunny's 1,113 unused ones.
    const whole = withoutNumbers(await load(name));
    const { mesh } = keepVertices(whole, usedVertexFlags(whole));
    const { report } = createCornerTable(mesh, { form: 'squad' });
    expect(report.regularShare).toBeCloseTo(regularShare, 3);
    expect(Math.abs(report.referencesPerFace - references)).toBeLessThanOrEqual(0.02);
    const { referencesPerTriangle } = await reportOfPacking(mesh);
    expect(Math.abs(referencesPerTriangle - references)).toBeLessThanOrEqual(0.02);
  });

  test.each(['beetle.obj', 'moebius.obj'])(
    'cuts the same edges of %s in any chunks',
    async (name) => {
      const mesh = triangulateMesh(await load(name));
      const { cutEdges } = createCornerTable(mesh).report;
      expect(cutEdges).toBeGreaterThan(0);
      expect(await reportOfPacking(mesh, tiny)).toMatchObject({ cutEdges });
    },
  );
});

test.skipIf(!existsSync(corpus))(
  'a machined part has closed contours through its flats',
  async () => {
    const { report } = sliceMesh(await load('featuretype.STL'), { step: 0.125 });
    expect(report.contours).toBeGreaterThan(50);
    expect(report.openContours).toBe(0);
  },
);
