// Scans beside Draco, and dirty models through small chunks.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compressMesh, decompressMesh } from '@meshpipe/compact-codecs';
import { createBlock, createMesh } from '@meshpipe/core';
import { keepVertices, usedVertexFlags } from '@meshpipe/core/internal';
import { readMesh } from '@meshpipe/formats/stream';
import { weldMesh } from '@meshpipe/repair';
import { gatherMesh } from '@meshpipe/stream';
import { createEncoderModule } from 'draco3dgltf';
import { describe, expect, test } from 'vitest';
import { contentUpToTurns } from '../../packages/compact-codecs/test/support.js';
import { tiny } from '../support/streams.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const load = (path) =>
  gatherMesh(readMesh(join(corpus, path), { engine: tiny.engine, onWarning() {} }));

/** Welded positions and triangles, and nothing else. */
async function loadScan(name) {
  const { positions, cells } = await load(`models/${name}`);
  const bare = createMesh(Float32Array.from(positions), [
    createBlock('triangle', cells[0].indices),
  ]);
  const welded = weldMesh(bare);
  return keepVertices(welded, usedVertexFlags(welded)).mesh;
}

/** At 14 bits and level 10, which is speed 0. */
async function bytesByDraco({ positions, cells: [{ indices }] }) {
  const draco = await createEncoderModule();
  const [builder, mesh, encoder] = [new draco.MeshBuilder(), new draco.Mesh(), new draco.Encoder()];
  builder.AddFacesToMesh(mesh, indices.length / 3, indices);
  builder.AddFloatAttribute(mesh, draco.POSITION, positions.length / 3, 3, positions);
  encoder.SetSpeedOptions(0, 0);
  encoder.SetAttributeQuantization(draco.POSITION, 14);
  return encoder.EncodeMeshToDracoBuffer(mesh, new draco.DracoInt8Array());
}

describe.skipIf(!existsSync(corpus))('compress', () => {
  test.each(['stanford-bunny.obj', 'horse.ply', 'igea.ply'])(
    '%s is smaller than with Draco, and spends little on chunks',
    async (name) => {
      const mesh = await loadScan(name);
      const { bytes, report } = compressMesh(mesh, { bits: 14, stats: true });
      expect(bytes.length).toBeLessThan(await bytesByDraco(mesh));
      expect(report.stats.container + report.stats.borders).toBeLessThan(
        0.015 * report.bitsPerVertex,
      );
    },
  );

  test.each(['beetle.obj', 'moebius.obj', 'non_manif_hole.ply', 'spot.obj', 'truck.obj'])(
    '%s comes back with all that it carries',
    async (name) => {
      const mesh = await load(`models/${name}`);
      const back = decompressMesh(compressMesh(mesh, { chunkSize: 1000 }).bytes);
      expect(contentUpToTurns(back)).toEqual(contentUpToTurns(mesh));
      expect(back.metadata).toEqual(mesh.metadata);
    },
  );
});
