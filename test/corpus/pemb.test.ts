// Real surfaces as a PEMB.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createPemb } from '@meshpipe/compact-codecs/pemb';
import { readMesh } from '@meshpipe/formats/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { facesOfMesh } from '../support/polygons.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const models = join(corpus, 'models');

describe.skipIf(!existsSync(models))('PEMB', () => {
  test.each(['stanford-bunny.obj', 'horse.ply', 'fertility.off', 'beetle.obj', 'moebius.obj'])(
    'leads round every face of %s',
    async (name) => {
      const mesh = await gatherMesh(readMesh(join(models, name), { onWarning() {} }));
      const created = createPemb(mesh, { nonManifold: 'split', handles: 'cut' });
      const { pemb, vertexSources, faceSources } = created;
      const faces = facesOfMesh(mesh);
      const wrong = [...faceSources].filter((source, face) => {
        let h = pemb.halfedgeOfFace(face);
        const first = faces[source].indexOf(vertexSources[pemb.origin(h)]);
        return faces[source].some((_, i, all) => {
          h = pemb.next(h);
          return vertexSources[pemb.origin(h)] !== all[(first + i + 1) % all.length];
        });
      });
      expect([faceSources.length, wrong]).toEqual([faces.length, []]);
      if (faces.length > 50_000)
        expect((16 * pemb.byteLength) / pemb.halfedgeSlots).toBeLessThan(6);
    },
  );
});
