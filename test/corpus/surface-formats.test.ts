// Reads the public files of the corpus, which lies beside the repository or at $CORPUS.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { boundsOf, countCells, countVertices } from '@meshpipe/core';
import { readMesh } from '@meshpipe/formats/stream';
import { triangulateMesh } from '@meshpipe/geometry';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { pointsOf, trianglesOf } from '../support/meshes.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const isPresent = existsSync(join(corpus, 'manifest.json'));
const engine = createEngine({ threads: 1 });

function entries(list, key) {
  const all = isPresent ? JSON.parse(readFileSync(join(corpus, list), 'utf8')) : [];
  return all.filter((entry) => /\.(ply|obj|stl|off)$/i.test(entry[key]));
}

const read = (path, options = {}) =>
  gatherMesh(readMesh(join(corpus, path), { engine, weld: false, onWarning() {}, ...options }));

function expectBounds(mesh, expected) {
  const bounds = boundsOf(mesh.positions);
  const slack = 2e-6 * Math.max(...[...expected.min, ...expected.max].map(Math.abs));
  for (const end of ['min', 'max']) {
    for (const [axis, value] of expected[end].entries()) {
      expect(Math.abs(bounds[end][axis] - value)).toBeLessThanOrEqual(slack);
    }
  }
}

function areaOf(mesh) {
  const points = pointsOf(mesh);
  return trianglesOf(mesh).reduce((sum, [a, b, c]) => {
    const [u, v] = [b, c].map((tip) => points[tip].map((x, axis) => x - points[a][axis]));
    const cross = (i, j) => u[i] * v[j] - u[j] * v[i];
    return sum + Math.hypot(cross(1, 2), cross(2, 0), cross(0, 1)) / 2;
  }, 0);
}

describe.skipIf(!isPresent)('the corpus', () => {
  test.each(entries('manifest.json', 'path'))('$path', async (entry) => {
    const mesh = await read(entry.path);
    expect(countVertices(mesh)).toBe(entry.vertices);
    // The manifest does not count PLY's edge elements.
    const blocks = mesh.cells.filter(({ type }) => type !== 'line' || !entry.path.endsWith('.ply'));
    const counts = blocks.map((block) => [block.type, countCells({ ...mesh, cells: [block] })]);
    expect(Object.fromEntries(counts)).toEqual(entry.cells);
    expectBounds(mesh, entry.bbox);
    if (entry.area) expect(Math.abs(areaOf(mesh) / entry.area - 1)).toBeLessThan(1e-4);
    if (entry.topology?.weldedVertices) {
      const welded = await read(entry.path, { weld: true });
      expect(countVertices(welded)).toBe(entry.topology.weldedVertices);
      expect(countCells(welded)).toBe(countCells(mesh));
    }
  });

  test.each(entries('quirks/expected.json', 'file'))('quirks/$file', async (entry) => {
    const reading = read(`quirks/${entry.file}`);
    if (entry.refuse) {
      const message = expect.stringContaining(entry.file);
      return expect(reading).rejects.toMatchObject({ kind: 'input', message });
    }
    const mesh = await reading;
    expect([countVertices(mesh), countCells(mesh)]).toEqual([entry.vertices, entry.cells]);
    expectBounds(mesh, entry.bbox);
  });

  test('the concave face is cut inside its outline', async () => {
    expect(areaOf(triangulateMesh(await read('quirks/concave-face.obj')))).toBeCloseTo(7, 12);
  });
});
