import { createAttribute, validateMesh } from '@meshpipe/core';
import { weldMesh } from '@meshpipe/repair';
import { removeHandlesInChunks, removeHandlesMesh } from '@meshpipe/repair/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMeshUpTo,
  contentOf,
  pointsOf,
  seededRandom,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { facetsOf, meshOfFacets } from '../../../test/support/solids.js';
import { inChunks } from './in-chunks.js';
import { CLOSED, MANIFOLD, faultsOf, statusInManifold3d, volumeOf, without } from './surfaces.js';

/** The skin of the unit cubes, in a box of this size, that are solid. */
function voxels([nx, ny, nz], isSolid) {
  const has = ([x, y, z]) =>
    x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz && isSolid(x, y, z);
  const facets = [];
  for (let i = 0; i < 6 * nx * ny * nz; i++) {
    const [axis, side, n] = [(i % 6) >> 1, i & 1, Math.floor(i / 6)];
    const cell = [n % nx, Math.floor(n / nx) % ny, Math.floor(n / nx / ny)];
    const shifted = (by) => cell.map((x, k) => x + by[(k + 3 - axis) % 3]);
    if (!has(cell) || has(shifted([2 * side - 1, 0, 0]))) continue;
    const quad = [0, 1, 3, 2].map((corner) => shifted([side, corner & 1, corner >> 1]));
    const [a, b, c, d] = side ? quad : quad.reverse();
    facets.push([a, b, c], [a, c, d]);
  }
  return meshOfFacets(facets);
}

function countComponents(mesh) {
  const parents = pointsOf(mesh).map((_, i) => i);
  const root = (i) => (parents[i] === i ? i : (parents[i] = root(parents[i])));
  for (const [a, b, c] of trianglesOf(mesh)) parents[root(b)] = parents[root(c)] = root(a);
  return parents.filter((parent, i) => parent === i).length;
}

describe.each([
  ['in memory', removeHandlesMesh],
  ['in chunks', inChunks(removeHandlesInChunks)],
])('removing handles %s', (_, remove) => {
  it('plugs every pinhole of a plate, and spares the wide hole', async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const random = seededRandom(seed);
      const isDrilled = Array.from({ length: 64 }, () => random() < 0.6);
      const plate = voxels([32, 24, 1], (x, y) => {
        if (x >= 24) return !(x > 25 && x < 29 && y > 9 && y < 13);
        return !(x % 3 === 1 && y % 3 === 1 && isDrilled[(x - 1) / 3 + (8 * (y - 1)) / 3]);
      });
      const { mesh, report } = await remove(plate, { maxHandle: 4.5 });
      expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 0 });
      expect(faultsOf(plate).euler + 2 * report.handlesRemoved).toBe(0);
      expect(countComponents(mesh)).toBe(1);
    });
    await fc.assert(property, { numRuns: 1 });
  });

  it('cuts a thin ring once, however many chunks it crosses', async () => {
    const ring = voxels([60, 60, 1], (x, y) => x % 59 === 0 || y % 59 === 0);
    const { mesh, report } = await remove(ring, { maxHandle: 5 });
    expect(report.handlesRemoved).toBe(1);
    expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 2 });
    expect(countComponents(mesh)).toBe(1);
    expect(statusInManifold3d(mesh)).toBe('NoError');
    expect(volumeOf(mesh) / volumeOf(ring)).toBeCloseTo(1, 2);
    // The caps are apart, so a file with no indices keeps the cut.
    expect(faultsOf(weldMesh(mesh)).euler).toBe(2);
  });

  it('keeps one bridge of several, and never cuts a neck', async () => {
    const isBlock = (x) => x < 4 || x >= 56;
    const dumbbell = voxels([60, 9, 4], (x, y, z) => isBlock(x) || (y === 4 && z === 1));
    expect(contentOf((await remove(dumbbell, { maxHandle: 6 })).mesh)).toEqual(contentOf(dumbbell));
    const ladder = voxels([60, 9, 4], (x, y, z) => isBlock(x) || (y % 3 === 1 && z === 1));
    const { mesh, report } = await remove(ladder, { maxHandle: 6 });
    expect([report.handlesRemoved, countComponents(mesh)]).toEqual([2, 1]);
  });

  it('measures the way round, and by default spares a torus', async () => {
    // The tube is 2.5 round.
    const removed = async (options) => (await remove(torus(24), options)).report.handlesRemoved;
    expect(await removed({})).toBe(0);
    expect(await removed({ maxHandle: 2.49 })).toBe(0);
    expect(await removed({ maxHandle: 2.52 })).toBe(1);
  });

  it('takes no loop round a hole for a handle, and leaves the borders', async () => {
    const holed = without(torus(24), (_, i) => i % 97 === 0);
    const { mesh, report } = await remove(holed, { maxHandle: 2.6 });
    expect(report.handlesRemoved).toBe(1);
    const { border, euler } = faultsOf(holed);
    expect(faultsOf(mesh)).toEqual({ ...MANIFOLD, border, euler: euler + 2 });
  });

  it('gives the caps the labels of their component', async () => {
    const rings = [0, 5].flatMap((dx) =>
      facetsOf(torus(12)).map((facet) => facet.map(([x, y, z]) => [x + dx, y, z])),
    );
    const labelsOf = (mesh) => facetsOf(mesh).map(([[x]]) => (x < 2.5 ? 1 : 2));
    const bare = meshOfFacets(rings);
    const cellAttributes = [createAttribute('label', 1, Int32Array.from(labelsOf(bare)))];
    const input = { ...bare, cells: [{ ...bare.cells[0], cellAttributes }] };
    const { mesh, report } = await remove(input, { maxHandle: 3 });
    expect(report.handlesRemoved).toBe(2);
    expect([...mesh.cells[0].cellAttributes[0].values]).toEqual(labelsOf(mesh));
  });

  it('takes any mesh', async () => {
    const property = fc.asyncProperty(anyMeshUpTo(60, 150), async (input) => {
      const { mesh } = await remove(input, { maxHandle: '100%' });
      validateMesh(mesh);
      expect(mesh.positions.length).toBeGreaterThanOrEqual(input.positions.length);
    });
    await fc.assert(property, { numRuns: 15 });
    expect((await remove(triangleMesh([], []), {})).report.handlesRemoved).toBe(0);
  });
});
