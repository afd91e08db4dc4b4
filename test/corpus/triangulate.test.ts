// The corpus's point clouds: as they are, scaled and moved, in memory and in small chunks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { countVertices, createMesh } from '@meshpipe/core';
import { triangulatePoints } from '@meshpipe/refinement';
import { triangulate } from '@meshpipe/refinement/stream';
import { describe, expect, test } from 'vitest';
import { lenient, parse } from '../../packages/formats/test/support.js';
import { delaunayFaults, spellTriangles } from '../../packages/refinement/test/clouds.js';
import { throughStages, tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const clouds = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : []).filter(
  ({ path }) => path.startsWith('points/'),
);

const isBare = ({ path }) => path.endsWith('.points.json');
const MOVES = [(x) => x * 1e-9, (x) => x * 1e9, (x) => x + 6e6];

async function open(entry) {
  const bytes = readFileSync(join(corpus, entry.path));
  if (!isBare(entry)) return parse(bytes, lenient);
  return createMesh(JSON.parse(bytes).flatMap(([x, y]) => [x, y, 0]));
}

async function expectDelaunay(points) {
  const mesh = triangulatePoints(points);
  expect(delaunayFaults(mesh)).toEqual([]);
  const streamed = await throughStages(points, triangulate(tiny));
  expect(spellTriangles(streamed)).toEqual(spellTriangles(mesh));
  return mesh;
}

describe.skipIf(clouds.length === 0)('triangulate', () => {
  test.each(clouds)('$path', async (entry) => {
    const mesh = await expectDelaunay(await open(entry));
    expect(countVertices(mesh)).toBe(entry.distinctPoints ?? entry.vertices);
  });

  test.each(clouds.filter(isBare))('$path, scaled and moved', async (entry) => {
    const { positions } = await open(entry);
    for (const move of MOVES) await expectDelaunay(createMesh(positions.map(move)));
  });
});
