// The topology of the corpus's meshes, in small chunks, against its manifest and the ranks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { topology } from '@meshpipe/topology/stream';
import { describe, expect, test } from 'vitest';
import { tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const entries = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : [];
const surfaces = entries.filter((entry) => entry.topology && Object.keys(entry.cells).length === 1);
/** Some of its quads face two triangles. */
const NON_CONFORMING = 'volumes/hex_dominant.mesh';
const volumes = entries.filter(
  ({ path }) => path.startsWith('volumes/') && path !== NON_CONFORMING,
);

function survey(path, rank) {
  const options = { ...tiny, chunkSize: 2048, onWarning() {} };
  return topology(readMesh(join(corpus, path), options), { ...options, rank });
}

describe.skipIf(entries.length === 0)('topology', () => {
  test.each(surfaces)('of $path is as listed', async ({ path, topology: listed }) => {
    const { components, boundaryEdges, nonManifoldEdges, nonManifoldVertices, euler } = listed;
    expect(await survey(path, false)).toMatchObject({
      ...{ components, boundaryEdges, nonManifoldEdges, nonManifoldVertices, euler },
      unusedVertices: listed.unusedVertices ?? 0,
      collapsedFaces: listed.repeatedIndexTriangles ?? 0,
    });
  });

  test.each(volumes)('of $path agrees with the ranks', async ({ path }) => {
    const { betti, bettiModulo2 } = await survey(path, true);
    expect(betti).toEqual(bettiModulo2);
  });

  test('of solids that do not meet face to face has Betti numbers by rank alone', async () => {
    const report = await survey(NON_CONFORMING, true);
    expect(report).toMatchObject({ betti: null, bettiModulo2: [1, 1, 2987] });
  });
});
