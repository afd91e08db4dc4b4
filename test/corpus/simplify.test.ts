// Simplifies the corpus's real models, clean and dirty, in small chunks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { simplify } from '@meshpipe/simplify/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { topologyOf, trianglesOf } from '../support/meshes.js';
import { chunksOf, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const models = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : []).filter(
  ({ path, topology, cells }) => path.startsWith('models/') && topology && cells.triangle < 70_000,
);

describe.skipIf(models.length === 0)('simplifying by normals', () => {
  const classics = models.filter(({ path }) => /cow|bunny|beetle/.test(path));
  test.each(classics)('takes $path to 42% and keeps its topology', async (model) => {
    const options = { ...tiny, chunkSize: 20_000, onWarning() {} };
    const source = readMesh(join(corpus, model.path), options);
    const stage = simplify({ ...options, method: 'normal', ratio: 0.42 });
    const mesh = await gatherMesh(await chunksOf(source, stage));
    const { euler, nonManifoldEdges: nonManifold, boundaryEdges: border } = model.topology;
    expect(topologyOf(mesh)).toMatchObject({ euler, nonManifold, border });
    expect(trianglesOf(mesh).length / model.cells.triangle).toBeCloseTo(0.42, 2);
  });
});

describe.skipIf(models.length === 0)('simplifying to a third', () => {
  test.each(models)('keeps the topology of $path', async ({ path, topology, cells }) => {
    const options = { ...tiny, chunkSize: 1500, onWarning() {} };
    const source = readMesh(join(corpus, path), options);
    const mesh = await gatherMesh(await chunksOf(source, simplify({ ...options, ratio: 1 / 3 })));
    const { euler, nonManifold, border } = topologyOf(mesh);
    expect([euler, nonManifold]).toEqual([topology.euler, topology.nonManifoldEdges]);
    expect(border).toBeLessThanOrEqual(topology.boundaryEdges);
    // Loose triangles have no edge to collapse.
    const wanted = path.endsWith('soup.stl') ? cells.triangle : cells.triangle / 3;
    expect(Math.abs(trianglesOf(mesh).length / wanted - 1)).toBeLessThan(0.01);
  });
});
