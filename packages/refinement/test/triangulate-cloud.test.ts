import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { triangulatePoints } from '@meshpipe/refinement';
import { triangulate } from '@meshpipe/refinement/stream';
import { createEngine, gatherMesh, streamMesh } from '@meshpipe/stream';
import { describe, expect, it } from 'vitest';
import { spellVertices } from '../../../test/support/meshes.js';
import {
  checkStream,
  chunksOf,
  starvedEngine,
  throughStages,
  tiny,
} from '../../../test/support/streams.js';
import { LAYOUTS, cloud, spellTriangles } from './clouds.js';

const quiet = { ...tiny, onWarning: () => undefined };
const chunksFor = (points, options = quiet) =>
  chunksOf(streamMesh(points, tiny), triangulate(options));

function expectSame(streamed, whole) {
  expect(spellTriangles(streamed)).toEqual(spellTriangles(whole));
  expect(spellVertices(streamed).sort()).toEqual(spellVertices(whole).sort());
}

describe('triangulate on a cloud', () => {
  it.each(Object.keys(LAYOUTS))('gives the triangles of the kernel: %s', async (layout) => {
    const points = cloud(layout, 1500);
    const chunks = await chunksFor(points);
    checkStream(chunks, tiny.chunkSize);
    expectSame(await gatherMesh(chunks), triangulatePoints(points));
  });

  it('cuts a tall cloud by x and y, so that few vertices are shared', async () => {
    const chunks = await chunksFor(cloud('uniform', 8000), { ...tiny, chunkSize: 2048 });
    expect(new Set(chunks.flatMap(({ keys }) => [...keys])).size).toBeLessThan(800);
  });

  it('keeps attributes of vertices and of vertex cells, precision and metadata', async () => {
    const ids = new Uint32Array(900).map((_, i) => i);
    const marks = {
      ...createBlock('vertex', ids),
      cellAttributes: [createAttribute('feature', 1, ids.toReversed())],
    };
    const positions = Float32Array.from(cloud('repeats on a grid', 900).positions);
    const points = {
      ...createMesh(
        positions.map((x, at) => (at % 3 === 2 ? 0 : x)),
        [marks],
      ),
      vertexAttributes: [createAttribute('class', 1, new Uint8Array(ids))],
      metadata: { units: 'm' },
    };
    const mesh = await throughStages(points, triangulate(tiny));
    expectSame(mesh, triangulatePoints(points));
    expect(mesh.positions).toBeInstanceOf(Float32Array);
    expect(mesh.metadata).toEqual({ units: 'm' });
  });

  it('counts merged points, and warns of those that were higher', async () => {
    const told = [];
    const tell = (item) => told.push(item);
    const points = createMesh([0, 0, 1, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0]);
    await chunksFor(points, { ...tiny, stats: true, onWarning: tell, onReport: tell });
    expect(told).toMatchObject([
      'dropped 1 point with the same x and y as a lower one',
      { triangles: 1, mergedPoints: 2, minAngle: 45, maxAngle: 90 },
    ]);
  });

  it('gives the same chunks on disk and on several threads', async () => {
    const points = cloud('clusters', 2000);
    const engines = [starvedEngine(), createEngine({ threads: 2, memory: 2 ** 30 })];
    const expected = await chunksFor(points);
    for (const engine of engines) {
      expect(await chunksFor(points, { ...quiet, engine })).toEqual(expected);
      await engine.close();
    }
    expect(engines[0].spool.spilledBytes).toBeGreaterThan(0);
  });

  it('passes an empty mesh with its metadata', async () => {
    const mesh = await throughStages(
      { ...createMesh(), metadata: { units: 'm' } },
      triangulate(tiny),
    );
    expect([mesh.positions.length, mesh.metadata]).toEqual([0, { units: 'm' }]);
  });

  it.each([1, 2, 900])('refuses %i points on one line', async (count) => {
    const line = Array.from({ length: count }, (_, i) => [i, 3 * i, i % 5]);
    await expect(chunksFor(createMesh(line.flat()))).rejects.toThrow('collinear');
  });
});
