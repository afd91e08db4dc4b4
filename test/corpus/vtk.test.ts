import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { info } from '@meshpipe/measure/stream';
import { describe, expect, test } from 'vitest';
import { convert, plain } from '../../packages/formats/test/support.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const isPresent = existsSync(join(corpus, 'manifest.json'));

function entries(list, key) {
  const all = isPresent ? JSON.parse(readFileSync(join(corpus, list), 'utf8')) : [];
  return all.filter((entry) => /\.vt[ku]$/.test(entry[key]));
}

const infoOf = (path) => info(readMesh(join(corpus, path), plain), plain);

function expectBounds(bounds, expected) {
  const slack = 2e-6 * Math.max(...[...expected.min, ...expected.max].map(Math.abs));
  for (const end of ['min', 'max']) {
    for (const [axis, value] of expected[end].entries()) {
      expect(Math.abs(bounds[end][axis] - value)).toBeLessThanOrEqual(slack);
    }
  }
}

describe.skipIf(!isPresent)('VTK files of the corpus', () => {
  test.each(entries('manifest.json', 'path'))('$path', async (entry) => {
    const report = await infoOf(entry.path);
    const { voxel, ...cells } = entry.cells;
    if (voxel) cells.hexahedron += voxel;
    expect([report.vertices, report.cells]).toEqual([entry.vertices, cells]);
    expectBounds(report.bounds, entry.bbox);
    for (const key of ['area', 'volume'].filter((measure) => entry[measure])) {
      expect(report[key] / entry[key]).toBeCloseTo(1, 4);
    }
  });

  test.each(entries('manifest.json', 'path'))('$path survives both writers', async ({ path }) => {
    const original = readFileSync(join(corpus, path));
    const direct = await convert(original, 'vtu');
    const indirect = await convert(await convert(original, 'vtk', { ascii: true }), 'vtu');
    expect(indirect.equals(direct)).toBe(true);
  });

  test.each(entries('quirks/expected.json', 'file'))('quirks/$file', async (entry) => {
    const report = await infoOf(`quirks/${entry.file}`);
    expect([report.vertices, report.cells]).toEqual([entry.vertices, { triangle: entry.cells }]);
    expectBounds(report.bounds, entry.bbox);
  });
});
