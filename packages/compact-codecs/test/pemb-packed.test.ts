import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { packPemb } from '@meshpipe/compact-codecs/stream';
import { MeshpipeError, createBlock, createMesh } from '@meshpipe/core';
import { openPacked, readMesh } from '@meshpipe/formats/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import {
  cube,
  grid,
  pointsOf,
  randomMesh,
  scattered,
  seededRandom,
  spellCells,
  spellVertices,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { facesOfMesh, meshOfFaces, quadGrid, sidesOf } from '../../../test/support/polygons.js';
import { collect, starvedEngine, tiny } from '../../../test/support/streams.js';
import { GOLDEN } from './golden/pemb-version-1.js';

const GOLDEN_BYTES = readFileSync(new URL('golden/pemb-version-1.mpk', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'meshpipe-pemb-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function packed(mesh, options = {}) {
  let report;
  const all = { ...tiny, ...options, onReport: (figures) => (report = figures) };
  const bytes = Buffer.concat(await pipeline(streamMesh(mesh, all), packPemb(all), collect));
  return { bytes, report };
}

const unpacked = (bytes) => gatherMesh(readMesh(Readable.from([bytes]), { engine: tiny.engine }));

function opened(bytes) {
  const path = join(folder, 'x.mpk');
  writeFileSync(path, bytes);
  return openPacked(path, { engine: tiny.engine, cacheBytes: 0 });
}

/** A cell as text, whichever corner it starts at. */
function anyStart(cell) {
  const [head, ...corners] = cell.split(' (');
  const from = (i) => `${head} ${[...corners.slice(i), ...corners.slice(0, i)]}`;
  return corners.map((_, i) => from(i)).sort()[0];
}

const sorted = (values) => [...new Set(values)].sort();

/** Every answer is that of a search in the faces, which are those of the unpacked mesh. */
async function checkAnswers(bytes, mesh) {
  const file = await opened(bytes);
  const answers = Array.from({ length: file.faceCount }, (_, face) => file.face(face));
  const faces = answers.filter(({ vertices }) => vertices.length > 2);
  const ofFaces = { cells: mesh.cells.filter(({ type }) => !['vertex', 'line'].includes(type)) };
  expect(faces.map(({ vertices }) => vertices).sort()).toEqual(facesOfMesh(ofFaces).sort());
  const isSound = ({ vertices }) => new Set(vertices).size === vertices.length;
  const owners = {};
  for (const { face, vertices } of faces.filter(isSound)) {
    for (const side of sidesOf(vertices)) (owners[side] ??= []).push(face);
  }
  const ownersOf = (a, b) => owners[[a, b]] ?? [];
  const wrong = faces.filter(isSound).filter(({ vertices, neighbors }) =>
    sidesOf(vertices).some(([a, b], i) => {
      const isPlain = ownersOf(a, b).length === 1 && ownersOf(b, a).length === 1;
      return ![...ownersOf(b, a), ...(isPlain ? [] : [null])].includes(neighbors[i]);
    }),
  );
  expect(wrong).toEqual([]);

  const expected = pointsOf(mesh).map((position) => ({ position, faces: [], ring: [] }));
  for (const { face, vertices } of faces) {
    for (const [a, b] of sidesOf(vertices)) {
      expected[a].faces.push(face);
      if (a !== b) [a, b].forEach((end) => expected[end].ring.push(a + b - end));
    }
  }
  const got = expected.map((_, vertex) => file.vertex(vertex));
  const summary = ({ position, faces, ring }) => [position, sorted(faces), sorted(ring)];
  expect(got.map(summary)).toEqual(expected.map(summary));
  file.close();
  return got;
}

async function checkPacking(mesh, keepOrder) {
  const { bytes, report } = await packed(mesh, { keepOrder });
  const back = await unpacked(bytes);
  const content = (of) =>
    keepOrder
      ? [spellVertices(of), spellCells(of)]
      : [spellVertices(of).sort(), spellCells(of).map(anyStart).sort()];
  expect(content(back)).toEqual(content(mesh));
  return { report, back, vertices: await checkAnswers(bytes, back) };
}

test('a handle is cut, and no answer shows it', async () => {
  const { report, vertices } = await checkPacking(scattered(torus(12)), false);
  expect(report.components).toBe(1);
  expect(report.vertexCopies).toBe(report.handleEdges + 1);
  const isWhole = ({ fans, border, ring }) => fans.length === 1 && !border && ring.length === 6;
  expect(vertices.every(isWhole)).toBe(true);
});

test('an open fan runs counter-clockwise from border to border', async () => {
  const fan = meshOfFaces([[0, 2, 3], [0, 1, 2], [3, 4, 0]]); // prettier-ignore
  const { vertices } = await checkPacking(fan, true);
  expect(vertices[0].fans).toEqual([{ closed: false, vertices: [1, 2, 3, 4], faces: [1, 0, 2] }]);
});

test.each([false, true])('any faces, lines and points come back: order %s', async (keepOrder) => {
  for (const mesh of [createMesh(), createMesh([1, 2, 3]), cube(3), GOLDEN]) {
    await checkPacking(mesh, keepOrder);
  }
  const property = fc.asyncProperty(fc.nat(1000), async (seed) => {
    const random = seededRandom(seed);
    const holed = (faces) => meshOfFaces(faces.filter(() => random() < 0.8));
    await checkPacking(holed(trianglesOf(torus(8))), keepOrder);
    await checkPacking(randomMesh(seed, 30, 60, ['vertex', 'line', 'triangle', 'quad']), keepOrder);
    await checkPacking(randomMesh(seed, 30, 9, ['line']), keepOrder);
  });
  await fc.assert(property, { numRuns: 2 });
});

test('warped faces keep their first corners, which decide how they are cut', async () => {
  const flat = meshOfFaces(quadGrid(5));
  const mesh = { ...flat, positions: flat.positions.map(seededRandom(1)) };
  const { back } = await checkPacking(mesh, false);
  expect(spellCells(back).sort()).toEqual(spellCells(mesh).sort());
});

test('a large one takes under 6 bits an edge, and is read a few pages at a time', async () => {
  const { bytes, report } = await packed(grid(200), { chunkSize: 32_768 });
  expect(report.bitsPerEdge).toBeLessThan(6);
  const file = await opened(bytes);
  expect(file.vertex(20_000)).toMatchObject({ normal: [0, 0, 1] });
  expect(file.pagesRead).toBeLessThan(bytes.length / 4096 / 2);
  file.close();
});

test('with no memory to load it, it is unpacked through the cache', async () => {
  const { bytes } = await packed(torus(20));
  const starved = readMesh(Readable.from([bytes]), { engine: starvedEngine() });
  expect(spellCells(await gatherMesh(starved))).toEqual(spellCells(await unpacked(bytes)));
});

test('what it cannot hold is refused with the reason', async () => {
  const points = Array.from({ length: 18 }, (_, i) => i * i);
  const of = (block) => packed(createMesh(points, [block]));
  await expect(of(createBlock('tetra', [0, 1, 2, 3]))).rejects.toThrow(/tetra cells; put boundary/);
  const loopStarts = Uint8Array.of(0, 0, 0, 1, 0, 0);
  const ringed = { ...createBlock('polygon', [0, 1, 2, 3, 4, 5], [0, 6]), loopStarts };
  await expect(of(ringed)).rejects.toThrow(/inner rings; put triangulate/);
  const large = packed(grid(100), { engine: starvedEngine(), chunkSize: 32_768 });
  await expect(large).rejects.toThrow(/PEMB of the whole mesh.*--memory/);
});

test('a file of version 1 still opens', async () => {
  const back = await unpacked(GOLDEN_BYTES);
  expect(spellVertices(back)).toEqual(spellVertices(GOLDEN));
  expect(spellCells(back)).toEqual(spellCells(GOLDEN));
  expect(back.metadata).toMatchObject(GOLDEN.metadata);
  await checkAnswers(GOLDEN_BYTES, back);
});

/** Each section of a small file is one page, which ends where its checksum fits. */
function pagesOf(bytes) {
  const pages = [];
  const fits = (start, end, page) =>
    crc32(bytes.subarray(start, end), page) === bytes.readUInt32LE(end);
  for (let start = bytes.indexOf('corner:uv'); pages.length === 0; start++) {
    if (fits(start, start + 32, 0)) pages.push([start, start + 32]);
  }
  for (let start = pages[0][1] + 4, end = start + 1; end + 4 <= bytes.length; end++) {
    if (!fits(start, end, pages.length)) continue;
    pages.push([start, end]);
    start = end += 4;
  }
  return pages;
}

test('wrong values under sound checksums end in an answer or a plain error', async () => {
  const random = seededRandom(1);
  const faults = [];
  for (const [page, [start, end]] of pagesOf(GOLDEN_BYTES).entries()) {
    for (let round = 0; round < 3; round++) {
      const bytes = Buffer.from(GOLDEN_BYTES);
      bytes[start + Math.floor(random() * Math.min(8, end - start))] ^= 1 << (8 * random());
      bytes.writeUInt32LE(crc32(bytes.subarray(start, end), page), end);
      await unpacked(bytes).catch((error) => faults.push(error));
      const file = await opened(bytes);
      try {
        for (let vertex = 0; vertex < file.vertexCount; vertex++) file.vertex(vertex);
      } catch (error) {
        faults.push(error);
      }
      file.close();
    }
  }
  expect(faults.length).toBeGreaterThan(20);
  expect(faults.filter((error) => !(error instanceof MeshpipeError))).toEqual([]);
});
