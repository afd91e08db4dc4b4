// Polyhedralizes the corpus's volumes, in small chunks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { polyhedralize } from '@meshpipe/polyhedral/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { polyhedraOf, sum, volumeOf } from '../../packages/polyhedral/test/cells-support.js';
import { pointsOf } from '../support/meshes.js';
import { chunksOf, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const volumes = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : []).filter(
  ({ path, volume }) => volume && /^volumes\/.*\.ele$/.test(path),
);

describe.skipIf(volumes.length === 0)('polyhedralize', () => {
  test.each(volumes)('fills $path with simple polyhedra', async ({ path, volume }) => {
    const options = { ...tiny, chunkSize: 4000, onWarning() {} };
    const mesh = await gatherMesh(
      await chunksOf(readMesh(join(corpus, path), options), polyhedralize(options)),
    );
    const [points, polyhedra] = [pointsOf(mesh), polyhedraOf(mesh)];
    const sizes = polyhedra.map((faces) =>
      sum(faces.map((face) => volumeOf([faces[0][0], ...face].map((vertex) => points[vertex])))),
    );
    expect(
      polyhedra.filter((faces) => new Set(faces.flat()).size !== faces.length / 2 + 2),
    ).toEqual([]);
    expect(sizes.filter((size) => size <= 0)).toEqual([]);
    expect(sum(sizes) / volume).toBeCloseTo(1, 4);
  });
});
