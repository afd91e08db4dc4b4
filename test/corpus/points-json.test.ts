// The corpus's point clouds and GeoJSON.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { boundsOf, countCells, countVertices } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { info } from '@meshpipe/measure/stream';
import { createLazPerf } from 'laz-perf';
import { describe, expect, test } from 'vitest';
import { lazFile, loneChunk } from '../../packages/formats/test/las-support.js';
import { expectCleanEnds } from '../../packages/formats/test/mutations.js';
import { parse, plain, valuesOf } from '../../packages/formats/test/support.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const isPresent = existsSync(join(corpus, 'manifest.json'));
const bytesOf = (path) => readFileSync(join(corpus, path));
const listed = (list) => (isPresent ? JSON.parse(bytesOf(list)) : []);
const entries = [
  ...listed('manifest.json'),
  ...listed('quirks/expected.json').map((entry) => ({ ...entry, path: `quirks/${entry.file}` })),
].filter(({ path }) => /\.(xyz|csv|la[sz]|geojson)$/.test(path));

/** The x of each point, by laz-perf's reader of whole files, which decodes the table itself. */
async function countsByLazPerf(bytes) {
  const laz = await createLazPerf();
  const [file, point] = [laz._malloc(bytes.length), laz._malloc(64)];
  laz.HEAPU8.set(bytes, file);
  const reader = new laz.LASZip();
  reader.open(file, bytes.length);
  return Array.from({ length: reader.getCount() }, () => {
    reader.getPoint(point);
    return laz.HEAP32[point / 4];
  });
}

describe.skipIf(!isPresent)('the corpus', () => {
  test.each(entries)('$path, with no name', async (entry) => {
    const mesh = await parse(bytesOf(entry.path));
    const bounds = boundsOf(mesh.positions);
    for (const end of ['min', 'max']) {
      expect(bounds[end]).toEqual(entry.bbox[end].map((x) => expect.closeTo(x, 8)));
    }
    if (!entry.domainArea) return expect(countVertices(mesh)).toBe(entry.vertices);
    expect(countCells(mesh)).toBe(entry.cells.polygon);
    const { area } = await info(readMesh(join(corpus, entry.path), plain), plain);
    expect(area / entry.domainArea).toBeCloseTo(1, 10);
  });

  test('LAZ has the points of its LAS', async () => {
    const [las, laz] = await Promise.all(
      ['1.2-with-color.las', 'simple.laz'].map((name) => parse(bytesOf(`points/${name}`))),
    );
    expect(laz.positions).toEqual(las.positions);
    expect(valuesOf(laz.vertexAttributes)).toEqual(valuesOf(las.vertexAttributes));
  });

  test('a table of many unequal chunks reads as laz-perf reads it', async () => {
    const file = bytesOf('points/simple.laz');
    const start = file.readUInt32LE(96);
    const full = { count: 1065, bytes: file.subarray(start + 8, file.readUInt32LE(start)) };
    const lone = loneChunk(full.bytes.subarray(0, 34), 3);
    const chunks = Array.from({ length: 150 }, (_, at) => (at % 7 < 2 ? full : lone));
    const bytes = lazFile(chunks, { format: 3, minor: 2, scale: 1 });
    const xs = (await parse(bytes)).positions.filter((_, at) => at % 3 === 0);
    expect([...xs]).toEqual(await countsByLazPerf(bytes));
  });

  test('damaged LAZ ends cleanly', () => expectCleanEnds(bytesOf('points/simple.laz'), 'las'));
});
