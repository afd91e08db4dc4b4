import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { boundsOf, countCells, countVertices } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { isRightHanded } from '../../packages/formats/test/solver-support.js';
import { lenient, plain, valuesOf } from '../../packages/formats/test/support.js';
import { pointsOf } from '../support/meshes.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const isPresent = existsSync(join(corpus, 'manifest.json'));
const listed = (name) => (isPresent ? JSON.parse(readFileSync(join(corpus, name), 'utf8')) : []);
const entries = [
  ...listed('manifest.json'),
  ...listed('quirks/expected.json').map((entry) => ({ ...entry, path: `quirks/${entry.file}` })),
].filter(({ path }) => /\.(msh|mesh|node|ele|poly)$/.test(path));

const read = (path) => gatherMesh(readMesh(join(corpus, path), { ...plain, ...lenient }));
const blockOf = (mesh, wanted) => mesh.cells.find(({ type }) => type === wanted);

function tally(values) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

describe.skipIf(!isPresent)('the files of solvers in the corpus', () => {
  test.each(entries)('$path', async (entry) => {
    const mesh = await read(entry.path);
    const counts = mesh.cells.map((block) => [block.type, countCells({ ...mesh, cells: [block] })]);
    expect(countVertices(mesh)).toBe(entry.vertices);
    expect(entry.file ? countCells(mesh) : Object.fromEntries(counts)).toEqual(entry.cells);
    const near = (point) => point.map((x) => expect.closeTo(x, 3));
    expect(boundsOf(mesh.positions)).toEqual({
      min: near(entry.bbox.min),
      max: near(entry.bbox.max),
    });

    const { labels = [], seeds = [] } = mesh.metadata ?? {};
    const names = labels.map(({ dimension, value, name }) => ({
      dim: dimension,
      tag: value,
      name,
    }));
    if (!entry.file) expect(names).toEqual((entry.physicalGroups ?? []).filter(({ name }) => name));
    const { hole = 0, region = 0 } = tally(seeds.map(({ kind }) => kind));
    expect([hole, region]).toEqual([entry.holes ?? 0, entry.regions ?? 0]);
    if (entry.materials) {
      expect(tally(valuesOf(blockOf(mesh, 'tetra').cellAttributes).label)).toEqual(entry.materials);
    }
  });

  test("Medit's prisms become right-handed wedges", async () => {
    const mesh = await read('volumes/hex_dominant.mesh');
    const [points, { indices }] = [pointsOf(mesh), blockOf(mesh, 'wedge')];
    const hands = Array.from({ length: indices.length / 6 }, (_, cell) =>
      isRightHanded(
        'wedge',
        Array.from(indices.subarray(6 * cell, 6 * cell + 6), (i) => points[i]),
      ),
    );
    expect(tally(hands)).toEqual({ true: 908 });
  });
});
