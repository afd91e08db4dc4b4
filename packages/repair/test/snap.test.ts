import { createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { triangulateMesh } from '@meshpipe/geometry';
import { snapGapsInChunks, snapGapsMesh } from '@meshpipe/repair/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMeshUpTo,
  contentOf,
  cube,
  grid,
  pointsOf,
  seededRandom,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { facetsOf, meshOfFacets, miswound, soupOf } from '../../../test/support/solids.js';
import { inChunks } from './in-chunks.js';
import { CLOSED, MANIFOLD, areaOf, faultsOf, totalArea, volumeOf } from './surfaces.js';

function shaken(mesh, amount, seed = 1) {
  const random = seededRandom(seed);
  return { ...mesh, positions: mesh.positions.map((x) => x + amount * (random() - 0.5)) };
}

const moved = (mesh, place) => facetsOf(mesh).map((facet) => facet.map(place));

/** A cube whose sides are meshed apart, each at its own density and a little off its place. */
function patchwork(densities, gap) {
  const sides = densities.map((n, side) => {
    const [axis, level] = [side >> 1, side & 1];
    const place = ([u, v]) => {
      const point = [level ? 1 + gap : -gap, level ? u : v, level ? v : u];
      return point.map((_, k) => point[(k + 3 - axis) % 3]);
    };
    return moved(grid(n), place);
  });
  return meshOfFacets(sides.flat());
}

describe.each([
  ['in memory', snapGapsMesh],
  ['in chunks', inChunks(snapGapsInChunks)],
])('snapping %s', (_, snap) => {
  it('makes a solid of a shaken soup, and moves no vertex farther than the distance', async () => {
    const soup = shaken(soupOf(facetsOf(torus(20))), 0.005);
    const { mesh, report } = await snap(soup, { distance: 0.01 });
    expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 0 });
    expect(report).toEqual({ verticesSnapped: 2400 - 400, edgesSplit: 0 });
    expect(pointsOf(soup).map(String)).toEqual(expect.arrayContaining(pointsOf(mesh).map(String)));
    expect(volumeOf(mesh) / volumeOf(torus(20))).toBeCloseTo(1, 2);
  });

  it('closes the T-junctions between patches, and then finds nothing more', async () => {
    const { mesh, report } = await snap(patchwork([1, 7, 12, 20, 3, 16], 1e-4), {
      distance: '0.1%',
    });
    expect(faultsOf(mesh)).toEqual({ ...CLOSED, euler: 2 });
    expect(report.edgesSplit).toBeGreaterThan(100);
    expect(volumeOf(mesh)).toBeCloseTo(1, 2);
    expect(Math.min(...facetsOf(mesh).map(areaOf))).toBeGreaterThan(1e-5);
    const again = await snap(mesh, { distance: '0.1%' });
    expect(again.report).toEqual({ verticesSnapped: 0, edgesSplit: 0 });
    expect(contentOf(again.mesh)).toEqual(contentOf(mesh));
  });

  it('ignores the winding', async () => {
    const soup = shaken(soupOf(miswound(facetsOf(cube(6)), 0.5)), 0.001);
    const { mesh } = await snap(soup, { distance: 0.01 });
    expect(faultsOf(mesh)).toMatchObject({ border: 0, nonManifold: 0, pinched: 0, euler: 2 });
  });

  it('leaves a gap that is too wide, and sheets that touch at a corner', async () => {
    const sheets = [
      [1.02, 0],
      [-1.001, -1.001],
      [0, 0],
    ].flatMap(([dx, dy]) => moved(grid(12), ([x, y]) => [x + dx, y + dy, 0]));
    const { report } = await snap(meshOfFacets(sheets), { distance: 0.019 });
    expect(report).toEqual({ verticesSnapped: 0, edgesSplit: 0 });
  });

  it('zips a crack whose edges are shorter than the distance, and spares the outer rim', async () => {
    const halves = [0, 1.01].flatMap((dx) => moved(grid(16), ([x, y]) => [x + dx, y, 0]));
    const { mesh } = await snap(meshOfFacets(halves), { distance: 0.2 });
    expect(faultsOf(mesh)).toEqual({ ...MANIFOLD, border: 96, euler: 1 });
    expect(totalArea(mesh)).toBeCloseTo(2.01, 10);
  });

  it('gives an edge no third face', async () => {
    const pages = [0, 2, 4].flatMap((angle) =>
      moved(grid(10), ([x, y]) => [(x + 1e-3) * Math.cos(angle), y, (x + 1e-3) * Math.sin(angle)]),
    );
    const { mesh } = await snap(meshOfFacets(pages), { distance: 0.01 });
    expect(faultsOf(mesh)).toMatchObject({ nonManifold: 0, pinched: 0, border: 100 });
  });

  it('adds a corner to a polygon, and keeps both sides of a texture seam', async () => {
    const points = [0, 0, 2, 0, 2, 2, 0, 2, 2.01, 0, 3, 1, 2.01, 0.5, 2.01, 2];
    const positions = points.flatMap((x, i) => (i % 2 ? [x, 0] : [x]));
    const uv = Float64Array.from(points, (x, i) => (i < 8 ? x : x + 10));
    const cells = [createBlock('triangle', [4, 5, 6, 6, 5, 7]), createBlock('quad', [0, 1, 2, 3])];
    const input = {
      ...createMesh(positions, cells),
      vertexAttributes: [createAttribute('uv', 2, uv)],
    };
    const { mesh } = await snap(input, { distance: 0.1 });
    expect(faultsOf(triangulateMesh(mesh))).toEqual({ ...MANIFOLD, border: 5, euler: 1 });
    const [triangles, polygon] = mesh.cells.map((block) => [...block.cornerAttributes[0].values]);
    expect(polygon).toEqual([0, 0, 2, 0, 2, expect.closeTo(0.5, 2), 2, 2, 0, 2]);
    expect(Math.min(...triangles)).toBe(10);
  });

  it('keeps any manifold one at any distance, and is idempotent', async () => {
    const distances = fc.double({ min: 0.001, max: 1, noNaN: true });
    const property = fc.asyncProperty(fc.nat(), distances, async (seed, distance) => {
      const soup = shaken(soupOf(facetsOf(torus(13))), 0.1, seed);
      const { mesh } = await snap(soup, { distance });
      expect(faultsOf(mesh)).toMatchObject({ nonManifold: 0, pinched: 0, repeated: 0, unused: 0 });
      expect(trianglesOf(mesh).every((triangle) => new Set(triangle).size === 3)).toBe(true);
      expect(snapGapsMesh(mesh, { distance }).mesh).toBe(mesh);
    });
    await fc.assert(property, { numRuns: 3, examples: [[1488819768, 0.040382593163369375]] });
  });

  it('takes any mesh', async () => {
    const property = fc.asyncProperty(anyMeshUpTo(300, 60), async (input) => {
      const { mesh } = await snap(input, { distance: '5%' });
      validateMesh(mesh);
      expect(mesh.positions.length).toBeLessThanOrEqual(input.positions.length);
    });
    await fc.assert(property, { numRuns: 6 });
    expect(pointsOf((await snap(triangleMesh([], []), { distance: '1%' })).mesh)).toEqual([]);
  });
});
