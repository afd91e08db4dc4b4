import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { createCornerTable } from '@meshpipe/corner-table';
import { pack } from '@meshpipe/corner-table/stream';
import { openPacked, readMesh } from '@meshpipe/formats/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import {
  pointsOf,
  randomMesh,
  rowsOf,
  scattered,
  spellCells,
  spellVertices,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { collect, starvedEngine, tiny } from '../../../test/support/streams.js';
import { GOLDEN } from './golden/version-1.js';
import { SHAPES, meshOf, plainTwins, quadSheet } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'meshpipe-packed-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function packed(mesh, options = {}) {
  let report;
  const all = { ...tiny, ...options, onReport: (figures) => (report = figures) };
  const bytes = Buffer.concat(await pipeline(streamMesh(mesh, all), pack(all), collect));
  return { bytes, report };
}

const unpacked = (bytes) => gatherMesh(readMesh(Readable.from([bytes]), { engine: tiny.engine }));

function opened(bytes, options) {
  const path = join(folder, 'x.mpk');
  writeFileSync(path, bytes);
  return openPacked(path, { engine: tiny.engine, ...options });
}

/** The cells as text, whichever corner they start at and whatever their order. */
const looseCells = (mesh) =>
  spellCells(mesh)
    .map((cell) => {
      const [head, ...corners] = cell.split(' (');
      return [0, 1, 2].map((i) => `${head} ${[...corners, ...corners].slice(i, i + 3)}`).sort()[0];
    })
    .sort();

/** Every answer is that of a search in the unpacked mesh. */
async function checkAnswers(bytes, mesh) {
  const triangles = trianglesOf(mesh);
  const twins = plainTwins(triangles.flat(), 3);
  const file = await opened(bytes, { cacheBytes: 0 });
  const neighbors = rowsOf(Int32Array.from(twins), 3).map((row) =>
    row.map((twin) => (twin === -1 ? null : Math.floor(twin / 3))),
  );
  const faces = triangles.map((_, face) => file.face(face));
  expect(faces.map((face) => face.vertices)).toEqual(triangles);
  expect(faces.map((face) => face.neighbors)).toEqual(neighbors);
  const stars = pointsOf(mesh).map(() => new Set());
  triangles.forEach((triangle, face) => triangle.forEach((vertex) => stars[vertex].add(face)));
  const sorted = (values) => [...new Set(values)].sort();
  const got = stars.map((_, v) => file.vertex(v));
  expect(got.map(({ position, faces, ring }) => [position, sorted(faces), sorted(ring)])).toEqual(
    pointsOf(mesh).map((point, v) => {
      const ring = [...stars[v]].flatMap((face) => triangles[face]).filter((other) => other !== v);
      return [point, sorted(stars[v]), sorted(ring)];
    }),
  );
  file.close();
}

async function checkPacking(mesh, options) {
  const { bytes, report } = await packed(mesh, options);
  const back = await unpacked(bytes);
  const arrange = (vertices) => (options.sort ? vertices.sort() : vertices);
  expect(arrange(spellVertices(back))).toEqual(arrange(spellVertices(mesh)));
  const spell = options.keepOrder ? spellCells : looseCells;
  expect(spell(back)).toEqual(spell(mesh));
  const { cutEdges, collapsedFaces, regularShare } = createCornerTable(mesh).report;
  expect(report).toMatchObject({ cutEdges, collapsedFaces, regularShare });
  await checkAnswers(bytes, back);
}

describe.each(['squad', 'sot'])('%s', (structure) => {
  test('holds every small shape', async () => {
    for (const mesh of Object.values(SHAPES)) await checkPacking(mesh, { structure });
  });

  test('shows no seams in a torus of many chunks', async () => {
    await checkPacking(scattered(torus(24)), { structure });
  });

  test('holds any triangles with their attributes', async () => {
    const cases = [fc.nat(1000), fc.integer({ min: 20, max: 400 }), fc.boolean(), fc.boolean()];
    const property = fc.asyncProperty(...cases, (seed, vertices, keepOrder, sort) =>
      checkPacking(randomMesh(seed, vertices, 560, ['triangle']), { structure, keepOrder, sort }),
    );
    await fc.assert(property, { numRuns: 4 });
  });

  test('of version 1 still opens', async () => {
    const bytes = readFileSync(new URL(`golden/version-1-${structure}.mpk`, import.meta.url));
    const back = await unpacked(bytes);
    expect(spellVertices(back)).toEqual(spellVertices(GOLDEN));
    const spell = structure === 'sot' ? spellCells : looseCells;
    expect(spell(back)).toEqual(spell(GOLDEN));
    expect(back.metadata).toMatchObject(GOLDEN.metadata);
    await checkAnswers(bytes, back);
  });
});

test('a large table is near 2 references, the same from disk, and read a few pages at a time', async () => {
  const mesh = torus(260);
  const options = { chunkSize: 32_768 };
  const { bytes, report } = await packed(mesh, options);
  expect(report.referencesPerTriangle).toBeLessThan(2.05);
  const spooled = await packed(mesh, { ...options, engine: starvedEngine() });
  expect(spooled.bytes.equals(bytes)).toBe(true);
  const file = await opened(bytes);
  expect(file.vertex(40_000).ring.sort()).toEqual([39_739, 39_740, 39_999, 40_001, 40_260, 40_261]);
  expect(file.pagesRead).toBeLessThan(12);
  expect(() => file.face(135_200)).toThrow('there is no face 135200: they run from 0 to 135199');
  file.close();
  const sumOf = ({ cells }) => cells[0].indices.reduce((sum, vertex) => sum + vertex ** 2, 0);
  expect(sumOf(await unpacked(bytes))).toBe(sumOf(mesh));
});

test('other faces are cut with a warning, and other cells are refused', async () => {
  const warnings = [];
  const { bytes } = await packed(quadSheet(3, 4), { onWarning: (text) => warnings.push(text) });
  expect(trianglesOf(await unpacked(bytes))).toHaveLength(18);
  expect(warnings).toEqual([expect.stringMatching('cut into them')]);
  await expect(packed(quadSheet(3, 4), { keepOrder: true })).rejects.toThrow('--keep-order');
  await expect(packed(randomMesh(1, 9, 2, ['line']))).rejects.toThrow(/line cells .* lost.*pemb/);
});

describe('damage', () => {
  const inputError = { name: 'MeshpipeError', kind: 'input' };

  test('is refused wherever the file is cut or a bit is flipped', async () => {
    const { bytes } = await packed(SHAPES['a strip']);
    // The heights follow the table's six slots. Only a slice reads them.
    const heights = bytes.indexOf(
      Buffer.from(Float64Array.of(0, 5 / 8).buffer),
      bytes.length - 200,
    );
    for (let at = 8; at < bytes.length; at += 3) {
      await expect(unpacked(bytes.subarray(0, at))).rejects.toThrow('cut short');
      if (at >= heights && at < heights + 20) continue;
      const flipped = Buffer.from(bytes);
      flipped[at] ^= 1 << (at % 8);
      await expect(unpacked(flipped)).rejects.toMatchObject(inputError);
    }
    await expect(unpacked(Buffer.concat([bytes, bytes]))).rejects.toThrow('more follows');
  });

  test('of links under a sound checksum never hangs', async () => {
    const { bytes } = await packed(meshOf(trianglesOf(torus(4))));
    const start = 28 + Math.ceil(bytes.readUInt32LE(12) / 8) * 8;
    const end = bytes.length - (16 + 4) - (4 + 4) - (16 * 24 + 4) - 4;
    expect(crc32(bytes.subarray(start, end))).toBe(bytes.readUInt32LE(end));
    const changes = fc.array(fc.tuple(fc.nat((end - start) / 4 - 1), fc.nat(400)), {
      minLength: 1,
    });
    let refusals = 0;
    const property = fc.asyncProperty(changes, async (list) => {
      const broken = Buffer.from(bytes);
      for (const [entry, value] of list) broken.writeUInt32LE(value, start + 4 * entry);
      broken.writeUInt32LE(crc32(broken.subarray(start, end)), end);
      const file = await opened(broken);
      for (let i = 0; i < 32; i++) {
        try {
          if (i % 2) file.face(i);
          else file.vertex(i / 2);
        } catch (error) {
          expect(error).toMatchObject(inputError);
          refusals++;
        }
      }
      file.close();
    });
    await fc.assert(property, { numRuns: 25 });
    expect(refusals).toBeGreaterThan(0);
  });
});
