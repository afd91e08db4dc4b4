// The boundary representations of the corpus's models and volumes, in small chunks and whole.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { brepMesh } from '@meshpipe/topology';
import { describeBrep } from '@meshpipe/topology/stream';
import { describe, expect, test } from 'vitest';
import { tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const entries = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : [];
const options = { ...tiny, chunkSize: 2048, onWarning() {} };

async function reportOf(path) {
  const mesh = await gatherMesh(readMesh(join(corpus, path), options));
  const report = await describeBrep(streamMesh(mesh, options), options);
  expect(report).toEqual(brepMesh(mesh).report);
  return report;
}

describe.skipIf(entries.length === 0)('brep', () => {
  test.each(['casting.off', 'fandisk.obj', 'fertility.off', 'rocker-arm.obj'])(
    '%s is one region, with its listed Euler number and area',
    async (name) => {
      const { topology, area } = entries.find(({ path }) => path === `models/${name}`);
      const { faces, shells, counts } = await reportOf(`models/${name}`);
      expect(counts.regions).toBe(1);
      expect(shells).toMatchObject(Array(2).fill({ closed: true, euler: topology.euler }));
      expect(faces.reduce((sum, face) => sum + face.area, 0) / area).toBeCloseTo(1, 5);
    },
  );

  test.each(['moebius.obj', 'non_manif_hole.ply', 'beetle.obj', 'two-boxes-bad-self-union.ply'])(
    'each side of a face of %s is in one shell',
    async (name) => {
      const { shells, counts } = await reportOf(`models/${name}`);
      const sides = shells.flatMap(({ faces }) => faces);
      expect([sides.length, new Set(sides).size]).toEqual([2 * counts.faces, 2 * counts.faces]);
    },
  );

  test('the layers of a sphere lie in each other', async () => {
    const { regions } = await reportOf('volumes/layered_sphere.msh');
    expect(regions.map(({ depth, label }) => depth + label)).toEqual([7, 7, 7, 7, 7, 7]);
  });

  test('a hex-dominant mesh is one region, with no wall inside', async () => {
    const report = await reportOf('volumes/hex_dominant.mesh');
    expect(report).toMatchObject({ counts: { regions: 1 }, mixedShells: 0, droppedTriangles: 0 });
  });

  test('blocks of either hand have the faces of their fine mesh', async () => {
    const [blocks, fine] = [
      await reportOf('volumes/notch_blocks.vtk'),
      await reportOf('volumes/notch_hexa.vtk'),
    ];
    expect([blocks.counts.regions, blocks.counts.shells]).toEqual([1, 2]);
    expect(blocks.counts).toEqual(fine.counts);
  });
});
