// The corpus's scanned points, in memory and in small chunks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { tetrahedralize } from '@meshpipe/polyhedral/stream';
import { describe, expect, test } from 'vitest';
import { lenient, parse } from '../../packages/formats/test/support.js';
import { checkDelaunay, spellTetrahedra } from '../../packages/polyhedral/test/delaunay-support.js';
import { throughStages, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const paths = ['oni.xyz', 'simple.laz', 'utm_crlf.csv'].map((name) => join('points', name));

describe.skipIf(!existsSync(join(corpus, 'manifest.json')))('tetrahedralize', () => {
  test.each(paths)('%s', async (path) => {
    const points = await parse(readFileSync(join(corpus, path)), lenient);
    const mesh = tetrahedralizePoints(points);
    checkDelaunay(mesh);
    const streamed = await throughStages(points, tetrahedralize(tiny));
    expect(spellTetrahedra(streamed)).toEqual(spellTetrahedra(mesh));
  });
});
