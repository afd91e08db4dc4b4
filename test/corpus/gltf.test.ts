// The corpus's glTF scenes: read, written again, and simplified in small chunks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { countCells, countVertices } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { info } from '@meshpipe/measure/stream';
import { simplify } from '@meshpipe/simplify/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { expectValid, jsonOf } from '../../packages/formats/test/gltf-support.js';
import { lenient, parse, pipeOf, plain, print } from '../../packages/formats/test/support.js';
import { throughStages } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const scenes = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : []).filter(
  (entry) => entry.scene,
);

const open = (path, options) => readMesh(join(corpus, path), { ...plain, ...options });

async function expectFigures(chunks, { scene, bbox, area }) {
  const got = await info(chunks, plain);
  expect(got.cells).toEqual({ triangle: scene.triangles });
  expect(got.area / area).toBeCloseTo(1, 4);
  const size = Math.max(...[...bbox.min, ...bbox.max].map(Math.abs));
  for (const end of ['min', 'max']) {
    bbox[end].forEach((x, axis) => expect((got.bounds[end][axis] - x) / size).toBeCloseTo(0, 5));
  }
}

describe.skipIf(scenes.length === 0)('glTF', () => {
  test.each(scenes)('$path', async (entry) => {
    await expectFigures(open(entry.path), entry);
    const stored = await gatherMesh(open(entry.path, { weld: false }));
    expect(countVertices(stored)).toBe(entry.scene.vertices);
    const glb = await print(await gatherMesh(open(entry.path)), 'glb');
    await expectValid(glb);
    await expectFigures(readMesh(pipeOf(glb), plain), entry);
  });

  test('the truck keeps its scene through simplification', async () => {
    const path = 'formats/glb/CesiumMilkTruck.glb';
    const stage = simplify({ ratio: 0.4, ...plain, ...lenient, chunkSize: 1024 });
    const simplified = await throughStages(await gatherMesh(open(path)), stage);
    const glb = await print(simplified, 'glb', lenient);
    await expectValid(glb);
    const counts = (json) =>
      ['nodes', 'meshes', 'materials', 'images', 'animations'].map((key) => json[key].length);
    expect(counts(jsonOf(glb))).toEqual(counts(jsonOf(readFileSync(join(corpus, path)))));
    expect(countCells(await parse(glb))).toBeLessThanOrEqual(countCells(simplified));
    const apart = await print(simplified, 'glb', { gltfInstances: 'equal' });
    expect(countCells(await parse(apart))).toBe(countCells(simplified));
  });
});
