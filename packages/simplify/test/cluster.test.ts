import { countCells, createBlock, createMesh } from '@meshpipe/core';
import { simplifyMesh } from '@meshpipe/simplify';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cube,
  pointsOf,
  randomMesh,
  seededRandom,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import {
  FORMS,
  countOf,
  distancesTo,
  facesOf,
  minus,
  rmsError,
  streamed,
  withVertexValues,
} from './support.js';

const soupOf = (mesh) =>
  triangleMesh(
    facesOf(mesh).flat(),
    trianglesOf(mesh).map((_, face) => [3 * face, 3 * face + 1, 3 * face + 2]),
  );

/** The cells as sets of places, rounded so that the order of a sum does not show. */
function outlineOf(mesh) {
  const places = pointsOf(mesh).map((point) => `${point.map((x) => Math.round(x * 1e4 + 0.123))}`);
  const corners = { vertex: 1, line: 2, triangle: 3 };
  const cells = mesh.cells.flatMap(({ type, indices }) =>
    Array.from({ length: indices.length / corners[type] }, (_, cell) => {
      const own = indices.subarray(corners[type] * cell, corners[type] * (cell + 1));
      return Array.from(own, (vertex) => places[vertex])
        .sort()
        .join(' ');
    }),
  );
  return { places: places.toSorted(), cells: cells.sort() };
}

describe.each(FORMS)('clustering by %s', (_, run) => {
  it.each(['quadric', 'mean', 'center'])('stays within the error by %s', async (representative) => {
    const original = torus(40, 0.03);
    const { mesh, report } = await run(original, { method: 'cluster', error: 0.3, representative });
    const nearest = (p) => Math.min(...pointsOf(mesh).map((q) => Math.hypot(...minus(p, q))));
    expect(report).toMatchObject({ metric: 'cluster', cellsAfter: countOf(mesh) });
    expect(report.error).toBeCloseTo(0.3, 12);
    expect(countOf(mesh)).toBeLessThan(countOf(original) / 2);
    expect(
      Math.max(
        ...pointsOf(original)
          .filter((_, i) => i % 9 === 0)
          .map(nearest),
      ),
    ).toBeLessThan(0.3);
    expect(new Set(outlineOf(mesh).cells).size).toBe(countOf(mesh));
  });

  it('keeps the edges of a cube with quadrics, and rounds them with means', async () => {
    const gap = async (representative) => {
      const { mesh } = await run(cube(14), { method: 'cluster', error: 0.5, representative });
      return Math.max(...distancesTo(mesh, pointsOf(cube(2))));
    };
    expect(await gap('quadric')).toBeLessThan(1e-4);
    expect(await gap('mean')).toBeGreaterThan(0.02);
  });

  it('treats a soup as its welded form', async () => {
    const options = { method: 'cluster', error: 0.25 };
    const welded = await run(torus(30), options);
    expect(outlineOf((await run(soupOf(torus(30)), options)).mesh)).toEqual(outlineOf(welded.mesh));
  });

  it('finds the grid for a count', async () => {
    const { mesh } = await run(torus(90, 0.03), { method: 'cluster', cells: 2500 });
    expect(Math.abs(countOf(mesh) - 2500)).toBeLessThan(50);
  });

  it('thins out a cloud, averaging colours and inheriting labels', async () => {
    const random = seededRandom(3);
    const bare = createMesh(Array.from({ length: 9000 }, random));
    const colored = withVertexValues(bare, 'color', Float64Array, (point) => point);
    const cloud = withVertexValues(colored, 'class', Uint8Array, () => [random() < 0.5 ? 2 : 8]);
    const { mesh } = await run(cloud, { method: 'cluster', error: 0.37, representative: 'mean' });
    const [color, label] = mesh.vertexAttributes;
    expect(pointsOf(mesh)).toHaveLength(125);
    color.values.forEach((value, i) => expect(value).toBeCloseTo(mesh.positions[i], 12));
    expect(new Set(label.values)).toEqual(new Set([2, 8]));
  });

  it('followed by collapse, meets the count and beats clustering alone', async () => {
    const original = soupOf(torus(70, 0.03));
    const both = await run(original, { method: 'cluster-collapse', cells: 600 });
    const alone = await run(original, { method: 'cluster', cells: 600 });
    expect(Math.abs(countOf(both.mesh) - 600)).toBeLessThanOrEqual(1);
    expect(both.mesh.vertexAttributes).toEqual([]);
    expect(rmsError(original, both.mesh)).toBeLessThan(0.7 * rmsError(original, alone.mesh));
  });

  it('takes an empty mesh and a mesh at one point, and refuses solids', async () => {
    const options = { method: 'cluster', error: 1 };
    expect(countCells((await run(createMesh(), options)).mesh)).toBe(0);
    const dot = createMesh(Array(9).fill(5), [createBlock('triangle', [0, 1, 2])]);
    expect(countCells((await run(dot, options)).mesh)).toBe(0);
    await expect(run(randomMesh(1, 9, 2, ['tetra']), options)).rejects.toThrow(/not tetra cells/);
  });
});

it('clusters in any chunks as it does in memory', () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(1_000_000),
      fc.subarray(['vertex', 'line', 'triangle']),
      fc.constantFrom({ error: '30%' }, { error: '12%' }, { ratio: 0.4 }),
      async (seed, types, target) => {
        const original = randomMesh(2 * seed, 900, 700, types);
        const options = { method: 'cluster', ...target };
        const [whole, inChunks] = [
          simplifyMesh(original, options),
          await streamed(original, options),
        ];
        expect(outlineOf(inChunks.mesh)).toEqual(outlineOf(whole.mesh));
        const ids = ({ mesh }) => mesh.vertexAttributes[1].values.toSorted();
        expect(ids(inChunks)).toEqual(ids(whole));
        expect(inChunks.report).toEqual(whole.report);
      },
    ),
    { numRuns: 12 },
  ));
