import {
  countCells,
  countVertices,
  createAttribute,
  createBlock,
  createMesh,
} from '@meshpipe/core';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import {
  Job,
  ListingBuilder,
  chunkListing,
  chunkMesh,
  listChunks,
  loadListing,
  pack,
  recut,
  spoolChunks,
} from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMesh,
  contentOf,
  scattered,
  seededRandom,
  spellCells,
  spellVertices,
  torus,
} from '../../../test/support/meshes.js';
import { checkStream, collect, starvedEngine, tiny } from '../../../test/support/streams.js';

function listingOf(job, mesh) {
  const builder = new ListingBuilder(job);
  builder.addVertices(mesh);
  for (const block of mesh.cells) builder.addCells(block);
  return builder.finish(mesh.metadata);
}

const chunk = (mesh, options = tiny) =>
  Job.run(options, (job) => collect(chunkListing(job, listingOf(job, mesh))));

const unchunk = (chunks, options = tiny) =>
  Job.run(options, async (job) => loadListing(await listChunks(job, chunks), { numbered: false }));

const sharedCount = (chunks) => chunks.reduce((sum, { closes }) => sum + closes.length, 0);
const bytesOf = (chunks) => Buffer.from(pack(chunks)).toString('base64');

describe('the chunker', () => {
  it('puts everything in exactly one chunk, and its order can be restored', () =>
    fc.assert(
      fc.asyncProperty(anyMesh, async (mesh) => {
        const chunks = await chunk(mesh);
        checkStream(chunks, 256);
        const restored = await unchunk(chunks);
        expect(spellVertices(restored)).toEqual(spellVertices(mesh));
        expect(spellCells(restored)).toEqual(spellCells(mesh));
      }),
    ));

  it('makes compact, well-filled chunks from scattered input of several pages', async () => {
    const mesh = scattered(torus(280));
    const chunks = await chunk(mesh, { ...tiny, chunkSize: 4096 });
    checkStream(chunks, 4096);
    expect(chunks.length).toBeLessThan((1.25 * countCells(mesh)) / 4096);
    // Square chunks would share 2√2048 vertices each, and chunks in file order about 2000.
    expect(sharedCount(chunks) / chunks.length).toBeLessThan(2 * 2 * Math.sqrt(2048));
    const restored = await unchunk(chunks);
    expect(Buffer.compare(pack(restored.positions), pack(mesh.positions))).toBe(0);
    expect(Buffer.compare(pack(restored.cells[0].indices), pack(mesh.cells[0].indices))).toBe(0);
  });

  it('gives the same bytes on disk as in memory, and on any number of threads', async () => {
    const mesh = scattered(torus(200));
    const [starved, threaded] = [starvedEngine(), createEngine({ threads: 3 })];
    const results = [];
    for (const engine of [tiny.engine, starved, threaded]) {
      results.push(bytesOf(await chunk(mesh, { chunkSize: 2000, engine })));
    }
    await threaded.close();
    expect(starved.spool.spilledBytes).toBeGreaterThan(mesh.positions.byteLength);
    expect(threaded.spool.spilledBytes).toBe(0);
    expect(new Set(results).size).toBe(1);
  });

  it('divides cells that all lie at one place', async () => {
    const corners = Array.from({ length: 150_000 }, (_, i) => [0, 1 + (i % 7)]).flat();
    const chunks = await chunk(createMesh(new Float32Array(24), [createBlock('line', corners)]));
    checkStream(chunks, 256);
    expect(countCells(await gatherMesh(chunks))).toBe(150_000);
  });

  it('keeps the metadata of an empty mesh', async () => {
    const chunks = await chunk({ ...createMesh(), metadata: { units: 'mm' } });
    expect(chunks.map(({ mesh }) => mesh.metadata)).toEqual([{ units: 'mm' }]);
    expect((await unchunk(chunks)).metadata).toEqual({ units: 'mm' });
  });
});

describe('a listing of chunks', () => {
  it('follows the stream when the chunks carry no order', () =>
    fc.assert(
      fc.asyncProperty(anyMesh, async (mesh) => {
        expect(contentOf(await unchunk(chunkMesh(mesh, 256)))).toEqual(contentOf(mesh));
      }),
    ));

  it('refuses an order with gaps', async () => {
    const chunks = await chunk(torus(30));
    await expect(unchunk(chunks.slice(1))).rejects.toThrow(/numbers have gaps or repeats/);
  });
});

describe('recut', () => {
  const cutAgain = (chunks, options) =>
    Job.run(tiny, async (job) => collect(recut(job, await spoolChunks(job, chunks), options)));

  it('keeps the mesh, for any turn and size', () =>
    fc.assert(
      fc.asyncProperty(anyMesh, fc.nat(5), fc.nat(900), async (mesh, turn, extra) => {
        const chunks = await cutAgain(chunkMesh(mesh, 300), { turn, chunkSize: 256 + extra });
        checkStream(chunks, 256 + extra);
        expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(mesh));
      }),
    ));

  it('moves nearly every old border inside the new chunks', async () => {
    const sharedPlaces = (chunks) =>
      chunks.flatMap(({ mesh, shared }) => {
        const vertices = spellVertices(mesh);
        return Array.from(shared, (vertex) => vertices[vertex]);
      });
    const before = chunkMesh(torus(120), 4096);
    const old = new Set(sharedPlaces(before));
    const after = new Set(sharedPlaces(await cutAgain(before, { turn: 1, chunkSize: 4096 })));
    expect([...after].filter((place) => old.has(place)).length).toBeLessThan(0.15 * old.size);
  });

  it('works with keys past 2^32', async () => {
    const raise = (keys) => keys.map((key) => key + 2 ** 45);
    const mesh = torus(40);
    const raised = chunkMesh(mesh, 256).map((one) => ({
      ...one,
      keys: raise(one.keys),
      closes: raise(one.closes),
    }));
    const chunks = await cutAgain(raised, { turn: 2 });
    checkStream(chunks, 256);
    expect(contentOf(await unchunk(chunks))).toEqual(contentOf(mesh));
  });
});

describe('a mesh with very many attributes', () => {
  const points = 30_000;
  const values = new Float32Array(60 * points);
  const cloud = {
    ...createMesh(Float32Array.from({ length: 3 * points }, seededRandom(1))),
    vertexAttributes: [createAttribute('harmonics', 60, values)],
  };

  it('gets chunks that are small in bytes', async () => {
    const chunks = await chunk(cloud, { ...tiny, chunkSize: 65_536 });
    expect(Math.max(...chunks.map((one) => pack(one).length))).toBeLessThan(5.1 * 2 ** 20);
    expect(countVertices(await gatherMesh(chunks))).toBe(points);
  });

  it('is refused when the budget cannot pay for its pages', async () => {
    await expect(chunk(cloud, { engine: starvedEngine() })).rejects.toThrow(
      /this many attributes needs about .* use --memory/,
    );
  });
});
