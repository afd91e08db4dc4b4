// Running stages in tests, and an independent check of the rules that every stream obeys.
import assert from 'node:assert/strict';
import { pipeline } from 'node:stream/promises';
import { countCells, validateMesh } from '@meshpipe/core';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import { chunkMesh, createSource } from '@meshpipe/stream/internal';
import { spellVertices } from './meshes.js';

/** The smallest chunks, on the calling thread. */
export const tiny = { chunkSize: 256, engine: createEngine({ threads: 1 }) };

/** An engine with no memory to spare, so that every store goes to disk and no table is cached. */
export function starvedEngine(options = {}) {
  const engine = createEngine({ threads: 1, memory: 2 ** 28, ...options });
  engine.budget.reserve(engine.budget.available, 'the test');
  return engine;
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export function checkStream(chunks, chunkSize = Infinity) {
  assert.ok(chunks.length > 0, 'a stream has a chunk');
  const open = new Map();
  const closed = new Set();
  for (const { mesh, shared, keys, closes } of chunks) {
    validateMesh(mesh);
    const used = new Set(mesh.cells.flatMap(({ indices }) => [...indices]));
    const elements = countCells(mesh) + mesh.positions.length / 3 - used.size;
    assert.ok(elements <= chunkSize, `a chunk has ${elements} elements`);
    assert.equal(new Set(keys).size, shared.length, 'each shared vertex has a key of its own');
    const vertices = spellVertices(mesh);
    keys.forEach((key, i) => {
      assert.ok(!closed.has(key), `key ${key} is held after it was closed`);
      assert.equal(open.get(key) ?? vertices[shared[i]], vertices[shared[i]], `key ${key} changed`);
      open.set(key, vertices[shared[i]]);
    });
    for (const key of closes) {
      assert.ok(!closed.has(key), `key ${key} is closed twice`);
      closed.add(key);
      open.delete(key);
    }
  }
  assert.equal(open.size, 0, 'every key is closed');
}

/** The chunks that come out of a source and some stages, checked. */
export async function chunksOf(source, ...stages) {
  const chunks = await pipeline(source, ...stages, collect);
  checkStream(chunks);
  return chunks;
}

/** A mesh in the smallest chunks, which carry no order unless it has numbers. */
export function unorderedStream(mesh, options = tiny) {
  return createSource(options, async function* (job) {
    yield* chunkMesh(mesh, job.chunkSize);
  });
}

/** A mesh, cut into the smallest chunks, through some stages, checked and gathered. */
export async function throughStages(mesh, ...stages) {
  return gatherMesh(await chunksOf(unorderedStream(mesh), ...stages));
}
