import { countCells, countVertices, createMesh } from '@meshpipe/core';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import {
  Job,
  chunkMesh,
  listChunks,
  loadListing,
  runSweep,
  sweepSummaries,
} from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMesh,
  contentOf,
  grid,
  pointsOf,
  scattered,
  spellVertices,
  topologyOf,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { starvedEngine, tiny } from '../../../test/support/streams.js';
import * as kernels from './kernels.js';
import { drive, fingerprint, readChunks, withHighKeys } from './support.js';

const sweep = (chunks, task, options, rest = {}, stage = tiny) =>
  drive((job) => runSweep(job, chunks, { name: 'toy', task, options, ...rest }), stage);

describe('a sweep with rings', () => {
  it.each([1, 2, 7])('gives the bits and the order of %i steps in memory', async (steps) => {
    const mesh = { ...scattered(torus(40, 0.1)), metadata: { units: 'mm' } };
    const chunks = await sweep(await readChunks(mesh), kernels.smooth, steps, { keepsOrder: true });
    const result = await Job.run(tiny, async (job) =>
      loadListing(await listChunks(job, chunks), { numbered: false }),
    );
    expect(spellVertices(result)).toEqual(spellVertices(kernels.smoothMesh(mesh, steps)));
    expect(trianglesOf(result)).toEqual(trianglesOf(mesh));
    expect(result.metadata).toEqual({ units: 'mm' });
  });

  it('is exact on any mesh, and owns each element once', () =>
    fc.assert(
      fc.asyncProperty(anyMesh, fc.integer({ min: 1, max: 2 }), async (mesh, steps) => {
        const input = withHighKeys(chunkMesh(mesh, 256));
        const owned = { cells: 0, vertices: 0 };
        const onSummary = ({ cells, vertices }) => {
          owned.cells += cells;
          owned.vertices += vertices;
        };
        const chunks = await sweep(input, kernels.smooth, steps, { onSummary });
        const expected = kernels.smoothMesh(await gatherMesh(input), steps);
        expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(expected));
        expect(owned).toEqual({ cells: countCells(mesh), vertices: countVertices(mesh) });
        expect(chunks.filter((chunk) => chunk.mesh.vertexNumbers)).toEqual([]);
      }),
      { numRuns: 12 },
    ));

  it('keeps its pieces small', async () => {
    const sizes = [];
    const stage = { ...tiny, chunkSize: 1024 };
    const input = chunkMesh(grid(120), 1024);
    const options = { name: 'toy', task: kernels.smooth, options: 1 };
    await Job.run(stage, (job) =>
      sweepSummaries(job, input, { ...options, onSummary: ({ cells }) => sizes.push(cells) }),
    );
    expect(sizes.reduce((a, b) => a + b)).toBe(28_800);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(2048);
  });

  it('gives the same bytes on disk and on several threads', async () => {
    const input = await readChunks(torus(50, 0.1));
    const engines = [tiny.engine, starvedEngine(), createEngine({ threads: 2, memory: 2 ** 30 })];
    const results = new Set();
    for (const engine of engines) {
      const options = { steps: 2, by: 'parents' };
      results.add(
        fingerprint(await sweep(input, kernels.subdivide, options, {}, { ...tiny, engine })),
      );
    }
    await engines[2].close();
    expect(engines[1].spool.spilledBytes).toBeGreaterThan(0);
    expect(results.size).toBe(1);
  });

  it('passes an empty stream', async () => {
    const input = chunkMesh({ ...createMesh(), metadata: { units: 'm' } }, 256);
    const chunks = await sweep(input, kernels.smooth, 1);
    expect(chunks.map(({ mesh }) => [countVertices(mesh), mesh.metadata])).toEqual([
      [0, { units: 'm' }],
    ]);
  });
});

describe('named vertices', () => {
  it.each([
    ['parents', 0],
    ['parents', 2],
    ['numbers', 0],
  ])('are one vertex when named by %s, after %i steps', async (by, steps) => {
    const mesh = scattered(torus(36, 0.1));
    const chunks = await sweep(await readChunks(mesh), kernels.subdivide, { by, steps });
    const result = await gatherMesh(chunks);
    const expected = kernels.subdivideMesh(kernels.smoothMesh(mesh, steps), by).mesh;
    expect(contentOf(result)).toEqual(contentOf(expected));
    expect(topologyOf(result)).toEqual({ border: 0, nonManifold: 0, clashing: 0, euler: 0 });
  });
});

describe('a sweep of regions with no bound', () => {
  it('settles each whole', async () => {
    // Strips one quad wide and of many lengths; most cross several chunks.
    const whole = grid(60);
    const isKept = (_, cell) => {
      const [column, row] = [(cell >> 1) % 60, Math.floor(cell / 120)];
      return row % 2 === 0 && column !== row;
    };
    const mesh = kernels.cropMesh(
      triangleMesh(pointsOf(whole), trianglesOf(whole).filter(isKept)),
      2,
    );
    const chunks = await sweep(chunkMesh(mesh.mesh, 256), kernels.sizeRegions, null);
    const open = new Uint8Array(countVertices(mesh.mesh));
    const expected = kernels.measureRegions({ mesh: mesh.mesh, open }).settled.mesh;
    expect(new Set(expected.cells[0].cellAttributes[0].values).size).toBeGreaterThan(30);
    expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(expected));
  });

  it('widens its pieces until one region that is everything fits', async () => {
    const chunks = await sweep(chunkMesh(torus(30), 256), kernels.sizeRegions, null);
    const [block] = (await gatherMesh(chunks)).cells;
    expect([...block.cellAttributes[0].values]).toEqual(Array(1800).fill(1800));
  });

  it('ends when a kernel never settles', async () => {
    const stuck = sweep(chunkMesh(torus(20), 256), kernels.neverSettle, null);
    await expect(stuck).rejects.toThrow('neverSettle carried 800 elements');
  });
});
