// The codecs for triangles on whole models. It makes and checks the table in docs/codecs.md.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { weldMesh } from '@meshpipe/repair';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import {
  CODECS,
  countExplicitBorders,
  encode,
  icosphere,
  randomHull,
  roundTrip,
  surface,
} from '../../packages/compact-codecs/test/triangles.js';
import { trianglesOf } from '../support/meshes.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const load = async (name) =>
  trianglesOf(
    weldMesh(await gatherMesh(readMesh(join(corpus, 'models', name), { onWarning() {} }))),
  );

/** Each codec's cells in the manual's table, after its name and the thesis's figure. */
function readTable() {
  const page = readFileSync(new URL('../../docs/codecs.md', import.meta.url), 'utf8');
  const section = page.split('### Sizes')[1].split('\n#')[0];
  const rows = section.split('\n').filter((line) => line.startsWith('| `'));
  return rows.map((row) => {
    const [name, , ...cells] = row.match(/[^|` ][^|`]*/g).map((cell) => cell.trim());
    return [name, ...cells];
  });
}

describe.skipIf(!existsSync(corpus))('the codecs for triangles', () => {
  test('take the bits that the manual says', async () => {
    const models = ['cow.obj', 'stanford-bunny.obj', 'horse.ply', 'many_small_holes.ply'];
    const inputs = [icosphere(4), randomHull(10_000), ...(await Promise.all(models.map(load)))]
      .map((triangles) => Uint32Array.from(triangles.flat()))
      .map((indices) => ({
        indices,
        used: new Set(indices).size,
        count: indices.reduce((a, b) => Math.max(a, b)) + 1,
      }));
    const listed = CODECS.filter((codec) => !/gate-(?!000)/.test(codec));
    const measured = listed.map((codec) => [
      codec,
      ...inputs.map(({ indices, used, count }) =>
        (encode(codec, indices, count).bits / used).toFixed(2),
      ),
    ]);
    expect(readTable().sort()).toEqual(measured.sort());
  });

  test.each(['stanford-bunny.obj', 'horse.ply'])(
    'take under 2.2 bits a triangle of %s with fixed codes',
    async (name) => {
      const triangles = await load(name);
      expect(roundTrip('cut-border-fixed', triangles).bits / triangles.length).toBeLessThan(2.2);
    },
  );

  test('leave few edges of the holes in a scan to the border symbol', async () => {
    const bunny = surface(await load('stanford-bunny.obj'));
    const borders = bunny.twins.filter((twin) => twin < 0).length;
    expect(countExplicitBorders(bunny) / borders).toBeLessThan(0.19);
  });

  test.each(['beetle.obj', 'teapot.obj', 'non_manif_hole.ply', 'truck.obj'])(
    'keep %s',
    async (name) => {
      const triangles = await load(name);
      expect(triangles).not.toHaveLength(0);
      for (const codec of CODECS.filter((codec) => !codec.includes('gate')))
        roundTrip(codec, triangles);
    },
  );
});
