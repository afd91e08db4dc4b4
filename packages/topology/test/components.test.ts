import { createBlock, createMesh } from '@meshpipe/core';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { componentsMesh, topologyMesh } from '@meshpipe/topology';
import { components, splitComponents } from '@meshpipe/topology/stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyMeshUpTo, contentOf } from '../../../test/support/meshes.js';
import { chunksOf, tiny } from '../../../test/support/streams.js';
import { tetraBox } from '../../../test/support/volumes.js';
import { cubes, halved, meshOf, randomComplex, sheet } from './survey-shapes.js';

const quiet = { ...tiny, onWarning() {} };

const labelsOf = ({ cells }) =>
  cells.flatMap((block) => [
    ...block.cellAttributes.find(({ name }) => name === 'component').values,
  ]);

/** The kernel's result, once the stream in the smallest chunks has given the same. */
async function label(mesh, options = {}) {
  const result = componentsMesh(mesh, options);
  const reports = [];
  const stage = components({ ...quiet, ...options, onReport: (one) => reports.push(one) });
  const streamed = await gatherMesh(await chunksOf(streamMesh(mesh, tiny), stage));
  expect(contentOf(streamed)).toEqual(contentOf(result.mesh));
  expect(reports).toEqual([result.report]);
  return result;
}

async function split(mesh, options = {}) {
  const parts = [];
  for await (const part of splitComponents(streamMesh(mesh, tiny), { ...quiet, ...options })) {
    parts.push(await gatherMesh(part));
  }
  return parts;
}

/** Cubes of 24, 864 and 216 quads, and a long strip of 3. */
const scene = meshOf([
  ...cubes([[20, 0, 0]], 2),
  ...cubes([[0, 0, 0]], 12),
  ...cubes([[30, 0, 0]], 6),
  ...sheet(3, 1, (i, j) => [20 * i, j, -5]),
]);

describe('components', () => {
  test('are labelled from the largest down, and nothing else changes', async () => {
    const { mesh, report } = await label(scene);
    expect(report).toEqual({ components: 4, kept: 4, droppedCells: 0, largest: [864, 216, 24, 3] });
    const runs = [2, 0, 1, 3].flatMap((part) => Array(report.largest[part]).fill(part));
    expect(labelsOf(mesh)).toEqual(runs);
    expect(mesh.positions).toEqual(scene.positions);
  });

  test.each([
    [{ keep: 1 }, 1, 243],
    [{ minCells: 24 }, 3, 3],
    [{ minSize: 11 }, 2, 240],
    [{ minSize: '50%', keep: 1 }, 1, 1104],
    [{ minCells: 1000 }, 0, 1107],
  ])('%o keeps %i, without stray vertices', async (options, kept, droppedCells) => {
    const { mesh, report } = await label(scene, options);
    expect(report).toMatchObject({ kept, droppedCells });
    expect(topologyMesh(mesh)).toMatchObject({ components: kept, unusedVertices: 0 });
  });

  test('a strip that winds through every chunk is one', async () => {
    const spiral = (i, j) => [Math.cos, Math.sin].map((f) => (9 + i / 50 + j) * f(i / 30));
    const strip = meshOf(halved(sheet(2000, 1, (i, j) => [...spiral(i, j), 0])));
    expect((await label(strip, { by: 'edge' })).report.largest).toEqual([4000]);
  });

  test('solids on one vertex are apart by edge, and those on one edge are not', async () => {
    const onVertex = tetraBox([6, 6, 6], (x, y, z) => x < 3 === y < 3 && y < 3 === z < 3);
    const onEdge = tetraBox([6, 6, 6], (x, y) => x < 3 === y < 3);
    expect((await label(onVertex)).report.components).toBe(1);
    expect((await label(onVertex, { by: 'edge' })).report.components).toBe(2);
    expect((await label(onEdge, { by: 'edge' })).report.components).toBe(1);
  });

  test('are as many as the survey counts', async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const mesh = meshOf(randomComplex(seed, 7, 0.15).filter((cell) => cell.length > 1));
      const counted = topologyMesh(mesh);
      expect((await label(mesh)).report.components).toBe(counted.components);
      const { report } = await label(mesh, { by: 'edge' });
      expect(report.components).toBe(counted.edgeComponents + counted.wireWebs);
    });
    await fc.assert(property, { seed: 1, numRuns: 5 });
  });

  test('the stage gives what the kernel gives for any mesh', async () => {
    const options = fc.record({
      by: fc.constantFrom('vertex', 'edge'),
      keep: fc.constantFrom(undefined, 1, 3),
    });
    const property = fc.asyncProperty(anyMeshUpTo(900, 150), options, async (mesh, chosen) => {
      await label(mesh, chosen);
    });
    await fc.assert(property, { seed: 1, numRuns: 15, endOnFailure: true });
  });

  test('an empty mesh has none, and bad options are refused', async () => {
    expect((await label(createMesh())).report.components).toBe(0);
    expect(await split(createMesh())).toEqual([]);
    expect(() => components({ keep: 0 })).toThrow(/--keep/);
    expect(() => componentsMesh(scene, { by: 'face' })).toThrow(/--by/);
  });
});

describe('splitComponents', () => {
  test('gives each as a whole mesh, the largest first', async () => {
    const parts = await split(scene, { minCells: 4 });
    expect(parts[0].cells[0].cellAttributes).toEqual([]);
    const sound = { components: 1, closed: true, unusedVertices: 0 };
    expect(parts.map((part) => topologyMesh(part))).toMatchObject(
      [864, 216, 24].map((faces) => ({ ...sound, faces })),
    );
  });

  test('gives a pinch to both its parts', async () => {
    const corners = [0, 8].map((x) => [x, x, x]);
    const parts = await split(meshOf(cubes(corners, 8)), { by: 'edge' });
    expect(parts.map((part) => topologyMesh(part).euler)).toEqual([2, 2]);
  });

  test('refuses a flood of files', async () => {
    const indices = Array.from({ length: 10_001 }, (_, i) => i);
    const points = indices.flatMap((i) => [i, 0, 0]);
    const dust = createMesh(points, [createBlock('vertex', indices)]);
    await expect(split(dust)).rejects.toThrow(/10001 components are too many/);
  });
});
