// Polygonizes the corpus's outlines, in small chunks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { polygonize } from '@meshpipe/polygonal/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { areaOf, polygonsOf } from '../../packages/polygonal/test/polylla-support.js';
import { pointsOf } from '../support/meshes.js';
import { chunksOf, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const outlines = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : []).filter(
  ({ path, domainArea }) => domainArea && /\.(poly|geojson)$/.test(path),
);

describe.skipIf(outlines.length === 0)('polygonize', () => {
  test.each(outlines)('fills $path with simple polygons', async ({ path, domainArea }) => {
    const options = { ...tiny, onWarning() {} };
    const source = readMesh(join(corpus, path), options);
    const mesh = await gatherMesh(await chunksOf(source, polygonize(options)));
    const [points, polygons] = [pointsOf(mesh), polygonsOf(mesh)];
    const areas = polygons.map((polygon) => areaOf(points, polygon));
    expect(polygons.filter((polygon) => new Set(polygon).size < polygon.length)).toEqual([]);
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((sum, area) => sum + area) / domainArea).toBeCloseTo(1, 6);
  });
});
