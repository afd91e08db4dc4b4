// The skins of the corpus's volumes, in small chunks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { triangulateMesh } from '@meshpipe/geometry';
import { boundary } from '@meshpipe/incidence/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { pointsOf, trianglesOf } from '../support/meshes.js';
import { chunksOf, tiny } from '../support/streams.js';
import { enclosedVolume } from '../support/volumes.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const volumes = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : []).filter(
  ({ path, volume }) => volume && path.startsWith('volumes/'),
);

describe.skipIf(volumes.length === 0)('boundary', () => {
  test.each(volumes)('of $path encloses its volume', async ({ path, volume }) => {
    const options = { ...tiny, chunkSize: 4096, onWarning() {} };
    const chunks = await chunksOf(readMesh(join(corpus, path), options), boundary(options));
    const skin = triangulateMesh(await gatherMesh(chunks));
    const points = pointsOf(skin);
    const faces = trianglesOf(skin).map((triangle) => triangle.map((vertex) => points[vertex]));
    expect(enclosedVolume(faces) / volume).toBeCloseTo(1, 4);
  });
});
