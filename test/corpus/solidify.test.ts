// Solidifies the corpus's dirtiest models, and has manifold-3d judge the results.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { solidifyMesh } from '@meshpipe/implicit';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { statusInManifold3d } from '../../packages/repair/test/surfaces.js';
import { tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));

describe.skipIf(!existsSync(corpus))('solidify', () => {
  test.each([
    ['soup.stl', 'rays'],
    ['teapot.obj', 'rays'],
    ['truck.obj', 'rays'],
    ['beetle.obj', 'rays'],
    ['beetle.obj', 'parity'],
    ['teapot.obj', 'octree'],
    ['beetle.obj', 'bsp'],
  ])('makes a solid of %s by %s', async (name, method) => {
    const soup = await gatherMesh(
      readMesh(join(corpus, 'models', name), { ...tiny, onWarning() {} }),
    );
    const solid = solidifyMesh(soup, { cell: '2%', method });
    expect(solid.positions.length).toBeGreaterThan(0);
    expect(statusInManifold3d(solid)).toBe('NoError');
  });
});
