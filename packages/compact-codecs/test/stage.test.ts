import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { compressMesh } from '@meshpipe/compact-codecs';
import { decodeFrames } from '@meshpipe/compact-codecs/internal/stream';
import { compress } from '@meshpipe/compact-codecs/stream';
import { boundsOf, createAttribute } from '@meshpipe/core';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import {
  ByteReader,
  Job,
  MPZ,
  chunkMesh,
  decodeContainer,
  selectChunks,
  soleChunk,
} from '@meshpipe/stream/internal';
import { describe, expect, test } from 'vitest';
import { spellCells, torus } from '../../../test/support/meshes.js';
import {
  checkStream,
  collect,
  starvedEngine,
  tiny,
  unorderedStream,
} from '../../../test/support/streams.js';
import { contentUpToTurns } from './support.js';

const mesh = torus(32, 0.1);
mesh.vertexAttributes = [createAttribute('field', 3, mesh.positions.map(Math.cos))];

const encode = async (source, options = {}) =>
  Buffer.concat(await pipeline(source, compress({ ...tiny, ...options }), collect));

const decode = (bytes) =>
  Job.run(tiny, (job) =>
    collect(decodeContainer(job, ByteReader.from([bytes]), MPZ, decodeFrames)),
  );

test.each([{}, { bits: 11, attributeBits: 7, stats: true }, { keepOrder: true }])(
  'the stage gives the bytes and the report of the kernel with %j, from disk too',
  async (options) => {
    const expected = compressMesh(mesh, { ...options, chunkSize: 256 });
    let report;
    const onReport = (figures) => (report = figures);
    const bytes = await encode(streamMesh(mesh, tiny), {
      ...options,
      onReport,
      engine: starvedEngine(),
    });
    expect(bytes.equals(expected.bytes)).toBe(true);
    expect(report).toEqual(expected.report);
    checkStream(await decode(bytes));
  },
);

test('keepOrder keeps the order of a stream that has no numbers', async () => {
  const back = await gatherMesh(
    await decode(await encode(unorderedStream(mesh), { keepOrder: true })),
  );
  expect(spellCells(back)).toEqual(spellCells(await gatherMesh(unorderedStream(mesh))));
});

test('keys may be large, closed late, or closed and never held', async () => {
  const large = (keys) => keys.map((key) => 2 ** 53 - 1 - 1e9 * key);
  const chunks = chunkMesh(mesh, 256);
  const closes = large(Float64Array.of(...chunks.flatMap((chunk) => [...chunk.closes]), 1e6));
  const late = chunks.map((chunk) => ({
    ...chunk,
    keys: large(chunk.keys),
    closes: new Float64Array(0),
  }));
  const back = await decode(await encode(Readable.from([...late, { ...soleChunk(), closes }])));
  checkStream(back);
  expect(contentUpToTurns(await gatherMesh(back))).toEqual(contentUpToTurns(mesh));
});

describe('by its index', () => {
  const { bytes } = compressMesh(
    { ...mesh, metadata: { units: 'mm' } },
    { bits: 5, chunkSize: 256 },
  );

  async function select(file, isWanted) {
    let bytesRead = 0;
    function read(at, target) {
      target.set(file.subarray(at, at + target.length));
      bytesRead += target.length;
    }
    const chunks = await Job.run(tiny, async (job) => {
      const selected = selectChunks(
        job,
        { length: file.length, read },
        MPZ,
        decodeFrames,
        isWanted,
      );
      return selected && collect(selected);
    });
    return { chunks, bytesRead };
  }

  test('a file gives a sound stream of some chunks, and the others are not read', async () => {
    const all = await decode(bytes);
    const boxes = [];
    const { chunks, bytesRead } = await select(bytes, (box) =>
      [2, 3].includes(boxes.push(box) - 1),
    );
    expect(boxes).toEqual(all.map((chunk) => boundsOf(chunk.mesh.positions)));
    checkStream(chunks);
    const joined = await gatherMesh(chunks);
    expect(spellCells(joined)).toEqual(spellCells(await gatherMesh(all.slice(2, 4))));
    expect(joined.metadata.units).toBe('mm');
    expect(bytesRead).toBeLessThan(bytes.length / 3);
  });

  test('a file that is cut, or goes on, gives nothing', async () => {
    for (const file of [
      bytes.subarray(0, -1),
      bytes.subarray(0, 5),
      Buffer.concat([bytes, bytes]),
    ]) {
      expect((await select(file, () => true)).chunks).toBeUndefined();
    }
  });
});
