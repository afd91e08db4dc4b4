import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { createMesh } from '@meshpipe/core';
import {
  ByteReader,
  Job,
  chunkMesh,
  decodeChunks,
  encodeChunks,
  soleChunk,
} from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyMesh, grid, pointsOf, torus, trianglesOf } from '../../../test/support/meshes.js';
import { collect, tiny } from '../../../test/support/streams.js';
import { encodeFrame } from '../dist/wire/frames.js';
import * as golden from './golden/version-1.js';
import { joinVertices, readStream } from './plain-reader.js';
import { failureOf, fingerprint } from './support.js';

const goldenBytes = readFileSync(new URL('golden/version-1.mpipe', import.meta.url));

const encode = (chunks) =>
  Job.run(tiny, async (job) => Buffer.concat(await collect(encodeChunks(job, chunks))));

const decode = (...blocks) =>
  Job.run(tiny, (job) => collect(decodeChunks(job, ByteReader.from(blocks))));

/** The golden stream with sound checksums, after `edit` has changed its frames in place. */
function rewritten(edit) {
  const { header, chunks, trailer } = readStream(goldenBytes);
  const frames = [header, ...chunks, trailer];
  edit(frames);
  const parts = [
    goldenBytes.subarray(0, 12),
    ...frames.map((one) => Buffer.concat(encodeFrame(one))),
  ];
  const footer = Buffer.alloc(8);
  footer.writeBigUInt64LE(BigInt(Buffer.concat(parts.slice(0, -1)).length));
  return Buffer.concat([...parts, footer]);
}

async function refusalOf(bytes) {
  const { name, kind, message } = await failureOf(() => decode(bytes));
  expect([name, kind, message.includes('\n')]).toEqual(['MeshpipeError', 'input', false]);
  return message;
}

describe('version 1', () => {
  it('is read from its golden file, in blocks of any size', async () => {
    expect(await decode(goldenBytes)).toEqual(golden.chunks);
    const single = Array.from(goldenBytes, (byte) => Uint8Array.of(byte));
    expect(await decode(...single)).toEqual(golden.chunks);
  });

  it('is written as its golden file', async () => {
    expect((await encode(golden.chunks)).equals(goldenBytes)).toBe(true);
  });

  it('can be read from its description alone', async () => {
    const { header, chunks, trailer } = readStream(goldenBytes);
    expect(header.metadata).toEqual(golden.metadata);
    expect(chunks).toEqual(
      golden.chunks.map((one) => ({
        ...one,
        kind: 'chunk',
        mesh: { ...one.mesh, metadata: undefined },
      })),
    );
    expect(trailer).toMatchObject({ chunks: 3, vertices: 5, cells: 23 });
    const boxes = [0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1e300, 0];
    expect([...trailer.boxes]).toEqual([
      ...boxes,
      ...Array(3).fill(Infinity),
      ...Array(3).fill(-Infinity),
    ]);

    const mesh = torus(30);
    const stream = readStream(await encode(chunkMesh(mesh, 256)));
    const { points, pointOf } = joinVertices(stream.chunks);
    const triangles = stream.chunks.flatMap((chunk, i) =>
      trianglesOf(chunk.mesh).map((corners) => `${corners.map((v) => points[pointOf[i][v]])}`),
    );
    const original = pointsOf(mesh);
    const expected = trianglesOf(mesh).map((corners) => `${corners.map((v) => original[v])}`);
    expect(triangles.sort()).toEqual(expected.sort());
    expect(points).toHaveLength(900);
  });

  it('brings any mesh back, and writes it again as the same bytes', () =>
    fc.assert(
      fc.asyncProperty(anyMesh, async (mesh) => {
        const chunks = chunkMesh({ ...mesh, metadata: {} }, 256);
        const bytes = await encode(chunks);
        const decoded = await decode(bytes);
        expect(decoded).toEqual(chunks);
        expect(fingerprint(await encode(decoded))).toBe(fingerprint(bytes));
      }),
      { numRuns: 10 },
    ));

  it('has an empty chunk for an empty stream', async () => {
    expect(await decode(await encode([]))).toEqual([soleChunk({ ...createMesh(), metadata: {} })]);
  });
});

describe('a stream from a later release', () => {
  it('is read without the fields and frames that are unknown', async () => {
    const news = { list: [1, Float32Array.of(2)], wide: { $array: 'int64', offset: 0, length: 0 } };
    const bytes = rewritten((frames) => {
      const [{ metadata }, , { mesh }] = frames;
      const places = [...frames, metadata, metadata.seeds[0], mesh, mesh.cells[0]];
      for (const place of [...places, mesh.cells[0].cellAttributes[0]]) place.news = news;
      frames.splice(2, 0, { kind: 'preview', pixels: new Uint8Array(99) });
    });
    expect(await decode(bytes)).toEqual(golden.chunks);
  });

  it('is refused if its version is newer', async () => {
    const bytes = Buffer.from(goldenBytes);
    bytes.writeUInt32LE(2, 8);
    expect(await refusalOf(bytes)).toMatch(/format version 2, .* upgrade meshpipe$/);
  });
});

describe('a damaged stream', () => {
  it('is refused when it is cut anywhere', async () => {
    const bytes = await encode(chunkMesh(grid(2), 256));
    for (let length = 0; length < bytes.length; length++) {
      expect(await refusalOf(bytes.subarray(0, length))).toContain(`ends at byte ${length},`);
    }
  });

  it('is refused when any byte is changed', async () => {
    const bytes = await encode(chunkMesh(grid(2), 256));
    for (let at = 0; at < bytes.length; at++) {
      for (const bits of [1 << (at % 8), 0xff]) {
        const message = await refusalOf(bytes.map((byte, i) => (i === at ? byte ^ bits : byte)));
        expect(message).toMatch(at < 12 ? /first bytes|version/ : /frame at byte \d+ is damaged/);
      }
    }
  });

  it('is refused when more follows its end', async () => {
    expect(await refusalOf(Buffer.concat([goldenBytes, goldenBytes]))).toMatch(/use merge$/);
  });

  it('is refused at once when a frame claims 4 GiB', async () => {
    const bytes = Buffer.from(goldenBytes);
    bytes.writeUInt32LE(2 ** 32 - 8, 16);
    bytes.writeUInt32LE(crc32(bytes.subarray(12, 20)), 20);
    expect(await refusalOf(bytes)).toMatch(/more than 2 GiB/);
  });

  const outside = { $array: 'float64', offset: 0, length: 2 ** 40 };
  it.each([
    [/should be the header/, (frames) => frames.shift()],
    [/second header/, (frames) => frames.splice(1, 0, frames[0])],
    [/no kind/, (frames) => frames.splice(1, 0, 7)],
    [/totals are not/, (frames) => frames.splice(2, 1)],
    [/6 vertices/, ([, first]) => (first.closes = Float64Array.of(0))],
    [/metadata has a wrong type/, ([{ metadata }]) => (metadata.seeds[0].position = 'here')],
    [/field is missing/, ([, first]) => delete first.mesh],
    [/outside its frame/, ([, { mesh }]) => (mesh.positions = outside)],
    [/not a finite number/, ([, { mesh }]) => (mesh.positions[4] = NaN)],
    [/uses vertex 4/, ([, { mesh }]) => (mesh.cells[0].indices[0] = 4)],
    [/not a known cell type/, ([, { mesh }]) => (mesh.cells[0].type = 'torus')],
    [/numbers must be integers/, ([, { mesh }]) => (mesh.vertexNumbers[0] = 0.5)],
    [/loopStarts must be/, ([, , { mesh }]) => (mesh.cells[0].loopStarts[3] = 2)],
    [/zero byte/, ([, { mesh }]) => (mesh.vertexAttributes[0].name = '\0ghost')],
    [/ascending/, ([, first]) => first.shared.reverse()],
    [/distinct integers/, ([, first]) => first.keys.fill(3)],
  ])('is refused with %s when its checksums are sound', async (message, edit) => {
    expect(await refusalOf(rewritten(edit))).toMatch(message);
  });
});
